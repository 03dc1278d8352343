import pytest
from hypothesis import given
from hypothesis import strategies as st

from mosquito_lab.core.text import figure, parse_number


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0,125", 0.125),
        ("12,5 %", 12.5),
        ("1 000", 1000),
        ("1,000.5", 1000.5),
        ("2e7", 2e7),
        ("−3", -3),
        (".5", 0.5),
    ],
)
def test_usual_spellings(typed, value):
    assert parse_number(typed) == value


@pytest.mark.parametrize("typed", ["", "abc", "nan", "inf", "1e999", "1,250", "1.2.3", "1_0", "5 6", "1,2,3"])
def test_nonsense_and_ambiguity_are_refused(typed):
    with pytest.raises(ValueError, match="Type"):
        parse_number(typed)


@given(st.floats(allow_nan=False, allow_infinity=False, max_value=1e300, min_value=-1e300))
def test_a_written_number_keeps_three_digits(value):
    assert parse_number(figure(value)) == pytest.approx(value, rel=5.1e-3, abs=1e-320)
