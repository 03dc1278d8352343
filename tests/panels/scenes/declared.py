"""Find the scenes of every lesson, so that a new one is tested with no line of its own."""

import functools
from pathlib import Path

import mosquito_lab as ml
from mosquito_lab.course.catalog import TOPICS, outline
from mosquito_lab.panels import topics
from mosquito_lab.panels.scenes.display import SceneDisplay
from mosquito_lab.panels.scenes.panel import ScenePanel


def _imports_scenes(topic):
    folder = Path(topics.__file__).parent / topic.folder
    return any("scenes." in path.read_text(encoding="utf-8") for path in folder.rglob("*.py"))


WITH_SCENES = [name for name, topic in TOPICS.items() if _imports_scenes(topic)]


def holders(panel):
    """Return the parts of a panel that each hold a scene."""
    parts = [panel, *getattr(panel, "displays", ())]
    return [it for it in parts if isinstance(it, ScenePanel | SceneDisplay)]


@functools.cache
def scenes_of(lesson):
    """Return a lesson's scenes by name: at the start, and with each slider at each end."""
    page, found = ml.Lesson(lesson), {}
    for name in outline(lesson).stages:
        page.panel(name)
        panel = page._panels[name]
        for number, holder in enumerate(holders(panel)):
            found[f"{name} {number}"] = holder.scene
            for field in panel.controls.fields:
                ends = {"flag": [True, False], "choice": range(len(field["options"])), "series": ["1; 2; 3", ""]}
                for value in ends.get(field["kind"], field["slider"][:2]):
                    panel.controls.edit(field["name"], value)
                    assert "a fault in" not in str(panel.controls.state["problems"]), (name, field["name"], value)
                    found[f"{name} {number} with {field['name']} at {value}"] = holder.scene
                panel.toolbar.act("reset")
    return found
