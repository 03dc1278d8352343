"""Intervals that allow for houses and for the people asked, and the draws that reach the model."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import logit

import mosquito_lab as ml
from benchmarks.coverage.biting import SCENARIOS, UNKNOWN, survey
from benchmarks.coverage.study import coverage
from mosquito_lab.analysis.biting.settings import BitingSettings
from mosquito_lab.panels.topics.biting.findings import biting_findings

HOUSES = survey(0, nights=6, houses=4, house_sd=0.4)
ONE_PLACE = survey(0, nights=8)
PEOPLE = ["people_indoors", "people_in_bed"]
RELEASED = [0.9152268, 0.953449, 0.8175854, 0.8631008, 0.5527757, 0.6732454, 33.4350434, 62.5358823]


def row(table, quantity="indoor_share"):
    return table.set_index("quantity").loc[quantity]


def reach(table, quantity="indoor_share"):
    found = row(table, quantity)
    return (logit(found.upper) - logit(found.lower)) / 2


def said(sentences, text):
    return any(text in it for it in sentences)


def indoor_share(rows):
    hourly = rows.groupby("hour").mean(numeric_only=True)
    indoors = hourly.indoor_bites @ hourly.people_indoors
    return indoors / (indoors + hourly.outdoor_bites @ (1 - hourly.people_indoors))


def with_nights(fit, variance, df):
    """Return the reach on the logit scale, when a share's further variance is added to that of the nights."""
    share, nights = row(fit.summary()).estimate, fit.data.frame.night.nunique()
    first = (reach(fit.textbook_summary()) / stats.t.ppf(0.975, nights - 1)) ** 2
    second = variance / (share * (1 - share)) ** 2
    both = (first + second) ** 2 / (first**2 / (nights - 1) + second**2 / df)
    return stats.t.ppf(0.975, both) * np.sqrt(first + second)


def test_the_textbook_gives_the_limits_of_the_release():
    fit = ml.fit_biting(ml.example("biting-simulated"), assumptions="textbook", people_asked=20)
    assert fit.summary()[["lower", "upper"]][:4].to_numpy().ravel() == pytest.approx(RELEASED, rel=1e-6)
    assert fit.warnings == [] and "between nights only" in fit.method
    ours = ml.fit_biting(ml.example("biting-simulated"), people_asked=20)
    pd.testing.assert_frame_equal(ours.textbook_summary(), fit.summary())


@pytest.mark.parametrize("header", ["house", "Collector", "maison"])
def test_the_variance_between_houses_is_added(header):
    fit = ml.fit_biting(HOUSES.rename(columns={"house": header}))
    left_out = [indoor_share(HOUSES[HOUSES.house != it]) for it in HOUSES.house.unique()]
    assert reach(fit.summary()) == pytest.approx(with_nights(fit, 3 * np.var(left_out), 3))
    assert said(fit.notes, f'The replicate is "{header}", of which there are 4')
    assert said(fit.warnings, "only 4 replicates") and not said(fit.warnings, "do not allow")


def test_houses_that_are_not_allowed_for_are_warned_of():
    unlike = survey(1, nights=6, houses=4, house_sd=1)
    assert said(ml.fit_biting(unlike, assumptions="textbook").warnings, "do not allow for that")
    assert said(ml.fit_biting(HOUSES[HOUSES.house < "H2"]).warnings, 'too few replicates in "house"')


def test_the_user_may_name_the_replicate():
    both = HOUSES.assign(k=HOUSES.night % 3)
    assert said(ml.fit_biting(both, cluster="k").notes, 'The replicate is "k"')
    by_night = ml.fit_biting(HOUSES, cluster="night")
    pd.testing.assert_frame_equal(by_night.summary(), by_night.textbook_summary())


def test_new_houses_each_night_are_not_counted_twice():
    fit = ml.fit_biting(HOUSES.assign(house=HOUSES.house + "-" + HOUSES.night.astype(str)))
    pd.testing.assert_frame_equal(fit.summary(), fit.textbook_summary())


def test_a_row_for_each_mosquito_allows_for_houses_as_counts_do():
    long = HOUSES.melt(["night", "house", "hour", *PEOPLE], var_name="place")
    each = long.loc[long.index.repeat(long.value)].assign(place=lambda it: it.place.str.removesuffix("_bites"))
    fit = ml.fit_biting(each.drop(columns="value"), bites_column="none")
    assert reach(fit.summary()) == pytest.approx(reach(ml.fit_biting(HOUSES).summary()), rel=0.02)


def test_no_interval_is_narrower_than_the_textbooks():
    fit = ml.fit_biting(ONE_PLACE[ONE_PLACE.night < 3], people_asked=20)  # more degrees of freedom would narrow it
    ours, usual = fit.summary(), fit.textbook_summary()
    assert (ours.lower <= usual.lower).all() and (ours.upper >= usual.upper).all()


