"""Install mosquito_lab beside this file on first use, and then serve the lessons. The double-click starters run this.

It installs from the project's ``wheels`` folder if there is one, with no internet, and otherwise from the project.
Arguments go to ``mosquito-lab serve``. Nothing is installed yet, so only Python's own library is used.
"""

import signal
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
WHEELS = PROJECT / "wheels"
ENVIRONMENT = PROJECT / "starters" / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
RECEIPT = ENVIRONMENT / "installed.txt"


def circumstances() -> str:
    """Describe what an installation depends on. It is made again if the folder, Python or the wheels change."""
    wheels = sorted(f"{wheel.name} {wheel.stat().st_size}" for wheel in WHEELS.glob("*.whl"))
    return ascii([str(ENVIRONMENT), sys.base_prefix, sys.version, *wheels])


def is_installed() -> bool:
    return PYTHON.exists() and RECEIPT.exists() and RECEIPT.read_text(encoding="ascii") == circumstances()


def install() -> None:
    print("Setting up the lessons. This happens once, and takes a few minutes.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
        sys.exit(f"Python could not set up {ENVIRONMENT}. Copy the whole folder to your Documents, and start it there.")
    if WHEELS.is_dir():
        # A relative name, because pip would split or misread some characters of a full path.
        source = ["--no-index", "--find-links", WHEELS.name, "mosquito-lab"]
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        advice = f"The folder {WHEELS} must be complete, and made for this kind of computer and for Python {version}."
    else:
        source = ["."]
        advice = f"Connect to the internet and start again, or put a folder of wheels at {WHEELS}."
    pip = [PYTHON, "-I", "-m", "pip", "install", "--disable-pip-version-check", "--only-binary", ":all:"]
    if subprocess.call([*pip, *source], cwd=PROJECT):
        sys.exit(f"The lessons could not be installed. {advice}")
    RECEIPT.write_text(circumstances(), encoding="ascii")


def ask_options() -> list[str]:
    print("Press Enter to open the lessons on this computer only.")
    answer = input("Or type C and press Enter to open them for a class on your network: ")
    return ["--classroom"] if answer.strip().lower() in ("c", "class") else []


def main(options: list[str]) -> int:
    if not is_installed():
        install()
    if not options and sys.stdin.isatty():
        options = ask_options()
    print("Starting. Keep this window open while the lessons are in use.", flush=True)
    signal.signal(signal.SIGINT, lambda *_: None)  # the server gets Ctrl+C too, and needs time to stop its kernels
    return subprocess.call([PYTHON, "-P", "-m", "mosquito_lab", "serve", *options])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (KeyboardInterrupt, EOFError):
        sys.exit(1)
