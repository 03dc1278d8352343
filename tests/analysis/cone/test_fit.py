import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import mosquito_lab as ml
from tests.analysis.dose_response.test_fit import close, found, warned

CONES = pd.DataFrame({"month": [0, 1, 2, 3, 4, 5], "exposed": 60, "dead": [59, 56, 50, 38, 25, 12]})


def test_cone_tests_agree_with_statsmodels_and_feed_the_house():
    days = CONES.month * 365.25 / 12
    theirs = sm.GLM(
        np.column_stack([CONES.dead, 60 - CONES.dead]), sm.add_constant(days.values), sm.families.Binomial()
    ).fit()
    fit = ml.fit_residual_efficacy(CONES, assumptions="textbook")
    estimate, lower, upper = found(fit, "effective_days")
    band = theirs.get_prediction(sm.add_constant([estimate, lower, upper])).summary_frame()
    assert [band["mean"][0], band.mean_ci_lower[1], band.mean_ci_upper[2]] == close(0.8, 0.8, 0.8)
    with pytest.warns(UserWarning, match="kissing bugs"):
        house = fit.model()
    assert house.simulate().daily_kill.interp(day=120 + estimate) == pytest.approx(0.8, abs=1e-3)


def test_cone_surfaces_that_never_fail_or_have_controls():
    surfaces = [
        CONES.assign(surface="mud"),
        CONES.assign(surface="wood", dead=60),
        CONES.assign(surface="control", dead=6),
    ]
    fit = ml.fit_residual_efficacy(pd.concat(surfaces))
    assert found(fit, "effective_days")[0] < found(ml.fit_residual_efficacy(CONES), "effective_days")[0]
    assert warned(fit, "wood: No falling curve can be fitted. Mortality was at least 80% up to day 152")
    with pytest.raises(ml.DataError, match="two or more times"):
        ml.fit_residual_efficacy(CONES[:1])
