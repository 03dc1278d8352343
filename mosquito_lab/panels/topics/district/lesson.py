"""My district: the place, its evidence, the plans, their comparison and the brief."""

import asyncio
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets

from ....analysis.district.comparer import Comparer
from ....analysis.district.comparison import Comparison
from ....analysis.district.district import DOLLARS, LETTERS, YEARS, District, plan_name
from ....analysis.district.evidence import TESTS
from ....analysis.district.settings import Plan
from ....analysis.district.stored import MOST_LETTERS, reopened, stored
from ....core.language import say, say_count
from ....course.outline import Stage
from ....course.work import Work
from ....models import IntegratedControl
from ....widgets.background import Background
from ....widgets.controls import Controls
from ....widgets.html import Action, Html
from ....widgets.problems import explain
from ....widgets.theme import Theme, box
from ...kit.folds import Folds
from ...kit.panel import Panel
from ...rendering import render
from . import forms, words
from .brief import basis_table, brief, outcome
from .files import Files
from .pictures import STYLES, Transmission, calendar

_PAUSE_SECONDS = 0.8  # after the last change, so that the draws do not slow a slider that is being dragged


class DistrictStyle(Theme):
    _css = str(render("district.css") + render("district_page.css"))


class MyDistrict(Panel):
    """Whatever is entered is kept, even while it does not add up. Results are shown only for what is on the screen."""

    def __init__(self, stage: Stage, _work: Work) -> None:
        super().__init__()
        self.district = start = District()
        self.found: Comparison | None = None
        self._comparer: Comparer | None = None
        self._letter = LETTERS[0]
        self._own = start.differences()  # what was set in each plan, and so does not follow today's tools
        self._waiting: asyncio.TimerHandle | None = None
        self._background = Background(self._draw_job, self._finished, self._failed)
        self.mosquitoes = Controls(start.place, forms.MOSQUITOES, self._edit_place)
        self.rains = Controls(start.place, forms.RAINS, self._edit_place)
        self.today = Controls(start.today, forms.TODAY, self._edit_today)
        self.plan = Controls(Plan(), forms.PLAN, self._edit_plan)
        self.prices = Controls(start.prices, list(start.prices.declarations()), self._edit_prices, sections=True)
        self.files, self.curves = Files(lambda: self.district, self.show), Transmission()
        self.tabs = Html(open=self._open_plan, add=self._add_plan, remove=self._remove_plan, years=self._set_years)
        self.job = Html(run=lambda _action: self._run_draws(), cancel=self._cancel).add_class("ml-job")
        self.currency = Html(currency=self._set_currency).add_class("ml-currency")
        self.sending = Html(rename=self._rename, brief=self._download).add_class("ml-sending")
        self.problems, self.basis, self.calendar, self.glance, self.outcome = (Html() for _ in range(5))
        self.folds = Folds(self._tables, _method, None)
        self.widget = box(f"ml-district ml-panel-{stage.name}", DistrictStyle(), *self._steps())
        self.show(start)

    def _steps(self) -> list[ipywidgets.Widget]:
        def step(number: int, *children: ipywidgets.Widget) -> ipywidgets.Widget:
            return box("ml-panel ml-step", Html(render("district_step.html", step=number)), *children)

        def titled(title: str, controls: Controls) -> ipywidgets.Widget:
            return box("ml-stack", Html(render("district_step.html", step=0, title=title)), controls)

        place = box(
            "ml-three",
            titled(say("The mosquitoes"), self.mosquitoes),
            titled(say("The tools in use now"), self.today),
            titled(say("The rains, and the loss of nets"), self.rains),
        )
        stage = box("ml-stage", self.curves.chart.widget, self.glance, self.calendar)
        plans = box("ml-grid", stage, box("ml-side", self.tabs, self.plan, self.currency, self.prices))
        return [
            step(1, place, self.problems),
            step(2, self.files.widget, self.basis.add_class("ml-padded")),
            step(3, plans),
            step(4, box("ml-padded", self.job, self.outcome), self.folds.widget),
            step(5, self.sending.add_class("ml-padded")),
        ]

    def state(self) -> dict[str, Any]:
        return {} if (now := stored(self.district)) == stored(District()) else now

    def restore(self, state: Mapping[str, Any]) -> None:
        if state != self.state():
            self.show(reopened(state) if state else District())
            self._own = self.district.differences()
            self.files.forget()

    def show(self, district: District) -> None:
        """Move to another district. If its runs fail, nothing changes."""
        self._stop_draws()
        comparer = found = None
        if not any(district.problems()):
            comparer = self._comparer if self._comparer and self._comparer.serves(district) else Comparer(district)
            found = comparer.at_once(district)
        self.district, self._comparer, self.found = district, comparer, found
        self._letter = self._letter if self._letter in district.plans else min(district.plans, default="")
        self._draw_entries()
        self._draw_results()
        self.changed()
        if found and not found.draws:
            self._run_draws_soon()

    # What is entered

    def _edit_today(self, name: str, value: Any) -> None:
        self.show(self.district.with_today(self.district.today.replace(**{name: value}), self._own))

    def _edit_prices(self, name: str, value: Any) -> None:
        self.show(replace(self.district, prices=self.district.prices.replace(**{name: value})))

    def _edit_place(self, name: str, value: Any) -> None:
        self.show(replace(self.district, place=forms.with_species_changed(self.district.place, name, value)))

    def _edit_plan(self, name: str, value: Any) -> None:
        plans = self.district.plans
        self.show(replace(self.district, plans={**plans, self._letter: plans[self._letter].replace(**{name: value})}))
        self._own[self._letter].add(name)

    def _open_plan(self, action: Action) -> None:
        self._letter = action.value if action.value in self.district.plans else self._letter
        self._draw_entries()

    def _add_plan(self, _action: Action) -> None:
        if free := [it for it in LETTERS if it not in self.district.plans]:
            self._letter, self._own[free[0]] = free[0], set()
            self.show(replace(self.district, plans={**self.district.plans, free[0]: self.district.today.carried_on()}))

    def _remove_plan(self, action: Action) -> None:
        self.show(replace(self.district, plans={k: it for k, it in self.district.plans.items() if k != action.value}))

    def _set_years(self, action: Action) -> None:
        self.show(replace(self.district, years={str(it): it for it in YEARS}[action.value]))

    def _rename(self, action: Action) -> None:
        if (name := action.fields["name"].strip()[:MOST_LETTERS]) != self.district.name:
            self.show(replace(self.district, name=name))

    def _set_currency(self, action: Action) -> None:
        self.show(replace(self.district, currency=action.value.strip()[:MOST_LETTERS] or DOLLARS))

    def _download(self, action: Action) -> None:
        self._rename(action)
        if problem := next(self.district.problems(), None):
            raise ValueError(problem)
        if not self.district.plans:
            raise ValueError(say("Add a plan, to compare it with today's."))
        if not (self._comparer and self.found and self.found.draws):
            raise ValueError(
                say("The brief needs the ranges. Work them out in step 4, and try again when they are ready.")
            )
        name = re.sub(r"\W+", "-", self.district.name).strip("-") or "district"
        self.sending.download(f"{name}-brief.html", brief(self.district, self._comparer.inputs, self.found).encode())

    # The draws

    def _run_draws_soon(self) -> None:
        """In a script there is no event loop, and the draws wait for their button."""
        try:
            self._waiting = asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self._run_draws)
        except RuntimeError:
            return
        self._draw_job()

    def _run_draws(self) -> None:
        self._stop_draws()
        if self._comparer:
            self._background.start(partial(self._comparer.with_draws, self.district))
        self._draw_job()

    def _stop_draws(self) -> None:
        if self._waiting:
            self._waiting.cancel()
        self._waiting = None
        self._background.cancel()

    def _cancel(self, _action: Action) -> None:
        self._stop_draws()
        self._draw_job(message=say("It was cancelled."))

    def _finished(self, found: Comparison) -> None:
        self.found = found
        self._draw_results()

    def _failed(self, error: Exception) -> None:
        self._draw_job(message=explain(error))

    # What is shown

    def _draw_entries(self) -> None:
        district = self.district
        tested = all(district.used(TESTS, key) for key in district.place.shares)
        for controls in (self.mosquitoes, self.rains):
            controls.show(district.place, forms.idle_in_place(district.place, tested))
        self.today.show(district.today, forms.idle_in_tools(district.today))
        plan = district.plans.get(self._letter)
        self.plan.show(plan or Plan(), forms.idle_in_tools(plan) if plan else forms.PLAN)
        self.prices.show(district.prices)
        self.files.draw()
        self.problems.html = render("district_problems.html", problems=list(district.problems()))
        self.tabs.html = render(
            "district_tabs.html",
            plans={letter: (plan_name(letter), STYLES[letter][0]) for letter in sorted(district.plans)},
            chosen=self._letter,
            can_add=len(district.plans) < len(LETTERS),
            years={str(it): say_count("{count} year", "{count} years", it) for it in YEARS},
            district=district,
        )
        self.currency.html = render("district_currency.html", district=district)
        self.calendar.html = calendar(district)
        self.sending.html = render("district_sending.html", district=district, most_letters=MOST_LETTERS)

    def _draw_results(self) -> None:
        district, found = self.district, self.found
        self.curves.show(found)
        if found and self._comparer:
            inputs = self._comparer.inputs
            self.basis.html = basis_table(district, inputs)
            self.outcome.html = render("district_outcome.html", **outcome(district, inputs, found))
            self.glance.html = render("district_glance.html", left=words.at_a_glance(found))
        else:
            self.basis.html = self.glance.html = self.outcome.html = self.problems.html
        self._draw_job()
        self.folds.refresh()

    def _draw_job(self, done: float = 0.0, message: str = "") -> None:
        running = self._background.running or self._waiting
        job = {"button": say("Work out the ranges"), "state": "running" if running else "ready"}
        needed = self.found and not self.found.draws
        self.job.html = render("job.html", done=done, message=message, **job) if needed else ""

    def _tables(self) -> dict[str, Any]:
        if not self.found:
            return {}
        chart = self.curves.chart
        return {say("The plans"): words.results(self.district, self.found), chart.title: chart}


def _method() -> str:
    return render("district_method.html") + render("equations.html", formulas=IntegratedControl.formulas, parameters=[])


PANELS = {"my-district": MyDistrict}
