"""Runs of integrated control, against the printed equations under a plain ``solve_ivp`` LSODA.

``python -m benchmarks.integrated_run FOLDER`` also times the run with nothing varying against another checkout's.
"""

import itertools
import subprocess
import sys
import time
import timeit
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp

import mosquito_lab as ml
from benchmarks.measure import compare, seconds
from mosquito_lab.models.integrated_control import campaign, products, seasons

CAMPAIGN = {
    **{"net_coverage": 0.8, "net_type": "pyrethroid", "pyrethroid_resistance": 0.5, "net_kept_days": 600},
    **{"spray_coverage": 0.8, "spray_product": "pirimiphos", "spray_start_day": 150, "spray_interval_days": 365},
    **{"larvicide_coverage": 0.5, "larvicide_start_day": 180, "bait_feeding_rate": 0.1, "bait_start_day": 200},
    **{"net_interval_days": 1095, "days": 1095, **seasons.RAIN_PROFILES["kayes"].values},
}


def rates(p, x_n, x_i, on_net=None, on_spray=None):
    both = x_n * x_i
    nets, spray, neither = x_n - both, x_i - both, (1 - x_n) * (1 - x_i)
    q, bed, inside, mu = p.human_blood_index, p.in_bed_share, p.indoor_share, p.adult_death_rate
    (r_n, s_n), (r_i, s_i) = on_net or (p.net_repelled, p.net_fed), on_spray or (p.spray_repelled, p.spray_fed)
    z = q * (nets * bed * r_n + spray * inside * r_i + both * ((inside - bed) * r_i + bed * (r_i + (1 - r_i) * r_n)))
    w = neither + nets * (1 - bed + bed * s_n) + spray * (1 - inside + inside * s_i)
    w = 1 - q + q * (w + both * (1 - inside + (inside - bed) * s_i + bed * s_n * s_i))
    delta, search = 1 / (p.host_search_days / (1 - z) + p.resting_days), np.exp(-mu * p.host_search_days)
    mu_c = -delta * np.log(search * w / (1 - z * search) * np.exp(-mu * p.resting_days))
    batch = p.eggs_per_day * np.expm1(mu * (p.host_search_days + p.resting_days)) / mu
    return delta, mu_c, batch * mu_c / np.expm1(mu_c / delta)


def change(_t, y, p, capacity, delta, mu_c, eggs, feeding, strength):
    pools, clean, poisoned = y[:6].reshape(2, 3), y[6:27], y[27:]
    share, v = np.array([1 - p.larvicide_coverage, p.larvicide_coverage]), np.array([1, strength])
    early, late, pupae = pools.T
    crowding = (early + late) / (share * capacity)
    grown = pools.T / [[p.early_larval_days], [p.late_larval_days], [p.pupal_days]]
    aquatic = [
        share * eggs * y[6:].sum() - v * p.early_larval_death_rate * (1 + crowding) * early - grown[0],
        grown[0] - v * p.late_larval_death_rate * (1 + p.late_crowding * crowding) * late - grown[1],
        grown[1] - v * p.pupal_death_rate * pupae - grown[2],
    ]
    ageing = np.append(np.full(20, delta), 0)
    new_clean = np.append(grown[2].sum() / 2, delta * clean[:-1]) - (mu_c + feeding + ageing) * clean
    dying = p.poisoned_death_rate + mu_c - p.adult_death_rate
    new_poisoned = np.append(0, delta * poisoned[:-1]) + feeding * clean - (dying + ageing) * poisoned
    return np.concatenate([np.array(aquatic).T.ravel(), new_clean, new_poisoned])


