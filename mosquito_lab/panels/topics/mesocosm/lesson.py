"""The panels of the mesocosm lesson."""

from ....course.outline import Stage
from ....course.work import Work
from ...own_data.fit_panel import FitPanel
from ...own_data.studies import your_file
from ...scenes.panel import ScenePanel
from . import fitting, plots
from .scene import chamber_scene


def hidden_chamber(stage: Stage, work: Work) -> ScenePanel:
    return ScenePanel(stage, work, chamber_scene)


def own_file(stage: Stage, work: Work) -> FitPanel:
    return your_file(stage, work, "mesocosm", "mesocosm-simulated")


PANELS = {
    "hidden-chamber": hidden_chamber,
    "counts-and-truth": plots.counts_and_truth,
    "three-chambers": plots.identical_chambers,
    "nets-arrive": plots.nets_arrive,
    "daughters": plots.daughters,
    "tools-in-turn": plots.adding_tools,
    "elimination": plots.elimination,
    "prior-and-posterior": fitting.prior_and_posterior,
    "your-file": own_file,
    "sandbox": plots.sandbox,
    # Only the released notebook shows these.
    "identical-chambers": plots.identical_chambers,
    "why-nets-fail": plots.why_nets_fail,
    "adding-tools": plots.adding_tools,
    "hidden-truth": fitting.simulated_fit,
    "smaller-experiment": fitting.simulated_fit,
}
