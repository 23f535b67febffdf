"""The report as one HTML file that needs no other, and no scripts."""

import base64
from importlib import resources

import jinja2

from phraseology import audio
from phraseology.errors import LimitError
from phraseology.messages import msg
from phraseology.report.contents import Line
from phraseology.report.lanes import COLOURS
from phraseology.report.milestones import STEPS
from phraseology.report.wording import Worded

MAX_SOUND_HOURS = 3


def write_page(worded: Worded, with_sound: bool) -> bytes:
    heard = [line for line in worded.lines if line.sound and with_sound]
    if sum(one.transmission.end - one.transmission.start for one in heard) > MAX_SOUND_HOURS * 3600:
        raise LimitError(
            msg(
                "A report holds at most {limit} hours of speech. Trim the incident, or leave "
                "the sound out.",
                limit=MAX_SOUND_HOURS,
            )
        )
    source = resources.files(__package__).joinpath("page.html").read_text("utf-8")
    template = jinja2.Template(
        source, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    sounds = [_encoded(line) if with_sound else "" for line in worded.lines]
    page = template.render(it=worded, word=worded.word, steps=STEPS, colours=COLOURS, sounds=sounds)
    return str(page).encode()


def _encoded(line: Line) -> str:
    """As MP3, which every browser plays."""
    return base64.b64encode(audio.encode(line.sound(), "mp3")).decode() if line.sound else ""
