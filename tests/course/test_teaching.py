"""What makes a lesson teach. Each rule returns its faults, and is first shown to catch them."""

import re
import statistics
from dataclasses import replace

import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import TOPICS, outline
from mosquito_lab.course.outline import Stage
from mosquito_lab.course.work import Work
from mosquito_lab.panels.lesson.ending import ENDING
from mosquito_lab.widgets.markup import plain
from mosquito_lab.widgets.scene import SceneView
from tests.course.shipped import Shown, shown
from tests.panels.topics.test_lessons import build, parts

MOST_BY_GUESSING = 0.4
MOST_WORDS, MOST_MEAN_WORDS = 25, 14
"""In one sentence, and on average over a lesson's prose or its tasks."""


def count_faults(page, fewest=8, most=12):
    return [] if fewest <= len(page.marked) <= most else [f"{len(page.marked)} marked tasks, not {fewest} to {most}"]


def class_faults(page):
    faults = [f"{task.name} needs asks=" for task in page.marked if not task.asks]
    rote = [task.name for task in page.marked if task.asks in ("copy", "threshold")]
    return faults + [f"over a third are met by copying or sliding: {rote}"] * (3 * len(rote) > len(page.marked))


def first_try(task, answer, helps=0):
    work = Work()
    record = work.add(task)
    for _ in range(helps):
        work.ask_for_help(task.name)
    work.submit(task.name, answer)
    return record.first_try


def by_length(task):
    return sorted(range(len(task.choices)), key=lambda at: len(plain(task.choices[at])))


PICKS = {
    "the first option": lambda task: [0],
    "the second option": lambda task: [1],
    "the third option": lambda task: [min(2, len(task.choices) - 1)],
    "the last option": lambda task: [len(task.choices) - 1],
    "the shortest option": lambda task: by_length(task)[:1],
    "the longest option": lambda task: by_length(task)[-1:],
    "at random": lambda task: range(len(task.choices)),
}


def guessing_faults(page):
    choices = [task for task in page.marked if task.kind == "choice"]
    marks = {
        f"picking {way}": sum(statistics.mean(first_try(task, str(at)) for at in pick(task)) for task in choices)
        for way, pick in PICKS.items()
    }
    marks["copying solutions"] = sum(first_try(task, task.key, helps=2) for task in page.marked)
    most = len(page.marked)
    return [f"{way} earns {mark:.1f} of {most}" for way, mark in marks.items() if mark >= MOST_BY_GUESSING * most]


def closing_faults(page):
    last, stage = [(task, stage) for task, stage in page.placed if task.marked][-1]
    has_sliders = last.kind == "goal" or (stage is not None and (stage.controls is None or len(stage.controls) > 0))
    after = Shown([], page.parts[page.parts.index(ENDING) :]) if ENDING in page.parts else page
    broken = {
        f'the last marked task, {last.name}, needs asks="new case"': last.asks != "new case",
        f"the last marked task, {last.name}, has sliders": has_sliders,
        "the ending must come after every task": bool(after.tasks),
        "the ending needs a prediction to look back on": page.tasks[0].kind != "prediction",
    }
    return [fault for fault, is_so in broken.items() if is_so]


def sentences(text):
    """Cut text at full stops and at the ends of paragraphs and items. A fold about sources is left out."""
    text = re.sub(r"<details>.*?</details>|^(#|\|).*?$", "", text, flags=re.DOTALL | re.MULTILINE)
    text = re.sub(r"\b(An|Ae|Cx|et al|s\.l|s\.s|[A-Z])\.", r"\1", plain(text))
    pieces = re.split(r"(?<=[.?!])[”)]?\s+|\n\s*\n|\n\s*(?:[-*]|\d+\.) ", text)
    return [words for piece in pieces if (words := [it for it in piece.split(" ") if re.search(r"\w", it)])]


