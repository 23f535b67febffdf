"""Set phraseology up in this folder, then run one of its commands, or its tests.

Usage: python3 scripts/run.py transcribe RECORDING --units FILE   (or any other command)
       python3 scripts/run.py test
"""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)


def worded(*, en: str, fi: str, sv: str) -> str:
    """In the terminal's language. The package's catalogues need a library that may be missing."""
    terminal = runpy.run_path(str(ROOT / "phraseology/messages/terminal.py"))
    return {"en": en, "fi": fi, "sv": sv}[terminal["terminal_language"]()]


def step(message: str, *command: object) -> None:
    """Set-up talks on stderr, so that the command's own results can be redirected."""
    print(message, file=sys.stderr, flush=True)
    if subprocess.call(list(map(str, command)), stdout=sys.stderr):
        failure = worded(
            en="That step failed: the messages above give the cause.",
            fi="Vaihe epäonnistui. Syy käy ilmi yllä olevista ilmoituksista.",
            sv="Steget misslyckades. Orsaken framgår av meddelandena ovan.",
        )
        print(failure, file=sys.stderr)
        raise SystemExit(2)


def python_in(environment: Path) -> Path:
    if os.name == "nt":
        return environment / "Scripts/python.exe"
    return environment / "bin/python"


def is_usable(environment: Path) -> bool:
    """Whether the environment still runs, has pip, and is of the same Python as this script."""
    probe = "import pip, sys; print(sys.version_info[:2], sys.maxsize)"
    try:
        answer = subprocess.run([python_in(environment), "-c", probe], capture_output=True)
    except OSError:
        return False
    return answer.stdout.strip() == f"{sys.version_info[:2]} {sys.maxsize}".encode()


def find_environment() -> Path:
    """The folder .venv, unless another Python has made it. It is then left as it is."""
    usual = ROOT / ".venv"
    own = ROOT / f".venv-{sys.version_info.major}.{sys.version_info.minor}"
    if is_usable(usual) or not (usual.exists() or own.exists()):
        return usual
    return own


def install(environment: Path, extras: str) -> None:
    """Install once, and again whenever the dependencies change or the folder is moved."""
    if not is_usable(environment):
        create(environment)
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT))
    done = environment / f"installed{extras}-{digest.hexdigest()[:12]}"
    if done.exists():
        return
    python = python_in(environment)
    pip = (python, "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extras}")
    name = environment.name
    installing = worded(
        en=f"Installing phraseology into {name}. This takes a minute or two, once.",
        fi=f"Asennetaan phraseology kansioon {name}. Tämä tehdään kerran ja kestää pari minuuttia.",
        sv=f"Installerar phraseology i {name}. Det görs en gång och tar ett par minuter.",
    )
    step(installing, *pip)
    compiling = worded(
        en="Compiling.", fi="Viimeistellään asennusta.", sv="Slutför installationen."
    )
    step(compiling, python, "-m", "compileall", "-q", ROOT / "phraseology")
    done.touch()


def create(environment: Path) -> None:
    existed = environment.exists()
    try:
        # In a process of its own, which says what to install where Python comes without venv.
        name, version = environment.name, sys.version.split()[0]
        message = worded(
            en=f"Making {name} for Python {version}.",
            fi=f"Luodaan kansio {name} Pythonin versiolle {version}.",
            sv=f"Skapar {name} för Python {version}.",
        )
        step(message, sys.executable, "-m", "venv", "--clear", environment)
    except BaseException:
        if not existed:  # Half an environment would pass for that of another Python.
            shutil.rmtree(environment, ignore_errors=True)
        raise


def install_browser(python: Path) -> None:
    if any(map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))):
        return
    message = "Installing Chromium for the browser tests."
    if shutil.which("apt-get") and os.geteuid() == 0:
        step("Updating the list of system packages.", "apt-get", "update", "-qq")
        step(message, "apt-get", "install", "-y", "-qq", "chromium")
    else:
        step(message, python, "-m", "playwright", "install", "chromium")


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        too_old = worded(
            en="phraseology needs Python 3.11 or later, from python.org.",
            fi="phraseology vaatii vähintään Python-version 3.11. Sen saa osoitteesta python.org.",
            sv="phraseology kräver Python 3.11 eller senare, från python.org.",
        )
        print(too_old, file=sys.stderr)
        return 2
    environment = find_environment()
    python = python_in(environment)
    if arguments[:1] != ["test"]:
        install(environment, "")
        return subprocess.call([python, "-m", "phraseology", *arguments])
    install(environment, "[test]")
    install_browser(python)
    return subprocess.call([python, "-m", "pytest", *arguments[1:]], cwd=ROOT)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
