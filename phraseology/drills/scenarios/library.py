"""The scenarios that are shipped, and those that an instructor has saved."""

import functools
import json
import re
import secrets
from collections.abc import Callable
from pathlib import Path

from phraseology import files
from phraseology.drills.scenarios.reading import (
    MAX_SCENARIO_BYTES,
    ScenarioError,
    read_scenario,
    scenario_from_bytes,
)
from phraseology.drills.scenarios.scenario import Scenario
from phraseology.errors import PhraseologyError, StorageError
from phraseology.messages import cause_of, msg
from phraseology.signs import Grammar, lexicon

_OWN_NAME = re.compile(r"own-[0-9a-f]{8}")


@functools.cache
def shipped() -> dict[str, Scenario]:
    """By name, the easiest first."""
    names = lexicon.table("drills")["scenarios"]
    return {name: read_scenario(lexicon.table(f"scenarios/{name}"), name) for name in names}


def to_bytes(scenario: Scenario) -> bytes:
    return json.dumps(scenario.to_json(), ensure_ascii=False, indent=1).encode()


class Library:
    """An instructor's scenarios are files in one folder, just as she shares them."""

    def __init__(self, home: Path | None = None) -> None:
        self._folder = (home or files.data_folder()) / "scenarios"

    def scenarios(
        self, grammar: Grammar | None, on_fault: Callable[[PhraseologyError], None]
    ) -> dict[str, Scenario]:
        """One file that cannot be read does not hide the rest."""
        found = dict(shipped())
        for path in sorted(self._folder.glob("own-*.json")):
            try:
                found[path.stem] = self.get(path.stem, grammar)
            except PhraseologyError as error:
                on_fault(ScenarioError(msg("{path} is left out. {error}", path=path, error=error)))
        return found

    def get(self, name: str, grammar: Grammar | None = None) -> Scenario:
        if name in shipped():
            return shipped()[name]
        content = files.read_bytes(self._saved(name), MAX_SCENARIO_BYTES)
        return scenario_from_bytes(content, name, grammar)

    def save(self, scenario: Scenario, name: str | None = None) -> str:
        """Replace the saved scenario of that name, or add a new one. Gives its name."""
        path = self._saved(name) if name else self._folder / f"own-{secrets.token_hex(4)}.json"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StorageError(
                msg("Cannot write {path}: {cause}.", path=path, cause=cause_of(error))
            ) from error
        with files.replacing(path) as scratch:
            scratch.write_bytes(to_bytes(scenario))
        return path.stem

    def delete(self, name: str) -> None:
        self._saved(name).unlink()

    def _saved(self, name: str) -> Path:
        path = self._folder / f"{name}.json"
        if not (_OWN_NAME.fullmatch(name) and path.is_file()):
            raise ScenarioError(
                msg(
                    "There is no saved scenario {name!r}. The built-in ones are {names}.",
                    name=name,
                    names=", ".join(shipped()),
                )
            )
        return path
