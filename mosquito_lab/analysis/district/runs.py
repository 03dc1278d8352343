"""Run a district's plans through the integrated-control model, for all its species and draws at once."""

from collections.abc import Sequence

import numpy as np

from ...core.biodemography import Array, Numbers, vectorial_capacity
from ...core.model import Values
from ...models.integrated_control.campaign import Progress, periodic_start, run_campaign
from ...models.integrated_control.equations import feeding_cycle
from ...models.integrated_control.products import Curve, Round, protection
from ...models.integrated_control.seasons import YEAR
from ...models.species import integrated_control_values
from ..statistics.progress import part_of
from .district import District
from .inputs import Inputs
from .schedule import Schedule, day_of
from .settings import PRODUCTS, Plan, Tools

ESTIMATE, DRAWN = slice(0, 1), slice(1, None)
_FEWEST_BITES = 1e-6  # a night, for 1,000 females with no control. Today's tools may all but wipe out a species.


class Runs:
    """The year before the plans, under today's tools, from which every plan goes on.

    `rows` picks the estimate or the draws. Results are vectorial capacity, with a row for each of those and a column
    for each day. Only their ratios within a row have a meaning.
    """

    def __init__(self, district: District, inputs: Inputs, rows: slice, progress: Progress = lambda done: None) -> None:
        self._district, self._inputs, self._rows = district, inputs, rows
        vectors = inputs.vectors
        biology = [integrated_control_values(it.traits) for it in vectors]
        self._biology = {name: self._side_by_side([it[name] for it in biology]) for name in biology[0]}
        self._curves = {product: self._joined([it.curves[product] for it in vectors]) for product in PRODUCTS}
        self._kept_days = self._for_all(inputs.kept_days)
        self._earlier = inputs.earlier_rounds(self._curves, self._kept_days)

        p = self._values(district.today, YEAR - 1)
        start = periodic_start(p, progress=part_of(progress, 0, 2))
        nets, sprays = ([it._replace(day=it.day + YEAR) for it in rounds] for rounds in self._earlier)
        before = run_campaign(p, nets, sprays, start, part_of(progress, 1, 2))
        self._start = start._replace(state=before["last_state"])
        self._weights = self._species_weights(p, before["females"], (nets, sprays))

    def of(self, plan: Plan, years: int, progress: Progress = lambda done: None) -> Array:
        """Today's nets and spray stay, and go on ageing, until a round of the plan replaces them."""
        when = Schedule.of(plan, years)
        p = self._values(plan, years * YEAR - 1)
        p.larvicide_start_day, p.bait_start_day = day_of(when.larvicide or 0), day_of(when.bait or 0)
        nets = [Round(day_of(it), plan.net_coverage, self._curves[plan.net_type], self._kept_days) for it in when.nets]
        sprays = [Round(day_of(it), plan.spray_coverage, self._curves[plan.spray_product]) for it in when.sprays]
        run = run_campaign(p, [*self._earlier[0], *nets], [*self._earlier[1], *sprays], self._start, progress)
        return self._together(run["relative_capacity"])

    def _values(self, tools: Tools, last_day: int) -> Values:
        chosen = {
            "days": last_day,
            "larvicide_coverage": self._for_all(self._inputs.larvicide_coverage(tools.larvicide_coverage)),
            "bait_feeding_rate": tools.bait_feeding_rate * self._for_all(self._inputs.bait_factor),
        }
        return Values(**self._inputs.model._plain_values() | self._biology | chosen)

    def _species_weights(self, p: Values, females: Array, rounds: Sequence[Sequence[Round]]) -> Array:
        """Give each species enough females for its share of the bites under today's tools, and not without them."""
        days = list(range(0, YEAR, 5))
        bites_by_one = [
            feeding_cycle(p, *(protection(it, day, day) for it in rounds)).human_biting_rate for day in days
        ]
        bites = (females[:, days] * np.transpose(bites_by_one)).mean(axis=1)
        unhindered = p.human_blood_index / (p.host_search_days + p.resting_days)
        capacity_of_one = vectorial_capacity(1, unhindered, p.adult_death_rate, p.incubation_days)
        shares = self._side_by_side(list(self._district.species.values()))
        return shares * capacity_of_one / np.maximum(bites, _FEWEST_BITES)

    def _together(self, relative_capacity: Array) -> Array:
        weighted = self._weights[:, None] * relative_capacity
        return weighted.reshape(len(self._inputs.vectors), -1, weighted.shape[1]).sum(axis=0)

    def _side_by_side(self, by_species: Sequence[Numbers]) -> Array:
        """Put each species' chosen rows after those of the last, along the last axis."""
        whole = [np.broadcast_arrays(it, self._inputs.kept_days)[0] for it in by_species]
        return np.concatenate([it[..., self._rows] for it in whole], axis=-1)

    def _for_all(self, shared: Array) -> Array:
        return self._side_by_side([shared] * len(self._inputs.vectors))

    def _joined(self, curves: Sequence[Curve]) -> Curve:
        def curve(age: Numbers) -> tuple[Array, Array]:
            repelled, fed = zip(*(it(age) for it in curves), strict=True)
            return self._side_by_side(repelled), self._side_by_side(fed)

        return curve
