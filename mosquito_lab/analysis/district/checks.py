"""Where a district's files disagree with each other or with what was entered, and where the model is weakest."""

from collections.abc import Iterator

from ...core.language import say
from ...core.text import listing, percent
from ...data.cells.wording import quote
from ...models.integrated_control.seasons import MONTHS
from ...models.species import find_species
from .comparison import Comparison
from .district import TODAY, YEARS, District, Used, is_of, plan_name
from .evidence import HUTS, QUANTITIES, SURVEY, TESTS, WITH_PBO
from .inputs import Inputs
from .products import killed, library_curve
from .schedule import Schedule
from .settings import NETS, PRODUCTS, SPRAYS

# All of these are assumed.
_OFTEN = 0.1  # of the draws
_SHARES_APART = 0.25
_KILLING_APART, _KILLING_GAP = 2.5, 0.1  # times, and as a share
_FILES_APART = 0.15
_RESTS_OUTDOORS = 0.5
_FAR_MORE = 3  # times today's


def warnings(district: District, inputs: Inputs, found: Comparison | None = None) -> list[str]:
    checks = (
        *([_of_result(district, found)] if found else []),
        *(_unused(district), _borrowed(district), _of_survey(district, inputs), _of_trial(district, inputs)),
        *(_of_products(district), _of_plans(district)),
    )
    return list(dict.fromkeys(sentence for check in checks for sentence in check))


def _of_result(district: District, found: Comparison) -> Iterator[str]:
    first, today = district.every_plan[found.ranking[0]], district.today
    if first.larvicide_coverage > today.larvicide_coverage or first.bait_feeding_rate > today.bait_feeding_rate:
        yield say(
            "{plan} leads with larvicide or bait. Their effects are assumed, and have far less evidence than those of "
            "nets and sprays. They may be much smaller in the field.",
            plan=plan_name(found.ranking[0]),
        )
    if worse := [plan_name(letter) for letter, left in found.left.items() if left > _FAR_MORE]:
        yield say(
            "Do not rely on the size of the result for {plans}. The model takes today's tools to stop nearly all "
            "transmission, so a weaker plan looks many times worse. Cases would rise far less.",
            plans=listing(worse),
        )


def _of_plans(district: District) -> Iterator[str]:
    if same := [plan_name(letter) for letter, differences in district.differences().items() if not differences]:
        yield say("These are the same as today's plan: {plans}.", plans=listing(same))
    nets = {letter: Schedule.of(it, district.years).nets for letter, it in district.every_plan.items()}
    late = [letter for letter, it in nets.items() if it and it[-1] >= (district.years - 1) * MONTHS + MONTHS / 2]
    if set(late) - {TODAY} and district.years == min(YEARS):
        yield say(
            "A round of nets comes near the end, so its cost counts but little of its effect. Compare over 6 years."
        )
    if any(district.cost_of(it) is None for it in district.every_plan.values()):
        declared = district.prices.declarations()
        yield say(
            "Some costs are missing, because these prices have not been entered in {currency}: {prices}.",
            currency=district.currency,
            prices=listing(quote(say(declared[it].label)) for it in district.starting_prices()),
        )


def _in_use(district: District, kind: str) -> dict[str, Used]:
    return {target: it for target in district.targets(kind) if (it := district.used(kind, target))}


def _unused(district: District) -> Iterator[str]:
    for kind, evidence in district.evidence.items():
        used, file, groups = _in_use(district, kind), quote(evidence.file), evidence.groups.values()
        if not used and kind != HUTS and not any(is_of(it, key) for it in groups for key in district.place.shares):
            yield say(
                "{file} is not used. It is of {theirs}, and your district has {ours}. Add that species, or choose a "
                "part of the file to use.",
                file=file,
                theirs=listing(map(quote, dict.fromkeys(name for it in groups for name in it.species)), 3),
                ours=listing(find_species(it).name for it in district.place.shares),
            )
        elif not used:
            yield say("{file} is not used, because no part of it has been chosen.", file=file)
        elif kind != HUTS:
            for key in (it for it in district.species if it not in {*used, *district.choices.get(kind, ())}):
                if any(it.species and is_of(it, key) for it in groups):
                    species = find_species(key).name
                    yield say(
                        "{file} has several groups of {species}, and none has been chosen.", file=file, species=species
                    )


def _borrowed(district: District) -> Iterator[str]:
    """Name whatever stands for something that it is not."""
    for kind, evidence in district.evidence.items():
        for target, used in _in_use(district, kind).items():
            places = {"file": quote(evidence.file), "theirs": listing(map(quote, used.group.species), 3)}
            name = say(PRODUCTS[target]) if kind == HUTS else find_species(target).name
            if not any(is_of(used.group, key) for key in (district.species if kind == HUTS else [target])):
                yield say("{name}: its values come from {theirs} in {file}.", name=name, **places)
            if used.group.washed:
                yield say(
                    "{name}: the arm {arm} is of washed nets, but it is used as a new net.",
                    name=name,
                    arm=quote(used.name),
                )
            if used.group.pooled and target not in district.choices.get(kind, ()):
                yield say(
                    "The mean of the tests in {file} is used. If some are from other places or years, choose your "
                    "own test.",
                    file=places["file"],
                )