def plain_run(model, rtol=1e-6, start=None):
    """Return females by day. Larvicide coverage must lie strictly between 0 and 1."""
    p, start = SimpleNamespace(**model.values()), ml.IntegratedControl(days=1).simulate() if start is None else start
    stages = np.array([start[name].values[0] for name in ("early_larvae", "late_larvae", "pupae")])
    pools = np.outer([1 - p.larvicide_coverage, p.larvicide_coverage], stages).ravel()
    y, females = np.concatenate([pools, start.females_by_age.values[0], np.zeros(21)]), [1000.0]
    switches = sorted({0, p.net_start_day, p.spray_start_day, p.larvicide_start_day, p.bait_start_day, p.days})
    for day, end in itertools.pairwise(switches):
        cycle = rates(p, p.net_coverage * (day >= p.net_start_day), p.spray_coverage * (day >= p.spray_start_day))
        feeding = p.bait_feeding_rate * (day >= p.bait_start_day) * np.where(np.arange(21) < 3, 1, p.age_effect)
        strength = p.larvicide_strength if day >= p.larvicide_start_day else 1
        days = np.arange(int(day) + 1, int(end) + 1)
        arguments = (p, float(start.carrying_capacity), *cycle, feeding, strength)
        path = solve_ivp(change, (day, end), y, "LSODA", np.union1d(days, end), args=arguments, rtol=rtol, atol=1e-8).y
        y, females = path[:, -1], [*females, *path[6:, : len(days)].sum(axis=0)]
    return np.array(females)


def plain_campaign(model, rtol=1e-4):
    """Return females by day, with rain and rounds. Larvicide coverage must lie strictly between 0 and 1."""
    p = SimpleNamespace(**model.values())
    steady = model.replace(monthly_rain=None, days=1, net_coverage=0, spray_coverage=0).simulate()
    stages = np.array([steady[name].values[0] for name in ("early_larvae", "late_larvae", "pupae")])
    pools = np.outer([1 - p.larvicide_coverage, p.larvicide_coverage], stages).ravel()
    y, capacity = (
        np.concatenate([pools, steady.females_by_age.values[0], np.zeros(21)]),
        float(steady.carrying_capacity),
    )
    rain = np.maximum(p.monthly_rain / np.mean(p.monthly_rain), p.dry_season_floor)
    middles, rain = (np.arange(-1, 13) + 0.5) * 365 / 12, np.r_[rain[-1], rain, rain[0]] / rain.mean()
    net, spray = products.chosen_net(p), products.chosen_spray(p)
    net_days = np.arange(p.net_start_day, p.days, p.net_interval_days or p.days)
    spray_days = np.arange(p.spray_start_day, p.days, p.spray_interval_days or p.days)

    def solve(y, day, end, since):
        """``since`` is the day up to which tools have started."""
        net_day, spray_day = (max(days[days <= since], default=None) for days in (net_days, spray_days))
        feeding = p.bait_feeding_rate * (since >= p.bait_start_day) * np.where(np.arange(21) < 3, 1, p.age_effect)
        strength = p.larvicide_strength if since >= p.larvicide_start_day else 1

        def varying(t, y):
            x_n, x_i, on_net, on_spray = 0, 0, None, None
            if net_day is not None:
                u = ((t - net_day) / (p.net_kept_days or np.inf)) ** 2 * np.log(2) / (20 + np.log(2))
                x_n, on_net = p.net_coverage * np.exp(-20 * u / (1 - u)) if u < 1 else 0, net(t - net_day)
            if spray_day is not None:
                x_i, on_spray = p.spray_coverage, spray(t - spray_day)
            room = capacity * np.interp(t % 365, middles, rain)
            return change(t, y, p, room, *rates(p, x_n, x_i, on_net, on_spray), feeding, strength)

        days = np.arange(int(day) + 1, int(end) + 1)
        path = solve_ivp(varying, (day, end), y, "LSODA", np.union1d(days, end), rtol=rtol, atol=1e-6, max_step=5).y
        return path[:, -1], path[6:, : len(days)].sum(axis=0)

    before = 0 * y
    while not np.allclose(y, before, rtol=10 * rtol, atol=1e-5):
        before, (y, year) = y, solve(y, 0, 365, -1)
    females = [y[6:].sum()]
    switches = sorted({0, *net_days, *spray_days, p.larvicide_start_day, p.bait_start_day, p.days})
    for day, end in itertools.pairwise(switches):
        y, more = solve(y, day, end, day)
        females.extend(more)
    return np.array(females) * p.baseline_females / year.mean()


