"""What `check` reports."""

from dataclasses import dataclass
from typing import Any, Literal

from phraseology.signs import Reason
from phraseology.traffic.mention import Mention

Level = Literal["breach", "advice"]
"""Whether a guide requires what was not done, or only recommends it."""


@dataclass(frozen=True)
class Finding:
    """A breach or some advice. `right_form` is None where the words do not tell the unit."""

    reason: Reason
    mention: Mention
    right_form: str | None
    line: int | None = None
    level: Level = "breach"

    def to_json(self) -> dict[str, Any]:
        mention = self.mention
        return {
            "line": self.line,
            "start": mention.start,
            "end": mention.end,
            "rule": self.reason.key,
            "level": self.level,
            "problem": str(self.reason),
            "source": self.reason.source,
            "id": mention.id,
            "said": mention.text,
            "right_form": self.right_form,
        }
