import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

import phraseology  # noqa: F401  (switches telemetry off before any test loads a runtime)

os.environ["PHRASEOLOGY_LANGUAGE"] = "en"  # whatever the language of this machine

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=[p for p in Phase if p != Phase.explain],  # explaining a failure takes minutes
)
settings.load_profile("seeded")

# The tests speak with eSpeak NG, whatever this machine has or could fetch.
os.environ["PHRASEOLOGY_PIPER"] = "none"

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of guides, cases and speech that is kept beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the shared folder is not beside this checkout")
    return folder


@pytest.fixture(autouse=True)
def no_user_lexicon():
    os.environ.pop("PHRASEOLOGY_LEXICON", None)
    yield
    os.environ.pop("PHRASEOLOGY_LEXICON", None)