def _of_survey(district: District, inputs: Inputs) -> Iterator[str]:
    bites = {}
    for vector in inputs.vectors:
        if not (used := district.used(SURVEY, vector.key)):
            continue
        places = {"file": quote(used.evidence.file), "species": find_species(vector.key).name}
        if used.group.bites and used.group.species:
            bites[vector.key] = used.group.bites
        if vector.impossible[0]:
            yield say(
                "{file} does not agree with the tools in use now. It found that {found} of {species} had laid eggs, "
                "but in the model those tools allow at most {most}. They may be used less than you entered, or the "
                "model may overrate them. The highest survival that the model allows is used.",
                found=percent(used.group.shares["parous_rate"][0], 2),
                most=percent(vector.most_parous, 2),
                **places,
            )
        elif vector.survival_at_limit:
            yield say(
                "{file} found very few {species} that had laid eggs. The lowest survival that the model allows "
                "is used.",
                **places,
            )
        elif vector.impossible.mean() > _OFTEN:
            yield say(
                "In {file}, the share of {species} that had laid eggs is near the most that today's tools allow. The "
                "model may overrate those tools.",
                **places,
            )
    entered = sum(district.species[key] for key in bites)
    for key, rate in bites.items():
        found, share = rate / sum(bites.values()), district.species[key] / entered
        if found - share > _SHARES_APART:
            yield say(
                "{file} does not agree with your shares of the bites. Among the species that it covers, {species} "
                "gives {found} of the bites there, and {share} by your figures. Your figures are used.",
                file=quote(district.evidence[SURVEY].file),
                species=find_species(key).name,
                found=percent(found, 2),
                share=percent(share, 2),
            )


def _of_trial(district: District, inputs: Inputs) -> Iterator[str]:
    in_plans = district.products()
    tested = {product: used for product in in_plans if (used := district.used(HUTS, product))}
    for family in (NETS, SPRAYS):
        if tested.keys() & family and (others := [it for it in in_plans if it in family and it not in tested]):
            yield say(
                "Some products come from your hut trial, but others do not: {products}. Products from different "
                "trials may differ only because the trials did.",
                products=listing(say(PRODUCTS[it]) for it in others),
            )
    vector, tests = inputs.vectors[0], district.used(TESTS, inputs.vectors[0].key)
    if tests and (trial := tested.get("pyrethroid")):
        found = float(killed(vector.curves["pyrethroid"], 0)[0])
        expected = float(killed(library_curve("pyrethroid", vector.resistance[0]), 0))
        if max(found, expected) > _KILLING_APART * min(found, expected) and abs(found - expected) > _KILLING_GAP:
            yield say(
                "{trial} and {tests} do not agree. In the huts, a new pyrethroid net killed {found} of the mosquitoes "
                "that came. At the resistance in the tests, we expect {expected}. The hut trial is used for this net.",
                trial=quote(trial.evidence.file),
                tests=quote(tests.evidence.file),
                found=percent(found, 2),
                expected=percent(expected, 2),
            )


def _of_products(district: District) -> Iterator[str]:
    sprays = [it for it in district.products() if it in SPRAYS and not district.used(HUTS, it)]
    species = [find_species(key) for key in district.species]
    if sprays and (outdoors := [it.name for it in species if it.findings["endophily"].value < _RESTS_OUTDOORS]):
        yield say(
            "The results make spraying look too good. The spray's effect was measured on African mosquitoes that rest "
            "indoors, and {species} may rest mostly outdoors.",
            species=listing(outdoors),
        )
    resisted = district.evidence[TESTS].resisted if TESTS in district.evidence else {}
    for insecticide, mortality in resisted.items():
        if any(insecticide.startswith(it) for it in sprays):
            yield say(
                "The results make spraying look too good. In {file}, {insecticide} killed only {share} in one test, "
                "but the model takes every mosquito to be susceptible to it.",
                file=quote(district.evidence[TESTS].file),
                insecticide=insecticide,
                share=percent(mortality, 2),
            )
    if WITH_PBO in resisted and "pbo" in district.products() and not district.used(HUTS, "pbo"):
        yield say(
            "The results may make PBO nets look too good. In {file}, a pyrethroid with PBO killed only {share} in one "
            "test. The model cannot use that test.",
            file=quote(district.evidence[TESTS].file),
            share=percent(resisted[WITH_PBO], 2),
        )


def replacement(before: District, after: District, kind: str) -> str:
    """Say that one file has taken the place of another, and where their values differ."""
    files = {"new": quote(after.evidence[kind].file), "old": quote(before.evidence[kind].file)}
    said = [say("{new} has replaced {old}. Only one file of each kind is used.", **files)]
    olds, news = _in_use(before, kind), _in_use(after, kind)
    for target in (it for it in news if it in olds):
        old, new = olds[target].group.shares, news[target].group.shares
        for quantity in (it for it in new if it in old):
            if abs(new[quantity][0] - old[quantity][0]) > _FILES_APART:
                said.append(
                    say(
                        "The two files do not agree. {label}: {old} in the first, and {new} in the second.",
                        label=say(QUANTITIES[kind][quantity]),
                        old=percent(old[quantity][0], 2),
                        new=percent(new[quantity][0], 2),
                    )
                )
    return " ".join(dict.fromkeys(said))