def task_texts(task):
    yield from (task.prompt, task.hint, task.solution, getattr(task, "result", ""))
    yield from (*getattr(task, "choices", ()), *getattr(task, "points", ()), *getattr(task, "slips", {}).values())
    yield from (option.feedback for option in getattr(task, "options", ()))
    if task.kind == "goal":
        yield from (task.check(values).message for values in (task.key, task.scenario.values()))


def english_faults(page):
    faults = []
    tasks = [text for task in page.tasks for text in task_texts(task)]
    for where, texts in (("prose", page.prose), ("tasks", tasks)):
        found = [words for text in texts for words in sentences(text)]
        faults += [f"{len(words)} words: {' '.join(words)}" for words in found if len(words) > MOST_WORDS]
        mean = statistics.mean(map(len, found))
        faults += [f"the sentences of the {where} average {mean:.1f} words"] * (mean > MOST_MEAN_WORDS)
    return faults


@pytest.mark.parametrize("lesson", TOPICS)
@pytest.mark.parametrize("rule", [class_faults, guessing_faults, closing_faults, english_faults])
def test_a_lesson_keeps_the_rule(lesson, rule):
    assert rule(shown(lesson)) == []


@pytest.mark.parametrize("lesson", TOPICS)
def test_a_lesson_has_enough_tasks_and_asks_for_advice(lesson):
    page = shown(lesson)
    assert (count_faults(page, 3, 7) if lesson == "primer" else count_faults(page)) == []
    assert lesson == "primer" or any(task.kind == "written" for task in page.tasks)


@pytest.mark.parametrize("lesson", TOPICS)
def test_a_scene_opens_the_lesson_and_the_ending_closes_it(lesson):
    assert ENDING in shown(lesson).parts
    panel = build(lesson, shown(lesson).stages[0].name)
    assert any(isinstance(part, SceneView) for part in parts(panel.widget))


def choice(number, right, asks="why"):
    options = [ml.Option(text, "See why.", at == right) for at, text in enumerate(["Some", "No", "Nearly all", "Few"])]
    return ml.ChoiceTask(f"task-{number}", "How many?", options, solution="It is so.", asks=asks)


def sample(*, tasks=None, prose="Nets kill. They do not kill all."):
    tasks = tasks or [*(choice(it, it % 4) for it in range(7)), choice(7, 3, "new case")]
    return Shown([prose], [ml.PredictionTask("guess", "What then?", ["Up", "Down"], "Up."), *tasks, ENDING])


def test_a_sound_lesson_breaks_no_rule():
    rules = (count_faults, class_faults, guessing_faults, closing_faults, english_faults)
    assert [fault for rule in rules for fault in rule(sample())] == []


def test_the_rules_catch_their_faults():
    sound = sample().marked
    assert count_faults(sample(tasks=sound[1:]))
    assert class_faults(sample(tasks=[*sound, choice(8, 0, asks="")])) == ["task-8 needs asks="]
    assert class_faults(sample(tasks=[replace(it, asks="copy") for it in sound[:3]] + sound[3:]))
    assert guessing_faults(sample(tasks=[choice(it, 2) for it in range(8)])) == [
        "picking the third option earns 8.0 of 8",
        "picking the longest option earns 8.0 of 8",
    ]
    assert closing_faults(sample(tasks=sound[::-1])) == ['the last marked task, task-0, needs asks="new case"']
    beside_sliders = Stage("last", ml.CoverageGap(), ["cattle"], sound[-1:])
    assert closing_faults(sample(tasks=[beside_sliders])) == ["the last marked task, task-7, has sliders"]
    assert closing_faults(Shown([], [*sample().parts, sound[-1]])) == ["the ending must come after every task"]
    long = "Nets kill *An. gambiae* " + "and more " * 11
    assert english_faults(sample(prose=f"{long}. No. No. No."))[0].startswith("26 words")
    assert english_faults(sample(prose=f"Yes.\n\n<details>{long}</details>")) == []
    assert outline("coverage-gap").tasks["halve-transmission"].asks == "threshold"
