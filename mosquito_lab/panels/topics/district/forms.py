"""Controls that show only the settings that matter at present."""

from typing import Any

from ....analysis.district.settings import NONE, OWN, SLOTS, Place, Tools

MOSQUITOES = (*(f"{slot}_{part}" for slot in SLOTS for part in ("species", "share")), "resistance")
RAINS = ("rains", "monthly_rain", "net_kept_days")
TODAY = (
    *("net_type", "net_coverage", "net_age_months", "spray_product", "spray_coverage", "spray_month"),
    *("larvicide_coverage", "bait_feeding_rate"),
)
PLAN = (
    *("net_type", "net_coverage", "net_year", "net_month", "net_interval_months"),
    *("spray_product", "spray_coverage", "spray_month", "spray_interval"),
    *("larvicide_coverage", "larvicide_month", "bait_feeding_rate", "bait_month"),
)


def idle_in_place(place: Place, tested: bool) -> list[str]:
    """`tested` says that every species has its resistance from a file."""
    idle = {
        "first_share": len(place.shares) == 1 and place.first_share == 1,
        "second_share": place.second_species == NONE,
        "third_species": place.second_species == place.third_species == NONE,
        "third_share": place.third_species == NONE,
        "monthly_rain": place.rains != OWN,
        "resistance": tested,
    }
    return [name for name, is_idle in idle.items() if is_idle]


def idle_in_tools(tools: Tools) -> list[str]:
    """Each tool has one setting that turns it on. Its others wait for that."""
    switches = {
        "net": "net_type",
        "spray": "spray_product",
        "larvicide": "larvicide_coverage",
        "bait": "bait_feeding_rate",
    }
    off = [tool for tool, switch in switches.items() if getattr(tools, switch) in (NONE, 0)]
    return [name for name in tools.declarations() if name.split("_")[0] in off and name not in switches.values()]


def with_species_changed(place: Place, name: str, value: Any) -> Place:
    """Adding or removing a species shares out the bites evenly. With two species, one share sets the other."""
    changed = place.replace(**{name: value})
    slots = [slot for slot in SLOTS if getattr(changed, f"{slot}_species") != NONE]
    if len(slots) != len(place.shares):
        each = round(1 / len(slots), 2)
        shares = {f"{slot}_share": each * (slot in slots) for slot in SLOTS}
        return changed.replace(**shares | {"first_share": round(1 - each * (len(slots) - 1), 2)})
    if name.endswith("_share") and len(slots) == 2:
        [other] = {f"{slot}_share" for slot in slots} - {name}
        return changed.replace(**{other: round(1 - value, 10)})
    return changed
