"""Every key and mark of a release still holds, so that no learner's mark changes."""

import json
from pathlib import Path

import pytest

from tests.released.keys import described, marks, versions

RELEASED = json.loads((Path(__file__).parent / "0.1.0" / "keys.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("lesson", RELEASED["keys"])
def test_every_released_key_is_the_same_and_still_passes(lesson):
    tasks = dict(versions(lesson))
    for name, then in RELEASED["keys"][lesson].items():
        now, key = described(tasks[name]), then["key"]
        assert now | {"key": None} == then | {"key": None}, name
        for part, value in key.items() if isinstance(key, dict) else [(None, key)]:  # a model may gain parameters
            found = now["key"][part] if part else now["key"]
            assert found == (pytest.approx(value, rel=1e-4) if isinstance(value, float) else value), (name, part)
        assert tasks[name].check(key).passed, name


def test_work_saved_with_the_release_keeps_every_mark():
    now = marks()
    for lesson, then in RELEASED["marks"].items():
        assert {name: now[lesson][name] for name in then} == then
