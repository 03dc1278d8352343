"""How long a slider takes to answer when the model carries 1,000 draws, beside the same panel with none."""

import itertools

import mosquito_lab as ml
from mosquito_lab.panels.explore.explorer import Explorer
from mosquito_lab.panels.explore.views import View

from .measure import seconds


def answer_time(model):
    explorer = Explorer(model, output="relative_exposure")
    explorer._build(View("relative_exposure", "indoor_coverage"), explorer.panel)
    shares = itertools.cycle(range(50, 90))
    return seconds(lambda: explorer.panel.controls.edit("indoor_share", next(shares)), 20)


if __name__ == "__main__":
    fitted = ml.fit_hut_trial(ml.example("huts-simulated")).handover("Candidate unwashed").model
    with_bands, without = answer_time(fitted), answer_time(ml.CoverageGap(**fitted.values()))
    print(f"two bands of 1,000 draws at 41 places: {1e3 * with_bands:.0f} ms, {with_bands / without:.1f} times as long")
