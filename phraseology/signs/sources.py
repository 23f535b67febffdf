"""The names of the guides and other sources, as a reader of each language knows them."""

from phraseology.messages import joined, msg

# The other sources, such as "SM 2021:35 §3", are the same in every language.
_WORDED = {
    source: source
    for source in (
        msg("our decision"),
        msg("local"),
        msg("common usage"),
        msg("STM decree 585/2017"),
        msg("Alarm guide 2008"),
    )
}


def cited(source: str) -> str:
    """A lexicon's `source` as a message.

    >>> from phraseology.messages import local
    >>> local(cited("SM 2021:35 §2.2, Alarm guide 2008"), "fi")
    'SM 2021:35 §2.2, Hälytysohje 2008'
    """
    return joined(", ", (_WORDED.get(piece, piece) for piece in source.split(", ")))
