"""The best mix of the four tools for a budget."""

import functools
from collections.abc import Collection, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array
from ...core.language import phrase
from ...core.model import Formula, Output, Values
from ...core.parameters import SHARE, YOUR_CHOICE, choice, number, share
from ...core.text import figure
from .equations import MEASURES
from .model import IntegratedControl
from .population import MosquitoPopulation, if_nothing_wore_out, names_a_product

FULL_BAIT = 0.5
"""The feeding rate that ``bait_cost`` buys."""
_FULL_BAIT_TEXT = functools.partial(figure, FULL_BAIT)
_LEVELS = 9
_PLAN: dict[str, Any] = YOUR_CHOICE | {"section": phrase("The plan")}


def _cost(default: float, label: str, doc: str) -> Any:
    return number(
        default, bounds=(0, 1e12), slider=(0, 20, 0.5), unit="units", label=label, section="Costs",
        doc=doc, evidence="assumed", source="Illustrative only, and not a real price",
    )  # fmt: skip


class ControlPlanner(MosquitoPopulation):
    """Try nine levels of each tool, in every mix, and keep the best that a budget allows.

    Costs are proportional to coverage, and the defaults are illustrative. Among equally good mixes the
    cheapest wins. Nets and spray are taken to stay new, and there are no seasons.

    Examples
    --------
    >>> plan = ControlPlanner(budget=2, net_cost=2.5, spray_cost=99, larvicide_cost=99, bait_cost=99).simulate()
    >>> float(plan.net_coverage), float(plan.cost)
    (0.8, 2.0)
    """

    # fmt: off
    budget = number(
        4.0, bounds=(0, 1e13), slider=(0, 20, 0.5), unit="units", label="Budget",
        doc="What can be spent, in the currency of the costs.", **_PLAN)
    target = choice(
        "old_females", options={"old_females": "Old females", "females": "All females",
                                "relative_capacity": "Vectorial capacity"},
        label="What to cut", doc="The long-run result that the plan makes as small as it can.", **_PLAN)
    highest_coverage = share(
        0.8, label="Highest coverage within reach", doc="The most that nets, spray or larvicide can cover.", **_PLAN)
    highest_bait_rate = number(
        0.2, bounds=(0, 10), slider=(0, 0.6, 0.01), unit="per day", label="Highest feeding on bait",
        section="The plan", doc="The most that bait can achieve.",
        evidence="assumed", source="Between the first Mali trial and later ones")
    net_cost = _cost(
        2.5, phrase("Cost of nets"),
        phrase("The cost of a net for everyone, in any currency. Less costs less, in proportion."))
    spray_cost = _cost(
        6.0, phrase("Cost of spray"),
        phrase("The cost of spraying every house, in any currency. Less costs less, in proportion."))
    larvicide_cost = _cost(
        5.0, phrase("Cost of larvicide"),
        phrase("The cost of treating every pool, in any currency. Less costs less, in proportion."))
    bait_cost = _cost(
        15.0, phrase("Cost of bait"),
        phrase("The cost of enough bait for a feeding rate of {rate} a day, in any currency. "
               "Less costs less, in proportion.", rate=_FULL_BAIT_TEXT))
    # fmt: on

    outputs: ClassVar = {
        "left": Output("Share of the target left by the best mix", SHARE),
        "cost": Output("Cost of the best mix", "units"),
        "net_coverage": Output("People using a net", SHARE),
        "spray_coverage": Output("Houses sprayed", SHARE),
        "larvicide_coverage": Output("Pools treated", SHARE),
        "bait_feeding_rate": Output("Feeding on sugar bait", "per day"),
    }

    formulas: ClassVar = (
        Formula(
            phrase("cost = x_{{N}} nets + x_{{I}} spray + c larvicide + (s / {rate}) bait", rate=_FULL_BAIT_TEXT),
            "The cost of a mix.",
            "For nets, spray and larvicide, multiply the coverage by the cost of covering everything. For bait, twice "
            "the feeding rate costs twice as much. Then add the four costs.",
            about=("left", "cost"),
        ),
        *IntegratedControl.formulas,
    )

    _places_at_once: ClassVar = 1

    def outputs_for(self, p: Values) -> Mapping[str, Output]:
        return (
            {**self.outputs, "left": if_nothing_wore_out(self.outputs["left"])} if names_a_product(p) else self.outputs
        )

    def loops(self, name: str, wanted: Collection[str]) -> bool:
        return name != "budget"

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        biology = tuple((name, getattr(p, name)) for name in MosquitoPopulation.declarations())
        mixes, left = _every_mix(biology, p.target, p.highest_coverage, p.highest_bait_rate)
        cost = mixes @ _prices(p)
        order = np.lexsort((left, cost))
        improving = order[np.diff(np.minimum.accumulate(left[order]), prepend=np.inf) < 0]
        best = improving[np.searchsorted(cost[improving], p.budget * (1 + 1e-12), side="right") - 1]
        return {"left": left[best], "cost": cost[best]} | {
            name: mixes[best, i] for i, name in enumerate(MEASURES.values())
        }

    def cost_of(self, model: IntegratedControl) -> float:
        """Return what a model's measures would cost."""
        return float(_prices(self) @ [getattr(model, level) for level in MEASURES.values()])

    def best(self) -> IntegratedControl:
        """Return the model under the best mix."""
        plan, biology = self.simulate(), {name: getattr(self, name) for name in MosquitoPopulation.declarations()}
        best = IntegratedControl(**biology, **{level: float(plan[level]) for level in MEASURES.values()})
        best._origins = self._origins
        return best


def _prices(p: Any) -> Array:
    return np.array([p.net_cost, p.spray_cost, p.larvicide_cost, p.bait_cost / FULL_BAIT])


@functools.lru_cache(maxsize=8)
def _every_mix(biology: tuple[tuple[str, Any], ...], target: str, coverage: float, bait: float) -> tuple[Array, Array]:
    """Return each mix's four levels, and the share of the target that it leaves. Prices do not enter."""
    levels = [np.linspace(0, top, _LEVELS).round(10) for top in (coverage, coverage, coverage, bait)]
    output, axes = f"long_run_{target}", dict(zip(MEASURES.values(), levels, strict=True))
    left = IntegratedControl(**dict(biology)).sweep([output], **axes)[output].values.ravel()
    return np.stack(np.meshgrid(*levels, indexing="ij"), axis=-1).reshape(-1, 4), left / (left[0] or 1)
