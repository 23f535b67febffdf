"""The examples in the README and docs/ run, and print what they show."""

import doctest
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FINNISH = ROOT / "docs/pikaopas.md"
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A copy of what the examples read, so that what they write lands outside the checkout."""
    for folder in ("audio_fixtures", "docs/examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", pages_with("console"))
def test_commands(page, checkout):
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            program, *arguments = shlex.split(command)
            assert program == "phraseology"
            done = subprocess.run(
                [sys.executable, "-m", program, *arguments],
                capture_output=True,
                encoding="utf-8",
                stdin=subprocess.DEVNULL,
                env=os.environ | {"PHRASEOLOGY_LANGUAGE": "fi" if page == FINNISH else "en"},
            )
            printed = done.stderr if done.returncode == 2 else done.stdout
            assert "Traceback" not in done.stderr
            matches = doctest.OutputChecker().check_output(shown, printed, FLAGS)
            assert matches, f"{command}\n{printed}"


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python(page, checkout):
    source = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_finnish_guide_names_the_apps_own_buttons():
    tables = (ROOT / "phraseology/web/static/words").glob("*.json")
    labels = {fi for path in tables for fi, *_ in json.loads(path.read_text("utf-8")).values()}
    named = set(re.findall(r"\*\*(.+?)\*\*", FINNISH.read_text("utf-8")))
    assert named and named <= labels
