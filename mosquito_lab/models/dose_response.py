"""The share of insects that a dose kills."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..core.biodemography import Array, Numbers
from ..core.language import phrase, say
from ..core.model import Formula, Model, Output, Values
from ..core.parameters import SHARE, YOUR_CHOICE, choice, number, share

LINKS = {"probit": phrase("Probit"), "logit": phrase("Logit")}
_DOSE: dict[str, Any] = {"bounds": (1e-12, 1e12), "unit": phrase("dose units")}


def response(link: str, score: Numbers) -> Array:
    """Return the share that responds at a probit or logit score."""
    from scipy.special import expit, ndtr

    return (ndtr if link == "probit" else expit)(score)


def score_of(link: str, responding: Numbers) -> Array:
    """Return the probit (with no 5 added) or the logit of a share."""
    from scipy.special import logit, ndtri

    return (ndtri if link == "probit" else logit)(responding)


class DoseResponse(Model):
    """Mortality against dose: ``c + (1 − c) G(β log10(dose / LD50))``.

    G is the normal (probit) or logistic (logit) distribution function, c is control mortality, and the
    slope β follows from LD50 and LD90. Doses may be in any one unit.

    References
    ----------
    Finney DJ. Probit Analysis. Cambridge University Press.

    Examples
    --------
    >>> round(float(DoseResponse(test_dose=50).simulate().test_mortality), 6)
    0.9
    """

    # fmt: off
    test_dose = number(
        15.0, bounds=(0, 1e12), slider=(0, 100, 0.5), unit="dose units", label="Dose",
        doc="One dose at which to read the curve.", **YOUR_CHOICE)
    ld50 = number(
        25.0, slider=(1, 60, 0.1), label="LD50", symbol="LD_{50}", **_DOSE,
        doc="The dose that kills half of those that would have lived.", evidence="assumed", source="An illustration")
    ld90 = number(
        50.0, slider=(2, 100, 0.1), label="LD90", symbol="LD_{90}", **_DOSE,
        doc="The dose that kills nine in ten of them.", evidence="assumed", source="An illustration")
    link = choice(
        "probit", options=LINKS, label="Shape of the curve", symbol="G",
        doc="Probit is the entomologist's habit. Logit has slightly longer tails.", **YOUR_CHOICE)
    control_mortality = share(
        0.0, slider=(0, 0.5, 0.01), label="Deaths with no dose", symbol="c",
        doc="The share that dies during the test anyway.", evidence="assumed", source="An illustration")
    lowest_dose = number(
        0.1, slider=(0.1, 10, 0.1), label="Start of the curve", doc="The lowest dose drawn.", **_DOSE, **YOUR_CHOICE)
    highest_dose = number(
        1000.0, slider=(20, 1000, 10), label="End of the curve", doc="The highest dose drawn.", **_DOSE, **YOUR_CHOICE)
    # fmt: on

    looped: ClassVar = ("lowest_dose", "highest_dose")

    outputs: ClassVar = {
        "mortality": Output("Mortality", SHARE, ("dose",)),
        "test_mortality": Output("Mortality at the chosen dose", SHARE),
        "doubled_mortality": Output("Mortality at twice that dose", SHARE),
        "slope": Output("Slope", "per tenfold dose"),
    }

    formulas: ClassVar = (
        Formula(
            "P = c + (1 − c) G(a + β log_{10} dose)",
            "The chance of dying. G is the normal distribution function for probit, and the logistic one for logit.",
            "Some insects die with no dose. Of the others, a dose kills each one whose tolerance is below that dose.",
            about=("mortality", "test_mortality")),
        Formula(
            "log_{10} LD_{p} = (G^{−1}(p) − a) / β", "The dose that kills a share p of those that would have lived.",
            "Choose a share on the upright axis. Go across to the curve, and then down to read the dose.",
            about=("mortality", "test_mortality", "slope")),
        Formula(
            "(P − c) / (1 − c)", "Abbott's correction for control deaths.",
            "Take away the share that dies with no dose. Divide what is left by the share that lives with no dose.",
            about=("control_mortality",)),
    )  # fmt: skip

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"dose": np.geomspace(p.lowest_dose, p.highest_dose, 201)}

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        slope = score_of(p.link, 0.9) / np.log10(p.ld90 / p.ld50)

        def mortality(dose: Any) -> Array:
            ld50, steepness, control = (np.asarray(it)[..., None] for it in (p.ld50, slope, p.control_mortality))
            with np.errstate(divide="ignore"):
                return control + (1 - control) * response(p.link, steepness * np.log10(dose / ld50))

        chosen = mortality(np.asarray(p.test_dose)[..., None] * [1, 2])
        out = {"slope": slope, "test_mortality": chosen[..., 0], "doubled_mortality": chosen[..., 1]}
        return out | ({"mortality": mortality(self.coordinates(p)["dose"])} if "mortality" in wanted else {})

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        yield p.ld90 <= p.ld50, say("{higher} must be more than {lower}.", higher="ld90", lower="ld50")
        yield (
            p.highest_dose <= p.lowest_dose,
            say("{higher} must be more than {lower}.", higher="highest_dose", lower="lowest_dose"),
        )
