"""What Windows and macOS need, as far as another system can show it."""

import os
import re
import shutil
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path

import pytest

from mosquito_lab.server import launcher
from tests.browser import driver

ROOT = Path(__file__).parents[2]
BAD_REGISTRY = "import mimetypes; mimetypes.add_type('text/plain', '.js'); from mosquito_lab import cli; cli.main()"


@pytest.mark.slow
def test_scripts_are_served_as_scripts_whatever_the_system_calls_them(lessons):
    with driver.lab_server(lessons, command=[sys.executable, "-c", BAD_REGISTRY]) as server:
        script = re.search(r'src="/([^"]+\.js)[?"]', server.get("voila/render/tiny.ipynb"))[1]
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(server.url + script) as reply:
            assert reply.headers.get_content_type() == "text/javascript"


@pytest.mark.parametrize(("system", "learners", "places"), [("win32", None, 32), ("win32", 50, 51), ("darwin", 5, 40)])
def test_the_default_room_is_smaller_on_windows(system, learners, places, monkeypatch):
    monkeypatch.delenv("MOSQUITO_LAB_MAX_LEARNERS", raising=False)
    monkeypatch.setattr(sys, "platform", system)
    assert launcher._places(learners) == places


def test_the_readme_installs_from_wheels_alone():
    commands = re.findall(r"pip install [^&\n]*", (ROOT / "README.md").read_text(encoding="utf-8"))
    assert commands
    assert all("--only-binary :all:" in command for command in commands)


def write_stand_in(wheel):
    """Write a wheel of the package's name, which only prints its arguments."""
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("mosquito_lab/__init__.py", "")
        archive.writestr("mosquito_lab/__main__.py", "import sys; print('ran', *sys.argv[1:])")
        archive.writestr("mosquito_lab-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: mosquito-lab\nVersion: 1\n")
        archive.writestr("mosquito_lab-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        archive.writestr("mosquito_lab-1.dist-info/RECORD", "")


@pytest.mark.slow
def test_a_starter_installs_once_from_a_folder_of_wheels(tmp_path):
    project = tmp_path / "Leçons de l'école (2)"
    shutil.copytree(ROOT / "starters", project / "starters", ignore=shutil.ignore_patterns(".venv"))
    (project / "wheels").mkdir()
    starter = project / "starters" / ("windows.bat" if sys.platform == "win32" else "macos.command")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), environment["PATH"]])

    def start(*options):
        run = subprocess.run([starter, *options], input=b"", capture_output=True, cwd=tmp_path, env=environment)
        return (run.stdout + run.stderr).decode(errors="replace")

    assert "must be complete, and made for this kind of computer" in start()
    write_stand_in(project / "wheels" / "mosquito_lab-1-py3-none-any.whl")
    first, second = start(), start("--classroom")
    assert "Setting up" in first
    assert "ran serve" in first
    assert "Setting up" not in second
    assert "ran serve --classroom" in second
