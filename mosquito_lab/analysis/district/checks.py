"""Where a district's files disagree with each other or with what was entered, and where the model is weakest."""

from collections.abc import Iterator

from ...core.language import say
from ...core.text import listing, percent
from ...data.cells.wording import quote
from ...models.species import find_species
from .district import DOLLARS, District, is_of
from .evidence import BITING, HUTS, SURVEY, TESTS
from .inputs import Inputs
from .products import killed, library_curve
from .settings import NETS, PRODUCTS, SPRAYS

# All four are assumed.
_OFTEN = 0.1  # of the draws
_SHARES_APART = 0.25
_KILLING_APART = 2.5  # times
_RESTS_OUTDOORS = 0.5


def warnings(district: District, inputs: Inputs) -> list[str]:
    checks = (
        *(_unused(district), _of_survey(district, inputs), _of_trial(district, inputs)),
        *(_of_sprays(district), _of_prices(district)),
    )
    return list(dict.fromkeys(sentence for check in checks for sentence in check))


def _unused(district: District) -> Iterator[str]:
    for kind, evidence in district.evidence.items():
        used = {target: it for target in district.targets(kind) if (it := district.used(kind, target))}
        places = {"file": quote(evidence.file)}
        named = list(dict.fromkeys(name for it in evidence.groups.values() for name in it.species))
        ours = any(is_of(it, key) for it in evidence.groups.values() for key in district.place.shares)
        if not used and kind != HUTS and not ours:
            yield say(
                "{file} is not used. It is of {theirs}, and your district has {ours}. Add that species in step 1, or "
                "choose a group in step 2.",
                theirs=listing(map(quote, named), 3),
                ours=listing(find_species(it).name for it in district.place.shares),
                **places,
            )
        elif not used:
            yield say("{file} is not used yet. In step 2, choose the part of it to use.", **places)
        elif kind != HUTS:
            for key in (it for it in district.species if it not in {*used, *district.choices.get(kind, ())}):
                if any(it.species and is_of(it, key) for it in evidence.groups.values()):
                    yield say(
                        "{file} has several groups of {species}. In step 2, choose the one to use.",
                        species=find_species(key).name,
                        **places,
                    )
        for target, it in used.items():
            if kind in (BITING, SURVEY, TESTS) and not is_of(it.group, target):
                theirs, species = listing(map(quote, it.group.species), 3), find_species(target).name
                yield say(
                    "The values for {species} come from {theirs} in {file}.", species=species, theirs=theirs, **places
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
                "but those tools would allow at most {most}. They may be used less, or kill less, than you entered. "
                "Until this is settled, the typical survival is used.",
                found=percent(used.group.shares["parous_rate"][0], 2),
                most=percent(vector.most_parous, 2),
                **places,
            )
        elif vector.impossible.mean() > _OFTEN:
            yield say(
                "{file} found nearly as many old {species} as today's tools allow. Those tools may be weaker than you "
                "entered.",
                **places,
            )
    entered = sum(district.species[key] for key in bites)
    for key, rate in bites.items():
        found, share = rate / sum(bites.values()), district.species[key] / entered
        if found - share > _SHARES_APART:
            yield say(
                "{file} does not agree with step 1. There {species} gives {found} of the bites of the species that it "
                "covers, but you entered {share}. Your own figure is used.",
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
        if max(found, expected) > _KILLING_APART * min(found, expected) and abs(found - expected) > _OFTEN:
            yield say(
                "{trial} and {tests} do not agree. In the huts, a new pyrethroid net killed {found} of the mosquitoes "
                "that came. At the resistance in the tests, we expect {expected}. The hut trial is used for this net.",
                trial=quote(trial.evidence.file),
                tests=quote(tests.evidence.file),
                found=percent(found, 2),
                expected=percent(expected, 2),
            )


def _of_sprays(district: District) -> Iterator[str]:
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


def _of_prices(district: District) -> Iterator[str]:
    if district.currency != DOLLARS and (starting := district.starting_prices()):
        declared = district.prices.declarations()
        yield say(
            "The costs may be wrong. These prices are still our starting values in US dollars: {prices}. Enter yours "
            "in step 3.",
            prices=listing(quote(say(declared[it].label)) for it in starting),
        )
