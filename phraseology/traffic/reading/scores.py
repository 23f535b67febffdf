"""The reader's one table of evidence. Each score has its reason in lexicons/scores.toml."""

from phraseology.signs import lexicon

SCORES: dict[str, float] = {
    name: float(score) for name, (score, _reason) in lexicon.table("scores")["scores"].items()
}
