import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

import mosquito_lab as ml

PACKAGE = Path(ml.__file__).parent
LAYERS = ["cli", "server", "panels", "course", "analysis", "widgets", "models", "data", "core"]


def imported_layers(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import | ast.ImportFrom) else []
        if isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{name}" for name in names]
        yield from (name.split(".")[1] for name in names if name.startswith("mosquito_lab."))


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_down(layer):
    allowed = {"widgets", "core"} if layer == "widgets" else set(LAYERS[LAYERS.index(layer) :])
    if layer in ("course", "analysis"):
        allowed.remove("widgets")
    paths = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    assert paths
    for path in paths:
        assert set(imported_layers(path)) <= allowed, path


def test_models_fits_and_keys_work_without_the_interface_libraries():
    program = """
import sys
import mosquito_lab as ml
assert not {"scipy.stats", "emcee", "python_calamine"} & set(sys.modules)
from mosquito_lab.course.catalog import TOPICS, outline
from mosquito_lab.models import MODELS
[model().simulate() for model in MODELS.values()]
[outline(name) for name in TOPICS]
print(sorted({"bokeh", "ipywidgets", "anywidget", "voila"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert run.stdout.strip() == "[]", run.stderr


def test_every_public_name_exists():
    assert all(hasattr(ml, name) for name in ml.__all__)
