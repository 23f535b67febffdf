"""Call signs in use: registers, the rules of context, conversations, and checking them."""

from phraseology.traffic.checking import Checker, Finding, check
from phraseology.traffic.context import Context
from phraseology.traffic.conversation import Conversation, resolve
from phraseology.traffic.mention import Mention
from phraseology.traffic.register import Register
from phraseology.traffic.register.confusable import confusable_pairs
from phraseology.traffic.register.unit import Unit
from phraseology.traffic.saying import Form, forms, say, shortest_form

__all__ = [
    "Checker",
    "Context",
    "Conversation",
    "Finding",
    "Form",
    "Mention",
    "Register",
    "Unit",
    "check",
    "confusable_pairs",
    "forms",
    "resolve",
    "say",
    "shortest_form",
]
