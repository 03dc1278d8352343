"""Indoor and outdoor protection against malaria, after Killeen & Moore (2012)."""

from collections.abc import Collection, Iterator, Mapping
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.language import phrase, say
from ...core.model import Formula, Output, Preset, Values
from ...core.parameters import SHARE, choice, flag, integer, number, share
from ..species import SpeciesModel, coverage_gap_values
from . import equations

GROUPS = (phrase("neither"), phrase("indoor"), phrase("outdoor"), phrase("both"))

_PAPER = phrase("Killeen & Moore 2012, Malaria Journal 11:17, supplement S4")
_NET = phrase("The net scenario of {paper}", paper=_PAPER)
_REPELLENT = phrase("The repellent scenario of {paper}", paper=_PAPER)
_KILOMBERO = phrase("Killeen et al. 2013, Parasites & Vectors 6:172, Figure 1")
_GAMBIAE, _ARABIENSIS = {"cattle_attack_rate": 2.5e-5}, {"cattle_attack_rate": 1.9e-3}
_PER_YEAR = phrase("infectious bites per person per year")
_ROUNDING = 1e-12

_INDOOR = phrase("Indoor product (nets)")
_OUTDOOR = phrase("Outdoor product")
_VILLAGE = phrase("Village")
_BIOLOGY = phrase("Mosquito and parasite")
_METHOD = phrase("Method")


