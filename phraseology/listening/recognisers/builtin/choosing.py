"""Which head the built-in recogniser uses when none is named."""

import sys
from pathlib import Path

from phraseology.errors import ModelError
from phraseology.files import StrPath
from phraseology.listening.recognisers import model_store
from phraseology.listening.recognisers.builtin.head import SHIPPED, SHIPPED_FAST, Head, adapted_path
from phraseology.listening.recognisers.model_store import DEFAULT_MODEL, FAST_MODEL
from phraseology.messages import tr


def head_file(model: StrPath | None = None, *, fast: bool = False, may_fetch: bool = True) -> Path:
    """The adapted head, or else a shipped one. `model` is a folder that the user has named."""
    adapted = adapted_path()
    if adapted.exists() and (not fast or Head.load(adapted).layout.model == FAST_MODEL):
        return adapted
    if fast:
        return SHIPPED_FAST
    if _only_fast_model_can_be_had(model, may_fetch):
        note = tr(
            "{default} is not here, so the fast setting is used. It is sure of fewer call signs. "
            "See `phraseology model --help`, or give --fast.",
            default=DEFAULT_MODEL,
        )
        print(note, file=sys.stderr)
        return SHIPPED_FAST
    return SHIPPED


def _only_fast_model_can_be_had(folder: StrPath | None, may_fetch: bool) -> bool:
    """So it is on a machine with no network that an earlier version set up."""
    if held := model_store.held_by_named_folder(folder):
        return DEFAULT_MODEL not in held
    if model_store.find_model(DEFAULT_MODEL, folder) or not model_store.find_model(FAST_MODEL):
        return False
    if not may_fetch:
        return True
    try:
        model_store.model_folder(DEFAULT_MODEL)
    except ModelError:
        return True
    return False
