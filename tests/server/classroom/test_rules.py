"""Who counts as stuck, how much a browser may send, and the teacher's key."""

import json

import pytest

from mosquito_lab.server.classroom.inbox import MOST_AT_ONCE, MOST_NEWCOMERS, Limits
from mosquito_lab.server.classroom.register import Card
from mosquito_lab.server.classroom.session import Visit
from mosquito_lab.server.classroom.standing import standing_of
from mosquito_lab.server.keys import classroom_keys, keys_file, teacher_key_file

NOW = 10_000


@pytest.mark.parametrize(
    ("step", "result", "idle", "stayed", "reason"),
    [
        ("1", (False, 2), 299, 999, ""),
        ("1", (False, 3), 0, 999, "Task 1.1 is still wrong after 3 tries."),
        ("1", (False, 0), 300, 999, "Task 1.1 is not done, and nothing has changed for 5 minutes."),
        ("1", (True, 5), 999, 999, ""),
        ("10", (False, 5), 999, 999, ""),  # she has gone on
        ("1", (False, 0), 9000, 20, ""),  # she has just come back
        ("1", (False, 5), 999, None, ""),  # she is away
    ],
)
def test_the_rule_for_being_stuck(step, result, idle, stayed, reason):
    progress = {
        "steps": [["0", "Start"], ["1", "One"], ["10", "Ten"]],
        "tasks": [{"name": "task", "number": "1.1", "marked": True}],
        "people": {"a": {"step": step, "changed": NOW - idle, "tasks": {"task": result}}},
    }
    standing = standing_of(Card("a"), progress, stayed and Visit("lesson", NOW - stayed, NOW), NOW)
    assert (standing.step, standing.here, standing.stuck) == (step, bool(stayed), reason)


def test_one_browser_cannot_use_up_anothers_allowance():
    now = 0
    limits = Limits(lambda: now)
    assert sum(limits.may_send("a") for _ in range(500)) == MOST_AT_ONCE
    assert limits.may_send("b")
    now = 2
    assert sum(limits.may_send("a") for _ in range(500)) == 6
    assert sum(limits.may_bring("a", str(it)) for it in range(500)) == MOST_NEWCOMERS
    assert limits.may_bring("a", "0")
    assert limits.may_bring("b", "499")


def test_a_released_key_file_keeps_its_token_and_each_key_is_renewed_alone(lessons):
    released = {"token": "abcd-efgh-jkmn", "cookie_secret": "0" * 64}
    keys_file().parent.mkdir(parents=True)
    keys_file().write_text(json.dumps(released), encoding="utf-8")
    first = classroom_keys()
    assert (first.accepts_teacher(first.token), first.accepts(first.teacher_key)) == (False, False)
    assert first.accepts_teacher(first.teacher_key.upper())
    teacher_key_file().unlink()
    second = classroom_keys()
    assert (second.token, second.accepts_teacher(first.teacher_key)) == (released["token"], False)
    assert json.loads(keys_file().read_text(encoding="utf-8")) == released