class CoverageGap(SpeciesModel):
    """Malaria transmission in a village where people use an indoor product, an outdoor one, both or neither.

    A hungry mosquito meets a host and turns away or attacks. An attack can kill her, before or after the
    meal. If it does not, she rests, lays and searches again. Products change those chances, and so the
    mosquito's lifespan and the entomological inoculation rate, ``EIR = Q beta E / N_h``.

    The village is well mixed and at steady state, with no seasons, ageing or resistance. Several
    parameters are assumed (see :meth:`parameter_table`), so compare scenarios rather than quote an EIR.

    References
    ----------
    Killeen GF, Moore SJ (2012). Malaria Journal 11:17, supplement S4.

    Examples
    --------
    >>> nets = CoverageGap(indoor_share=0.5, indoor_coverage=0.8)
    >>> round(float(nets.simulate().relative_exposure), 4)
    0.1545
    """

    insect: ClassVar = "Anopheles gambiae"
    decisions: ClassVar = ("indoor_coverage", "outdoor_coverage", "joint_coverage")

    # fmt: off
    indoor_share = share(
        0.9, label="Bites that happen indoors", symbol="π_{i}", section=_VILLAGE,
        doc="The share of an unprotected person's bites that happen indoors. For nets, the share that "
            "happens in bed is the better figure.",
        evidence="borrowed", source=phrase("An. gambiae in {paper}", paper=_KILOMBERO))
    people = number(
        1000, bounds=(1, 1e9), slider=(100, 5000, 50), unit="people", label="People", symbol="N_{h}",
        section=_VILLAGE, doc="People living in the village.", evidence="published", source=_PAPER)
    cattle = number(
        1000, bounds=(0, 1e9), slider=(0, 3000, 10), unit="cattle", label="Cattle", symbol="N_{c}",
        section=_VILLAGE, doc="Cattle in the village. They feed mosquitoes but do not catch human malaria.",
        evidence="published", source=_PAPER)
    baseline_emergence = number(
        2e7, bounds=(0, 1e15), slider=(1e6, 5e7, 1e6), unit="per year", label="Mosquitoes emerging",
        symbol="E_{0}", section=_VILLAGE, doc="Adult females that emerge each year when nobody is protected.",
        evidence="published", source=_PAPER)

    indoor_coverage = share(
        0.8, label="People using a net", symbol="C_{i}", section=_INDOOR,
        doc="The share of people who use the indoor product.", evidence="published", source=_PAPER)
    indoor_diversion = share(
        0.0, label="Net repels", symbol="d", section=_INDOOR,
        doc="The share of would-be attacks that the indoor product turns away unharmed.",
        evidence="published", source=_NET)
    indoor_kill_before_feeding = share(
        0.5, label="Net kills before the bite", symbol="k_{pre}", section=_INDOOR,
        doc="The share of attackers that the indoor product kills before they feed.",
        evidence="published", source=_NET)
    indoor_kill_after_feeding = share(
        0.0, label="Net kills after the bite", symbol="k_{post}", section=_INDOOR,
        doc="The share of attackers that feed and are then killed. It adds to the kill before the bite. This model "
            "understates how much better it is to kill before the bite.",
        evidence="published", source=_NET)

    outdoor_coverage = share(
        0.0, label="People using the outdoor product", symbol="C_{o}", section=_OUTDOOR,
        doc="The share of people who use the outdoor product, by default a repellent.",
        evidence="assumed", source="None until you choose some")
    outdoor_diversion = share(
        0.5, label="Outdoor product repels", symbol="d", section=_OUTDOOR,
        doc="The share of would-be attacks that the outdoor product turns away unharmed.",
        evidence="published", source=_REPELLENT)
    outdoor_kill_before_feeding = share(
        0.0, label="Outdoor product kills before the bite", symbol="k_{pre}", section=_OUTDOOR,
        doc="The share of attackers that the outdoor product kills before they feed.",
        evidence="published", source=_REPELLENT)
    outdoor_kill_after_feeding = share(
        0.0, label="Outdoor product kills after the bite", symbol="k_{post}", section=_OUTDOOR,
        doc="The share of attackers that feed and are then killed. It adds to the kill before the bite.",
        evidence="published", source=_REPELLENT)
    joint_coverage = share(
        None, unset="by chance", label="People using both", symbol="C_{both}", section=_OUTDOOR,
        doc="The share of people who use both products. Left empty, the two habits are independent.",
        evidence="published", source=_PAPER)
    repellent_indoors = flag(
        False, label="Outdoor product is used indoors too", section=_OUTDOOR,
        doc="Whether users of the outdoor product also use it indoors, where it keeps mosquitoes from nets.",
        evidence="published", source=_REPELLENT)

    human_attack_rate = number(
        1.2e-3, bounds=(1e-9, 1), slider=(2e-4, 5e-3, 1e-4), unit="per night", label="Attacks on one person",
        symbol="a_{h}", section=_BIOLOGY, doc="How often one searching mosquito attacks one given person.",
        evidence="borrowed",
        source=phrase("Derived from {paper} and Killeen et al. 2001, TRSTMH 95:469", paper=_KILOMBERO))
    cattle_attack_rate = number(
        2.5e-5, bounds=(0, 1), slider=(0, 3e-3, 2.5e-5), unit="per night", label="Attacks on one cow",
        symbol="a_{c}", section=_BIOLOGY,
        doc="How often one searching mosquito attacks one given cow. The two species differ only in this.",
        evidence="borrowed", source=phrase("An. gambiae in {paper}", paper=_KILOMBERO))
    attack_mortality = share(
        0.1, slider=(0, 0.5, 0.01), label="Deaths at an unprotected host", symbol="μ_{u}", section=_BIOLOGY,
        doc="The chance that attacking a cow or an unprotected person is fatal.",
        evidence="assumed", source="Close to the 0.95 × 0.95 survival in Swiss TPH's AnophelesModel")
    resting_survival = share(
        0.9, slider=(0.6, 0.99, 0.01), label="Daily survival at rest", symbol="P", section=_BIOLOGY,
        doc="The chance of living through one day of digesting blood.",
        evidence="assumed", source="A usual value, also the default of MalTransMod")
    searching_survival = share(
        0.85, slider=(0.6, 0.99, 0.01), label="Daily survival while searching", symbol="P_{ov}",
        section=_BIOLOGY, doc="The chance of living through one day of looking for a host or for water.",
        evidence="published", source=_PAPER)
    resting_days = number(
        2.0, bounds=(1, 30), slider=(1, 5, 0.1), unit="days", label="Rest after a meal", symbol="g",
        section=_BIOLOGY, doc="Days spent digesting blood and growing eggs.",
        evidence="assumed", source="Chosen so that about 60% of females survive a cycle")
    water_finding_rate = number(
        3.0, bounds=(1e-3, 1e3), slider=(0.5, 10, 0.1), unit="per day", label="Rate of finding water",
        symbol="A_{a0}", section=_BIOLOGY, doc="One over the days needed to find water, with no products in use.",
        evidence="assumed", source="No measurement was found")
    infection_probability = share(
        0.03, slider=(0.005, 0.2, 0.005), label="Meals on people that infect her", symbol="κ", section=_BIOLOGY,
        doc="The chance that one human blood meal infects the mosquito. It does not fall as malaria does.",
        evidence="borrowed", source="Swiss TPH, AnophelesModel data tables")
    incubation_days = integer(
        11, bounds=(0, 365), slider=(7, 25, 1), unit="days", label="Parasite incubation", symbol="n",
        section=_BIOLOGY, doc="Days from a mosquito's infection until her bite is infectious.",
        evidence="assumed", source="VCOM, malariasimulation and AnophelesModel all use 10 days")

    age_cutoff = flag(
        True, label="Stop counting bites at the last age", section=_METHOD,
        doc="On, lifetime sums stop at the last age, as in the paper. Off, they run for ever.",
        evidence="published", source=_PAPER)
    last_age_days = integer(
        40, bounds=(1, 3650), slider=(30, 120, 1), unit="days", label="Last age counted", section=_METHOD,
        doc="The age at which lifetime sums stop.", evidence="published", source=_PAPER)
    emergence_feedback = flag(
        True, label="Fewer meals mean fewer offspring", section=_METHOD,
        doc="On, emergence falls in step with lifetime bites. Off, it stays as it was without products.",
        evidence="published", source=phrase("{paper}, equation 46", paper=_PAPER))
    indoor_repellent_method = choice(
        "shortcut", options={"shortcut": "The paper's shortcut", "full": "Full listing"},
        label="How its indoor use is counted", section=_METHOD,
        doc="The shortcut blends the outdoor product into the net, so people without a net gain nothing "
            "indoors. The full listing protects them too.",
        evidence="published", source=_PAPER)
    # fmt: on

    presets: ClassVar = {
        "gambiae": Preset("*An. gambiae*", _GAMBIAE, _KILOMBERO, "borrowed"),
        "arabiensis": Preset("*An. arabiensis*", _ARABIENSIS, _KILOMBERO, "borrowed"),
        "kilombero-gambiae": Preset(
            "Kilombero *gambiae*",
            {"cattle": 140, "indoor_share": 0.9, "indoor_diversion": 0.2, "indoor_kill_before_feeding": 0.8} | _GAMBIAE,
            _KILOMBERO,
            "borrowed",
        ),
        "kilombero-arabiensis": Preset(
            "Kilombero *arabiensis*",
            {"cattle": 140, "indoor_share": 0.4, "indoor_diversion": 0.6, "indoor_kill_before_feeding": 0.6}
            | _ARABIENSIS,
            _KILOMBERO,
            "borrowed",
        ),
    }

    _from_traits = staticmethod(coverage_gap_values)
    _rests_on: ClassVar = {
        **dict.fromkeys(["human_attack_rate", "cattle_attack_rate"], ("human_blood_index", "borrowed")),
        **dict.fromkeys(["resting_survival", "searching_survival", "attack_mortality"], ("parous_rate", "assumed")),
        "indoor_share": ("in_bed_share", "borrowed"),
    }

    outputs: ClassVar = {
        "relative_exposure": Output("Transmission left", SHARE),
        "eir": Output("Entomological inoculation rate", _PER_YEAR),
        "baseline_eir": Output("Entomological inoculation rate with no products", _PER_YEAR),
        "fold_reduction": Output("Fold reduction in transmission", "times"),
        "community_protection": Output("Community protection, felt by non-users", SHARE),
        "human_blood_index": Output("Blood meals taken from people", SHARE),
        "relative_biting": Output("Bites on people left", SHARE),
        "covered_indoors": Output("Exposure indoors and covered", SHARE),
        "covered_outdoors": Output("Exposure outdoors and covered", SHARE),
        "coverage_gap": Output("Exposure that no product covers", SHARE),
        "attack_rate": Output("Attacks by a searching mosquito", "per day"),
        "meal_rate": Output("Blood meals by a searching mosquito", "per day"),
        "host_search_days": Output("Time to find a host", "days"),
        "water_search_days": Output("Time to find water", "days"),
        "cycle_days": Output("Length of a feeding cycle", "days"),
        "attack_survival": Output("Mosquitoes that survive an attack", SHARE),
        "cycle_survival": Output("Mosquitoes that survive a feeding cycle", SHARE),
        "lifetime_bites": Output("Bites in a mosquito's life", "bites"),
        "lifetime_infectious_bites": Output("Infectious bites in a mosquito's life", "bites"),
        "sporozoite_rate": Output("Bites that are infectious", SHARE),
        "emergence": Output("Mosquitoes emerging", "per year"),
        "eir_by_group": Output("Entomological inoculation rate of each group", _PER_YEAR, ("group",)),
        "relative_exposure_by_group": Output("Transmission left for each group", SHARE, ("group",)),
        "personal_protection": Output("Personal protection", SHARE, ("group",)),
        "relative_availability": Output("Attacks on a person, relative to a non-user", SHARE, ("group",)),
        "group_share": Output("People in each group", SHARE, ("group",)),
    }

    formulas: ClassVar = (
        Formula(
            "w_{in} = π_{i} C_{i};  w_{out} = (1 − π_{i}) C_{o};  w_{u} = 1 − w_{in} − w_{out}",
            "Exposure is covered indoors, covered outdoors or uncovered. Below, j is any of the three.",
            "Multiply the share of bites in each place by the share of people who are protected there. What remains"
            " is the gap.",
            about=("covered_indoors", "covered_outdoors", "coverage_gap"),
        ),
        Formula(
            "a_{j} = a_{h} (1 − d);  z_{j} = a_{j} (1 − μ_{u}) (1 − k_{pre})",
            "Attacks on one person, and the blood meals that come of them.",
            "A product turns some mosquitoes away. The others attack, and they get a meal unless they die first.",
            about=("relative_exposure_by_group", "personal_protection", "products"),
        ),
        Formula(
            "μ_{j} = μ_{u} + (k_{pre} + k_{post}) (1 − μ_{u})",
            "The chance that an attack is fatal.",
            "A mosquito can die in any attack. If she escapes that, the product can kill her before or after the bite.",
            about=("products",),
        ),
        Formula(
            "A = N_{h} Σ w_{j} a_{j} + N_{c} a_{c};  Z = N_{h} Σ w_{j} z_{j} + N_{c} a_{c} (1 − μ_{u})",
            "All attacks, and all blood meals, by one searching mosquito.",
            "Add up the attacks on all people and on all cattle. Do the same for the meals.",
            about=("attack_rate", "meal_rate", "human_blood_index"),
        ),
        Formula(
            "Q = N_{h} Σ w_{j} z_{j} / Z",
            "The share of blood meals taken from people.",
            "Divide the meals from people by the meals from people and cattle together.",
            about=("human_blood_index",),
        ),
        Formula(
            "P_{γ} = 1 − (N_{h} Σ w_{j} a_{j} μ_{j} + N_{c} a_{c} μ_{u}) / A",
            "The chance of surviving an attack.",
            "Divide the attacks that kill the mosquito by all attacks. She survives the rest.",
            about=("attack_survival", "products"),
        ),
        Formula(
            "η = 1 / A + Z_{0} / (A_{a0} Z);  f = g + η",
            "Days spent searching for a host and for water, and days per cycle. A subscript 0 means “with no "
            "products”.",
            "When hosts are harder to find, the search takes longer. One cycle is the search plus the rest after "
            "the meal.",
            about=("cycle_days", "host_search_days", "water_search_days"),
        ),
        Formula(
            "P_{f} = P^{g} P_{ov}^{η} P_{γ}",
            "The chance of surviving one cycle.",
            "To finish a cycle, she must survive the rest, the search and the attack. Multiply the three chances.",
            about=("cycle_survival", "products"),
        ),
        Formula(
            "S_{x} = 1 − (1 − κ Q / f)^{x − n}",
            "The chance of being infectious at age x; zero until x passes n.",
            "Each meal from a person can infect her. She can pass malaria on only after the parasite has had time "
            "to grow.",
            about=("sporozoite_rate", "lifetime_infectious_bites"),
        ),
        Formula(
            "b = Σ P_{f}^{x/f} / f;  β = Σ S_{x} P_{f}^{x/f} / f",
            "Bites, and infectious bites, in a life, summed over ages x from 1 to the last age.",
            "For each day of her life, multiply the chance that she is alive by her bites in a day. Then add up the"
            " days. For infectious bites, also multiply by the chance that she is infectious.",
            about=("lifetime_bites", "lifetime_infectious_bites", "eir"),
        ),
        Formula(
            "E = E_{0} b / b_{0};  EIR = Q β E / N_{h}",
            "Mosquitoes emerging, and infectious bites per person, in a year.",
            "Fewer meals give fewer eggs, and so fewer new mosquitoes. Multiply their number by the infectious "
            "bites that each gives to people. Then divide by the number of people.",
            about=("emergence", "eir", "baseline_eir"),
        ),
        Formula(
            "ψ = EIR / EIR_{0}",
            "Transmission left.",
            "Divide the infectious bites with protection by the infectious bites with no protection.",
            about=("relative_exposure", "relative_exposure_by_group"),
        ),
    )

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        return equations.solve(p, by_group=any(self.outputs[name].dims for name in wanted))

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"group": GROUPS}

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        for place in ("indoor", "outdoor"):
            before, after = f"{place}_kill_before_feeding", f"{place}_kill_after_feeding"
            yield (
                getattr(p, before) + getattr(p, after) > 1 + _ROUNDING,
                say(
                    "{before} and {after} together would kill more than all the attackers.", before=before, after=after
                ),
            )
        if p.joint_coverage is not None:
            names = {"both": "joint_coverage", "indoor": "indoor_coverage", "outdoor": "outdoor_coverage"}
            yield (
                p.joint_coverage > np.minimum(p.indoor_coverage, p.outdoor_coverage) + _ROUNDING,
                say("{both} cannot be more than {indoor} or {outdoor}.", **names),
            )
            yield (
                p.joint_coverage < p.indoor_coverage + p.outdoor_coverage - 1 - _ROUNDING,
                say("{both} is too low: {indoor} and {outdoor} must overlap by more than that.", **names),
            )
        if not p.age_cutoff:
            yield (
                (p.resting_survival == 1) & (p.searching_survival == 1) & (p.attack_mortality == 0),
                say(
                    "With {cutoff} off, mosquitoes must be able to die: lower {resting} or {searching}, "
                    "or raise {attack}.",
                    cutoff="age_cutoff",
                    resting="resting_survival",
                    searching="searching_survival",
                    attack="attack_mortality",
                ),
            )
