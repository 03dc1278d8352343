"""How soon a district's plans are redrawn, beside one plain run of the model in the same process."""

import time
from dataclasses import replace

import mosquito_lab as ml
from mosquito_lab.analysis.district.district import District
from mosquito_lab.analysis.district.evidence import DRAWS
from mosquito_lab.analysis.district.settings import Place, Today

from .measure import seconds

USUAL = Today().carried_on()
PLANS = {
    "A": USUAL.replace(net_type="pyrrole"),
    "B": USUAL.replace(net_type="pbo", net_interval_months=24),
    "C": USUAL.replace(spray_product="bendiocarb", spray_month="6"),
    "D": USUAL.replace(larvicide_coverage=0.3, bait_feeding_rate=0.03),
}
THREE = Place(first_share=0.5, second_species="funestus", second_share=0.3, third_species="arabiensis", third_share=0.2)


def measure(place, years):
    lesson = ml.Lesson("district")
    lesson.panel("my-district")
    panel = lesson._panels["my-district"]
    panel.show(replace(District(), place=place, plans=PLANS, years=years))
    coverages = iter(range(40, 100, 5))
    change = seconds(lambda: panel.plan.edit("net_coverage", next(coverages)), 5)
    start = time.perf_counter()
    panel.job.act("run")
    bands = time.perf_counter() - start
    one = ml.IntegratedControl(net_type="pbo", net_coverage=0.7, monthly_rain=place.rain, days=365 * years)
    singly = seconds(one.simulate) * DRAWS * (1 + len(PLANS)) * len(place.shares)
    print(
        f"{len(place.shares)} species, {years} years: a change to a plan {change:.2f} s (goal 0.5); today's plan and "
        f"four more, {DRAWS} draws, {bands:.1f} s (goal 15), which is {singly / bands:.0f} times faster than one by one"
    )


if __name__ == "__main__":
    for case in ((Place(), 3), (THREE, 3), (THREE, 6)):
        measure(*case)
