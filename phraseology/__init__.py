"""The radio call signs of Finland's rescue, ambulance and social services.

>>> import phraseology as ph
>>> ph.say(ph.parse("EPI121"))
'ensihoito Pirkanmaa yksi kaksi yksi'
"""

import os
from typing import TYPE_CHECKING, Any

from phraseology.errors import PhraseologyError
from phraseology.signs import CallSign, Explanation, explain, parse
from phraseology.traffic import (
    Context,
    Conversation,
    Fact,
    Finding,
    Form,
    Mention,
    Message,
    Register,
    Unit,
    check,
    forms,
    read_messages,
    resolve,
    say,
)

if TYPE_CHECKING:
    from phraseology.listening import Transmission, transcribe, transcribe_incident

# Both libraries report their use unless told not to, and the only network use here is one download.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")

__version__ = "0.2.0"
__all__ = [
    "CallSign",
    "Context",
    "Conversation",
    "Explanation",
    "Fact",
    "Finding",
    "Form",
    "Mention",
    "Message",
    "PhraseologyError",
    "Register",
    "Transmission",
    "Unit",
    "check",
    "explain",
    "forms",
    "parse",
    "read_messages",
    "resolve",
    "say",
    "transcribe",
    "transcribe_incident",
]


def __getattr__(name: str) -> Any:
    """Load the audio and model libraries only when they are asked for."""
    if name in ("Transmission", "transcribe", "transcribe_incident"):
        from phraseology import listening

        return getattr(listening, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
