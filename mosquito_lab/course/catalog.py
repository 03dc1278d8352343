"""The lessons of the course, in teaching order."""

import functools
import importlib
from dataclasses import dataclass
from pathlib import Path

from .outline import Outline


@dataclass(frozen=True)
class Topic:
    """How a lesson is presented. Its tasks, panels, notebook and picture are found from its name."""

    name: str
    title: str
    question: str
    minutes: int
    objectives: tuple[str, ...]

    @property
    def module(self) -> str:
        return self.name.replace("-", "_")


_TOPICS = (
    Topic(
        "coverage-gap",
        "Indoor and outdoor coverage gaps",
        "Everyone has a net. Why is there still malaria?",
        45,
        (
            "Measure the bites that nets cannot reach",
            "Tell personal from community protection",
            "Turn a night's catch into advice",
        ),
    ),
    Topic(
        "dye-decay",
        "Sugar baits and fading dye",
        "If 40% carry dye, do 40% feed each day?",
        60,
        (
            "Turn dyed catches into a feeding rate",
            "See what the data cannot settle",
            "Design a trial that can",
        ),
    ),
    Topic(
        "integrated-control",
        "Integrated vector control",
        "Do two tools that each halve the mosquitoes remove them all?",
        45,
        ("See where each of four tools acts", "Find out which pairs help or hinder each other", "Spend a budget well"),
    ),
    Topic(
        "spraying",
        "Doses and spraying",
        "Does twice the dose kill twice as many?",
        60,
        ("Turn a bioassay into lethal doses", "Measure resistance", "Choose when and how much to spray"),
    ),
    Topic(
        "biopesticide",
        "Slow-acting biopesticides",
        "Can a slow killer stop malaria?",
        50,
        (
            "See why the time of death matters",
            "Trade control against resistance",
            "Place a real isolate on that trade-off",
        ),
    ),
    Topic(
        "mesocosm",
        "Mesocosm experiments",
        "Does a lower catch mean fewer mosquitoes?",
        50,
        (
            "Tell sampling noise from real change",
            "Explain why a population survives nets",
            "Judge what an experiment can reveal",
        ),
    ),
)
TOPICS = {topic.name: topic for topic in _TOPICS}
WORKBENCH = Topic(
    "workbench",
    "The workbench",
    "Have your own data, or your own question?",
    0,
    ("Drop in a spreadsheet and leave with a report", "Explore any model, and find what matters most"),
)
PAGES = TOPICS | {WORKBENCH.name: WORKBENCH}


def find_topic(name: str) -> Topic:
    if name not in PAGES:
        raise ValueError(f"There is no lesson {name!r}. The lessons are: {', '.join(PAGES)}.")
    return PAGES[name]


@functools.cache
def outline(name: str) -> Outline:
    """Build a lesson's stages and tasks, computing every key from the models."""
    return importlib.import_module(f".topics.{find_topic(name).module}", __package__).build()


def notebook_folder() -> Path:
    """Return the folder of lesson notebooks: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "lessons" if (package / "lessons").is_dir() else package.parent / "lessons"


def notebooks_in(folder: Path) -> list[Path]:
    """Return the notebooks in a folder, refusing one that has none."""
    notebooks = sorted(folder.glob("*.ipynb"))
    if not notebooks:
        raise ValueError(f"There are no lessons in {folder}. Make copies there with: mosquito-lab lessons DIR")
    return notebooks