def test_people_who_are_in_or_out_all_night_have_a_binomial_error():
    rows = ONE_PLACE.assign(people_indoors=0.7, people_in_bed=0.5)
    fit = ml.fit_biting(rows, people_asked=30)
    inside, outside = rows.indoor_bites.sum(), rows.outdoor_bites.sum()
    slope = inside * outside / (0.7 * inside + 0.3 * outside) ** 2
    assert reach(fit.summary()) == pytest.approx(with_nights(fit, slope**2 * 0.7 * 0.3 / 29, 29), rel=1e-4)
    assert reach(fit.summary(), "crude_indoor_share") == reach(fit.textbook_summary(), "crude_indoor_share")


def test_the_number_asked_may_be_in_either_table():
    expected = ml.fit_biting(ONE_PLACE, people_asked=25).summary()
    people = ONE_PLACE[["hour", *PEOPLE]].drop_duplicates().assign(respondents=25)
    for fit in (
        ml.fit_biting(ONE_PLACE.assign(**{"People asked": 25})),
        ml.fit_biting(ONE_PLACE.drop(columns=PEOPLE), behaviour=people),
    ):
        pd.testing.assert_frame_equal(fit.summary(), expected)
        assert fit.warnings == []


def test_rows_of_clock_times_are_counted_for_each_site_and_by_a_recipe():
    catches = pd.concat(ONE_PLACE.drop(columns=PEOPLE).assign(village=it) for it in "AB")
    times = "".join(f"{'AB'[it > 4]},{19 + it % 4}:00,0{5 + it % 2}:00\n" for it in range(12))
    people = f"village,went indoors,went outdoors\n{times}".encode()
    fit = ml.fit_biting(catches, behaviour=people)
    assert said(fit.notes, "A: The intervals allow for the error of asking 5 people")
    assert said(fit.notes, "B: The intervals allow for the error of asking 7 people")
    assert (fit.summary().upper[0] > fit.textbook_summary().upper[0]) and fit.warnings == []
    pd.testing.assert_frame_equal(ml.fit_biting(catches, behaviour=people, recipe=fit.recipe).summary(), fit.summary())


def test_an_unknown_number_of_people_is_warned_of_only_where_it_matters():
    fit = ml.fit_biting(ONE_PLACE)
    assert said(fit.warnings, UNKNOWN) and said(fit.warnings, "people_asked")
    with pytest.warns(UserWarning, match=UNKNOWN):
        fit.model()
    watched_nightly = ONE_PLACE.assign(**ONE_PLACE[PEOPLE].mul(1 - ONE_PLACE.night / 100, axis=0))
    for quiet in (watched_nightly, ONE_PLACE.drop(columns=PEOPLE), ONE_PLACE[ONE_PLACE.night == 1]):
        assert not said(ml.fit_biting(quiet).warnings, UNKNOWN)


@pytest.mark.parametrize("options", [{"people_asked": 1}, {"people_asked": 2.5}, {"assumptions": "lab"}])
def test_bad_options_are_named(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        ml.fit_biting(ONE_PLACE, **options)


def test_paired_draws_reproduce_the_summary_and_reach_the_model():
    fit = ml.fit_biting(HOUSES, people_asked=50)
    draws = fit.share_draws()
    for name in ("indoor_share", "in_bed_share"):
        found = row(fit.summary(), name)
        expected = [found.lower, found.estimate, found.upper]
        assert draws[name].quantile([0.025, 0.5, 0.975]).tolist() == pytest.approx(expected, abs=0.003)
    assert (draws.in_bed_share <= draws.indoor_share).all() and draws.corr().min(axis=None) > 0.7
    assert fit.parameter_draws().indoor_share.values.tolist() == draws.in_bed_share.tolist()
    ends = ml.CoverageGap().sweep(["relative_exposure"], indoor_share=[found.estimate, found.upper, found.lower])
    assert fit.model().interval("relative_exposure").values == pytest.approx(ends.relative_exposure.values, rel=0.02)


def test_a_share_with_no_interval_has_no_draws():
    fit = ml.fit_biting(ml.example("dar-es-salaam"))
    assert fit.share_draws().empty and not fit.parameter_draws().data_vars
    assert fit.model().indoor_share == pytest.approx(0.41711, abs=1e-5)


def test_the_species_of_the_file_is_compared_with_the_models():
    table = pd.read_csv(io.BytesIO(ml.example("dar-es-salaam"))).assign(species="An. arabiensis")
    with pytest.warns(UserWarning, match="arabiensis.*gambiae"):
        ml.fit_biting(table).model()


def test_the_page_shows_the_textbook_limits_beside_ours():
    table = list(biting_findings(ml.fit_biting(HOUSES), BitingSettings()).tables.values())[-1]
    assert (table["Allowing for the field"] != table["As usually published"]).all()


@pytest.mark.slow
@pytest.mark.parametrize("scenario", SCENARIOS[1:4:2], ids=["houses", "people"])
def test_intervals_hold_where_the_textbooks_do_not(scenario):
    ours, usual = (coverage(scenario, range(25), it) for it in ("field", "textbook"))
    assert ours.mean() >= 0.88 and ours.in_bed_share > usual.in_bed_share + 0.1
