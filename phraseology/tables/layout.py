"""What must be known of a sheet before its cells are loaded."""

from dataclasses import dataclass, field

Place = tuple[int, int]
"""A row and a column, counted from 0."""
Merge = tuple[Place, Place]
"""The first and last cell of a merged range."""


@dataclass
class Layout:
    """How far the filled cells reach, and which of them are merged."""

    height: int = 0
    width: int = 0
    merges: list[Merge] = field(default_factory=list)
