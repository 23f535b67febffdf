"""Our own transcripts as text, subtitles and Audacity labels.

Each row lists its units before its words, and its facts after them. These are our results, and
not something said.
"""

import re

from phraseology.traffic.log import stamps
from phraseology.traffic.log.labels import Parties
from phraseology.traffic.log.line import Record
from phraseology.traffic.log.subtitles import Cue

_TIME = r"(?:\d{4}-\d\d-\d\d )?\d\d+:\d\d:\d\d(?:\.\d)?"
_CHANNEL = r"(?:\[(?P<channel>[^\[\]]{1,60})\] )?"
_CUE_HEAD = re.compile(rf"(?:(?P<time>{_TIME}) )?{_CHANNEL}(?P<units>.+)")
_TEXT_ROW = re.compile(
    rf"(?:(?P<file>\S.{{0,300}}?)  )?(?P<time>{_TIME})  "
    rf"(?P<column>{_CHANNEL}(?P<units>\S+(?: \S+)*) *)"
)
_AUDACITY_ROW = re.compile(rf"(?P<start>\d+\.\d+)\t\d+\.\d+\t{_CHANNEL}(?P<units>[^:]+):(?: |$)")
_REMARKS = re.compile(r"\[(?:speaker|task|status|strength|outcome) [^\[\]]*\]\s*$")
_UNITS_WIDTH = 24
_NOT_SURE = re.compile(r"\? \([^()]*\)")
_LOCAL_ID = re.compile(r"[A-ZÅÄÖ]{2,5} ?P?\d+")


def is_list_of_units(text: str, parties: Parties) -> bool:
    """Whether it is as we write it: "RPI101, RPI109 (unregistered), ? (RPI103 / RPI106)"."""
    items = _NOT_SURE.sub("-", text).replace(" (unregistered)", "").split(", ")
    return all(id == "-" or _is_whole_id(id, parties) for id in items)


def from_cues(cues: list[Cue], parties: Parties) -> list[Cue] | None:
    """The cues without their first lines, if these list the units."""
    heads = [_CUE_HEAD.fullmatch(cue[0].text.strip()) for cue in cues]
    are_ours = [bool(head and is_list_of_units(head["units"], parties)) for head in heads]
    # Whoever corrects a transcript may add a cue of their own.
    ours_with_words = sum(is_ours and len(c) > 1 for c, is_ours in zip(cues, are_ours, strict=True))
    if 2 * ours_with_words <= len(cues):
        return None
    for cue, head, is_ours in zip(cues, heads, are_ours, strict=True):
        if head and is_ours:
            del cue[0]
            for line in cue:
                line.group, line.speaker = head["channel"] or "", ""
                line.text = _without_remarks(line.text)
            cue[:] = [line for line in cue if line.text]
    return cues


def from_lines(lines: list[Record], parties: Parties) -> list[Record] | None:
    """The rows of our text or Audacity format, or None if the lines are neither."""
    for read in (_text_row, _audacity_row):
        sample = lines[:20]
        if 2 * sum(bool(read(line, parties)) for line in sample) > len(sample):
            return [read(line, parties) or line for line in lines]
    return None


def _is_whole_id(text: str, parties: Parties) -> bool:
    # A local ID is known only with its register, which may not be given this time.
    return (parties.party(text) == text and not text[0].isdigit()) or bool(
        _LOCAL_ID.fullmatch(text)
    )


def _text_row(line: Record, parties: Parties) -> Record | None:
    row = _TEXT_ROW.match(line.text)
    if not row or not is_list_of_units(row["units"], parties):
        return None
    # We list no unit without its words, so "10:00:00  RPI101, RPI31" is typed talk.
    if row.end() == len(line.text) and row["units"] != "-":
        return None
    width = max(_UNITS_WIDTH, len(row["column"].rstrip()))
    if row.end() < len(line.text) and len(row["column"]) != width + 2:
        return None
    record = _words_of(line, row, stamps.cell_stamp(row["time"]))
    record.recording = row["file"] or ""
    return record


def _audacity_row(line: Record, parties: Parties) -> Record | None:
    row = _AUDACITY_ROW.match(line.text)
    if not row or not is_list_of_units(row["units"], parties):
        return None
    return _words_of(line, row, stamps.Stamp(seconds=float(row["start"])))


def _words_of(line: Record, row: re.Match[str], stamp: stamps.Stamp | None) -> Record:
    words = _without_remarks(line.text[row.end() :])
    return Record(line.number, line.offset + row.end(), words, stamp, "", row["channel"] or "")


def _without_remarks(text: str) -> str:
    return _REMARKS.sub("", text).rstrip()
