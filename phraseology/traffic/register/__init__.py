"""The units that a user has, and the files that list them."""

from phraseology.traffic.register.register import Register, Units, as_register
from phraseology.traffic.register.unit import Fault, Unit

__all__ = ["Fault", "Register", "Unit", "Units", "as_register"]
