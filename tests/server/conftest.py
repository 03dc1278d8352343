import nbformat
import pytest


@pytest.fixture
def lessons(tmp_path, monkeypatch):
    """A folder with two tiny lessons and a picture. Tokens are stored beside it."""
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    folder = tmp_path / "lessons"
    folder.mkdir()
    code = """import os, ipywidgets
picture = ipywidgets.Image(value=b"binary")
print(f"warmed={os.environ['VOILA_PREHEAT']} assignment={os.environ.get('MOSQUITO_LAB_ASSIGNMENT')}")"""
    for name in ("tiny", "other"):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python", "language": "python"}
        nbformat.write(notebook, folder / f"{name}.ipynb")
    (folder / "picture.svg").write_text("<svg>a picture</svg>", encoding="utf-8")
    return folder
