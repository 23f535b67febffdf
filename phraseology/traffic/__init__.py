"""Call signs in use: registers, the rules of context, conversations, and checking them."""

from phraseology.traffic.checking import Checker
from phraseology.traffic.context import Context
from phraseology.traffic.conversation import Conversation
from phraseology.traffic.finding import Finding
from phraseology.traffic.mention import Mention
from phraseology.traffic.message import Fact, Message, Speaker
from phraseology.traffic.register import Register
from phraseology.traffic.register.confusable import confusable_pairs
from phraseology.traffic.register.unit import Unit
from phraseology.traffic.resolving import check, read_messages, resolve
from phraseology.traffic.saying import Form, forms, say, shortest_form

__all__ = [
    "Checker",
    "Context",
    "Conversation",
    "Fact",
    "Finding",
    "Form",
    "Mention",
    "Message",
    "Register",
    "Speaker",
    "Unit",
    "check",
    "confusable_pairs",
    "forms",
    "read_messages",
    "resolve",
    "say",
    "shortest_form",
]
