"""The equations of :class:`IntegratedControl` as a page shows them, each also in words."""

from ...core.model import Formula

_ATTEMPT = ("attempt_fate",)
_COUNTS = ("long_run_females", "long_run_old_females")

# fmt: off
formulas = (
    Formula(
        "z = Q_{0} [(θ_{I} − θ_{B}) x_{I} r_{I} + θ_{B} (1 − (1 − x_{I} r_{I}) (1 − x_{N} r_{N}))]",
        "The chance that one attempt to feed is repelled.",
        "Spray can turn a female away when she comes to a person indoors. A net can do so only if the person is in "
        "bed.",
        about=_ATTEMPT),
    Formula(
        "w = 1 − Q_{0} [(θ_{I} − θ_{B}) (1 − I) + θ_{B} (1 − I N)];  I = 1 − x_{I} (1 − s_{I});  "
        "N = 1 − x_{N} (1 − s_{N})",
        "The chance that it succeeds. The rest are killed.",
        "She feeds if she chooses an animal or a person outdoors. Indoors, she must get past any spray and any net.",
        about=_ATTEMPT),
    Formula(
        "δ = 1 / (τ_{1} / (1 − z) + τ_{2});  p = w e^{−μ (τ₁ + τ₂)} / (1 − z e^{−μ τ₁})",
        "Cycles per day, and the chance of surviving one. Here μ is the natural death rate.",
        "A female that is turned away must search again. So her feeding cycle is longer, and she has more chances "
        "to die.",
        about=_COUNTS),
    Formula(
        "μ_{c} = −δ ln p;  β_{c} = ε μ_{c} p / (1 − p)",
        "Deaths and eggs per female per day under control. ε, the eggs in a batch, gives β with no control.",
        "When fewer females survive a feeding cycle, more die each day, and fewer eggs are laid.",
        about=("egg_rate", *_COUNTS)),
    Formula(
        "E′ = f β_{c} A − ν μ_{E} (1 + (E + L) / (f K)) E − E / d_{E}",
        "Early larvae in a share f of the pools, with A females in all. In untreated pools ν is 1.",
        "Eggs become early larvae, which grow or die. They die faster in a crowded pool, and much faster in a "
        "treated pool.",
        about=("long_run_early_larvae",)),
    Formula(
        "L′ = E / d_{E} − ν μ_{L} (1 + γ (E + L) / (f K)) L − L / d_{L};  P′ = L / d_{L} − ν μ_{P} P − P / d_{P}",
        "Late larvae and pupae. Half of the pupae that mature become females with no completed cycle.",
        "Crowding harms late larvae most. Those that survive become pupae, and then adults.",
        about=("long_run_pupae",)),
    Formula(
        "U_{i}′ = δ U_{i−1} − (μ_{c} + s_{i} + δ) U_{i};  "
        "M_{i}′ = δ M_{i−1} + s_{i} U_{i} − (μ_{A} + μ_{c} − μ + δ) M_{i}",
        "Unpoisoned and poisoned females with i cycles. They feed on bait at s, or m s from three cycles on.",
        "A female completes another cycle, dies, or feeds on bait. After she feeds on bait, she soon dies.",
        about=("long_run_old_females", "long_run_females_by_age")),
    Formula(
        "C = A a^{2} e^{−g n} / g",
        "Vectorial capacity, our addition: a is a female's daily bites on people, and g the mean death rate.",
        "Multiply the females, their daily bites on people, and their chance of surviving the parasite's wait. "
        "Then multiply by the bites on people that each survivor still gives.",
        about=("long_run_relative_capacity", "relative_capacity", "left")),
    Formula(
        "x_{N}(t) = x_{N} e^{−20 u / (1 − u)};  u = (t / T)^{2} ln 2 / (20 + ln 2)",
        "Nets in use t days after a round, if half are lost in T days. None is left once u reaches 1.",
        "Few nets are lost in the first months. After that, they are lost faster.",
        about=("net_use",)),
    Formula(
        "r_{N} = 0.24 + (r_{0} − 0.24) v;  s_{N} = 1 − r_{N} − d_{0} v;  v = 2^{−t / h}",
        "A named type of net. Its type and the resistance set the shares repelled and killed when it is new, and its "
        "half-life h.",
        "The effect of the insecticide halves again and again as the net gets older. A net with no insecticide left "
        "still turns some mosquitoes away.",
        about=("net_use",)),
    Formula(
        "y = k (1 − j);  r_{I} = (1 − y) (1 − l (1 − j) / (1 − 0.699 y));  s_{I} = (1 − r_{I}) y",
        "A named spray. The shares killed (l), fed (k) and deterred (j) in a hut are logistic curves of its age.",
        "As a spray gets older, it kills fewer females, and more of them feed. Each product weakens at its own speed.",
        about=("spray_product",)),
    Formula(
        "K(t) = K R(t)",
        "Habitat follows the rain. R joins the middles of the months, and its mean is 1.",
        "A month with twice the rain has room for twice as many larvae.",
        about=("habitat",)),
    Formula(
        "P = 1 − (1 + ψ ((1 − P_{0})^{−4.2} − 1))^{−1/4.2}",
        "Children with parasites when a share ψ of transmission is left, if some people are bitten more than others. "
        "The curve for immunity is read from a table.",
        "Where infectious bites are common, many children are infected again and again. Removing some of the bites "
        "then frees few children from parasites.",
        about=("settled_prevalence",)),
)
# fmt: on
