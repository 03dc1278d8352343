import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from mosquito_lab.course.catalog import TOPICS
from tests.browser import driver

ROOT = Path(__file__).parents[1]


def test_a_built_wheel_serves_its_lessons_from_any_folder(tmp_path):
    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"]))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    notebooks = {path.name for path in (tmp_path / "site/mosquito_lab/lessons").iterdir()}
    assert notebooks == {path.name for path in (ROOT / "lessons").glob("*.ipynb")}

    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = "from mosquito_lab.course.catalog import *; print(notebook_folder())"
    assert str(tmp_path) in subprocess.check_output([sys.executable, "-c", where], text=True, **elsewhere)
    with driver.lab_server(**elsewhere) as server:
        assert all(f"{name}.ipynb" in server.get() for name in TOPICS)
        page = server.get("voila/render/coverage-gap.ipynb")
    assert "application/vnd.jupyter.widget-view+json" in page
    assert "There was an error" not in page