def cpu_seconds(work, repeats=3):
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def steady_run():
    model = ml.IntegratedControl(net_coverage=0.8, spray_coverage=0.4, larvicide_coverage=0.5, bait_feeding_rate=0.25)
    start = ml.IntegratedControl(days=1).simulate()
    error = np.abs(model.simulate().females / plain_run(model, rtol=1e-10) - 1).max()
    print(f"largest relative error {float(error):.1e}")
    series = [name for name, output in model.outputs.items() if "day" in output.dims]
    compare("all time series", lambda: model.sweep(series), 1, lambda: plain_run(model, start=start), 1, 8, repeats=20)
    print(f"simulate(), with the long run too: {seconds(model.simulate, 20):.4f} s")
    print(f"16 combinations: {seconds(model.combinations):.3f} s")
    axis = np.linspace(0, 1, 101)
    print(f"101 by 101 map: {seconds(lambda: model.sweep(net_coverage=axis, larvicide_coverage=axis)):.3f} s")


def seasonal_run():
    model = ml.IntegratedControl(**CAMPAIGN)
    exact = plain_campaign(model, rtol=1e-8)

    def error(females):
        return np.abs(females / exact - 1).max()

    rtol = next(it for it in (1e-3, 3e-4, 1e-4, 3e-5, 1e-5) if error(plain_campaign(model, it)) < 1e-3)
    fast, slow = cpu_seconds(model.simulate, 7), cpu_seconds(lambda: plain_campaign(model, rtol))
    print(f"three seasonal years with rounds: {fast:.3f} CPU s, error {error(model.simulate().females.values):.1e}")
    print(f"plain version at rtol {rtol}, the loosest within 1e-3: {slow:.2f} CPU s; ratio {slow / fast:.1f} (goal 8)")


def four_plans(days, sets=300):
    random = np.random.default_rng(0)
    draws = {"adult_death_rate": (0.08, 0.35), "human_blood_index": (0.1, 0.99), "in_bed_share": (0.5, 0.9)}
    draws = {name: random.uniform(*ends, sets) for name, ends in draws.items()}
    model = ml.IntegratedControl(**CAMPAIGN | {"days": days})
    changes = [{}, {"net_type": "pbo"}, {"spray_product": "bendiocarb"}, {"net_interval_days": 730}]
    plans = [campaign.parameter_sets(model.replace(**it), **draws) for it in changes]

    def run_all():
        start = campaign.periodic_start(plans[0])
        return [campaign.run_campaign(plan, start=start)["mean_relative_capacity"] for plan in plans]

    central = campaign.parameter_sets(model, **{name: it[:3] for name, it in draws.items()})
    print(f"four plans of {sets} sets over {days} days: {cpu_seconds(run_all, 1):.1f} CPU s")
    print(f"one plan of 3 sets, with its start: {cpu_seconds(lambda: campaign.run_campaign(central)):.3f} CPU s")


def against(other):
    """Time ``simulate()`` with nothing varying in both checkouts by turns, so that both meet the same load."""
    program = (
        "import time, timeit, mosquito_lab as ml;"
        "model = ml.IntegratedControl(net_coverage=0.8, spray_coverage=0.4, larvicide_coverage=0.5,"
        " bait_feeding_rate=0.25);"
        "print(min(timeit.repeat(model.simulate, timer=time.process_time, number=1, repeat=100)))"
    )
    timings = {Path(__file__).parents[1]: [], Path(other): []}
    for folder in [*timings] * 3:
        timings[folder].append(float(subprocess.check_output([sys.executable, "-c", program], cwd=folder)))
    here, there = (1e3 * min(it) for it in timings.values())
    print(f"simulate() with nothing varying: {here:.2f} CPU ms here, {there:.2f} in the other checkout")


if __name__ == "__main__":
    steady_run()
    seasonal_run()
    four_plans(1095)
    four_plans(2190)
    for other in sys.argv[1:]:
        against(other)
