"""What is typed keeps its meaning, and what is shown agrees with the verdict."""

import pytest

import mosquito_lab as ml
from mosquito_lab.core.text import figure, parse_number, parse_numbers
from mosquito_lab.course.work import Work
from mosquito_lab.widgets.controls import Controls
from tests.panels.topics.test_lessons import build


def typed_into(model, name, *values):
    """Return the values that reached the model, and the control's state."""
    taken = []
    controls = Controls(model, [name], lambda _name, value: taken.append(value))
    for value in values:
        controls.edit(name, value)
    return taken, controls.state


@pytest.mark.parametrize("value", [2000, 1234567, 1.25, 0.125])
def test_what_the_page_prints_can_be_typed_back(value):
    assert typed_into(ml.CoverageGap(), "cattle", figure(value, 7))[1]["readings"] == {}
    assert parse_number(figure(value, 7)) == parse_number(figure(value, 7).replace("\xa0", " ")) == value
    assert parse_numbers(f"{figure(value, 7)}; 3") == [value, 3]


@pytest.mark.parametrize("typed", ["1 000 20", "1 200; 300"])
def test_a_space_inside_a_listed_number_is_not_taken_for_two_numbers(typed):
    with pytest.raises(ValueError, match="no space inside"):
        parse_numbers(typed)


@pytest.mark.parametrize(
    ("name", "typed", "readings"),
    [
        ("cattle", "2.000", {"2000": 2000, "2": 2}),
        ("cattle", "2,000", {"2000": 2000, "2": 2}),
        ("cattle", "1.265", {"1265": 1265, "1.2650": 1.265}),
        ("indoor_coverage", "0.6", {"60%": 60, "0.6%": 0.6}),
    ],
)
def test_a_number_with_two_meanings_is_asked_about_and_either_answer_is_taken(name, typed, readings):
    taken, state = typed_into(ml.CoverageGap(), name, typed)
    assert (taken, dict(state["readings"][name])) == ([], readings)
    for text, number in readings.items():
        assert name not in typed_into(ml.CoverageGap(), name, text)[1]["readings"]
        assert name not in typed_into(ml.CoverageGap(), name, number)[1]["readings"]


def test_a_number_with_one_likely_meaning_is_taken():
    assert typed_into(ml.CoverageGap(), "resting_days", "1.265")[0] == [1.265]
    assert typed_into(ml.CoverageGap(), "indoor_coverage", "0.6%", "60", "1")[0] == [0.006, 0.6, 0.01]
    assert typed_into(ml.CoverageGap(indoor_coverage=0.006), "indoor_coverage", "0.6")[0] == [0.006]


def test_a_percentage_is_not_taken_for_a_rate():
    taken, state = typed_into(ml.DyeMarking(), "control_feeding_rate", "13%")
    assert taken == []
    assert "a rate, and not a percentage" in state["problems"]["control_feeding_rate"]


@pytest.mark.parametrize(
    ("key", "typed", "reply"),
    [
        (4.73, "5", "more digits are needed. Give at least 1 decimal place."),
        (0.0327, "0,03", "Give at least 3 decimal places."),
        (364, "400", "A whole number is close enough."),
        (2000, "2.000", "could be 2000 or 2"),
        (0.13, "13%", "not a percentage"),
    ],
)
def test_a_rounded_or_unclear_answer_costs_no_try(key, typed, reply):
    work = Work()
    record = work.add(ml.NumberTask("mine", "How much?", key))
    with pytest.raises(ValueError, match=reply):
        work.submit("mine", typed)
    assert (record.attempts, record.verdict) == (0, None)


@pytest.mark.parametrize(("key", "typed"), [(4.73, "4"), (4.73, "5.0"), (4.73, "6"), (0.3, "0"), (364, "410")])
def test_a_wrong_answer_is_not_excused_as_rounding(key, typed):
    assert not ml.NumberTask("mine", "How much?", key).check(typed).passed


def test_a_near_miss_is_shown_as_a_miss_and_its_feedback_goes_with_the_settings():
    panel = build("coverage-gap", "repel-or-kill")
    panel.tasks.widget.act("go", "1")
    start = panel.model.replace(indoor_kill_before_feeding=0)
    kills = start.sweep(["relative_exposure"], indoor_kill_after_feeding=[n / 10_000 for n in range(10_000)])
    just_short = kills.indoor_kill_after_feeding[kills.relative_exposure > 0.1].max().item()
    panel.show(start.replace(indoor_kill_after_feeding=just_short))
    panel.tasks.widget.act("check")
    shown = panel.headline.text(panel.now)
    assert 10 < parse_number(shown) < 10.05
    assert f"{shown} is above the target of 10%" in panel.tasks.widget.html
    panel.controls.edit("indoor_kill_after_feeding", 60)
    assert "above the target" not in panel.tasks.widget.html


def test_a_guess_that_lands_on_a_published_value_is_not_called_published():
    published = ml.DyeMarking()
    controls = Controls(published.replace(dye_loss_rate=0.2), ["dye_loss_rate"], None)
    controls.show(published)
    assert controls.state["controls"]["dye_loss_rate"]["evidence"] == "assumed"
    assert Controls(published, ["dye_loss_rate"], None).state["controls"]["dye_loss_rate"]["evidence"] == "published"
