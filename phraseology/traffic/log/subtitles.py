"""SRT and WebVTT: one transmission for each cue."""

import html
import re

from phraseology.traffic.log import plain
from phraseology.traffic.log.line import Record
from phraseology.traffic.log.stamps import Stamp

_MOMENT = r"(?:([0-9]{1,4}):)?([0-9]{1,2}):([0-9]{2}(?:[.,][0-9]{1,3})?)"
_TIMING = re.compile(rf"\s*{_MOMENT}\s*-->\s*{_MOMENT}(?:\s+\w+:\S+)*\s*")
_VOICE = re.compile(r"<v(?:\.[\w.]+)? ([^<>]+)>")
_MARKUP = re.compile(r"</?(?:[biuvc]|font|lang|ruby|rt)(?:[ .][^<>]*)?>|<[0-9:.]+>|\{\\[^{}]*\}")
_DASH = re.compile(r"\s*[-–] ?(?=\w)")

Cue = list[Record]
"""The lines of a cue, each with the cue's time."""


def is_subtitles(text: str) -> bool:
    lines = text[:5000].splitlines()
    return text.lstrip().startswith("WEBVTT") or any(map(_TIMING.fullmatch, lines))


def cues(text: str) -> list[Cue]:
    """Cue numbers, the header, notes and styles are left out."""
    found: list[Cue] = []
    stamp, previous = None, 0
    for line in plain.lines_of(text):
        if timing := _TIMING.fullmatch(line.text):
            # Where the empty line between cues is missing, the number has joined the last cue.
            if stamp and found[-1] and line.number == previous + 1:  # noqa: SIM102
                if found[-1][-1].number == previous and found[-1][-1].text.strip().isdigit():
                    found[-1].pop()
            hours, minutes, seconds = timing.groups("0")[:3]
            stamp = Stamp(None, int(hours) * 3600 + int(minutes) * 60 + _number(seconds))
            found.append([])
        elif stamp and (line.number == previous + 1 or not found[-1]):
            line.stamp = stamp
            found[-1].append(line)
        else:
            stamp = None
        previous = line.number
    return [cue for cue in found if cue]


def transmissions(cue: Cue) -> list[Record]:
    """The cue's lines joined, except where a dash or a label shows another voice."""
    records: list[Record] = []
    for line in cue:
        voice = _VOICE.search(line.text)
        line.text = _MARKUP.sub(lambda tag: " " * len(tag[0]), line.text)
        line.skip(len(line.text) - len(line.text.lstrip()))
        line.text = html.unescape(line.text).rstrip()
        if dash := _DASH.match(line.text):
            line.skip(dash.end())
        if voice:
            line.speaker = html.unescape(voice[1])
        has_label = re.match(r"[A-ZÅÄÖ][\w ]{1,20}: ", line.text)
        if records and not (voice or dash or has_label):
            # A space for each character between the lines keeps the places true.
            gap = line.offset - records[-1].offset - len(records[-1].text)
            records[-1].text += " " * gap + line.text
        else:
            records.append(line)
    return records


def _number(text: str) -> float:
    return float(text.replace(",", "."))
