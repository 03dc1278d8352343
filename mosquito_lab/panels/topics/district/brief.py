"""The brief: two printed pages, with the result and its limits on the first."""

import datetime
from typing import Any

from ....analysis.district import basis, checks
from ....analysis.district.comparison import Comparison
from ....analysis.district.district import District, plan_name
from ....analysis.district.evidence import DRAWS, KINDS
from ....analysis.district.inputs import Inputs
from ....core.version import __version__
from ....models.species import CREDIT, find_species
from ....widgets.theme import close_all
from ...kit.tables import whole_table
from ...plots.drawing import picture
from ...rendering import render
from . import words
from .pictures import Transmission, calendar


def basis_table(district: District, inputs: Inputs) -> str:
    return render(
        "district_basis.html",
        species=[find_species(key).name for key in district.species],
        by_species=basis.of_species(district, inputs),
        tools=list(basis.of_tools(district, inputs)),
        chips={basis.YOURS: "published", basis.TYPICAL: "borrowed", basis.ASSUMED: "assumed"},
    )


def outcome(district: District, inputs: Inputs, found: Comparison) -> dict[str, Any]:
    """Return what both the page and the brief say of a comparison."""
    return {
        "conclusion": words.conclusion(found, district.years),
        "simulated": any(it.simulated for it in district.evidence.values()),
        "results": whole_table(words.results(district, found)),
        "to_measure": words.what_to_measure(found),
        "sentences": checks.warnings(district, inputs),
        "draws": DRAWS,
    }


def brief(district: District, inputs: Inputs, found: Comparison) -> str:
    curves = Transmission()
    curves.show(found)
    plot = picture(curves.chart)
    close_all(curves.chart.widget)
    return render(
        "district_brief.html",
        district=district,
        plans={
            plan_name(letter): words.described(plan, district.years) for letter, plan in district.every_plan.items()
        },
        plot=plot,
        calendar=calendar(district),
        basis=basis_table(district, inputs),
        kinds=KINDS,
        credit=CREDIT,
        version=__version__,
        today=datetime.date.today().isoformat(),
        **outcome(district, inputs, found),
    )
