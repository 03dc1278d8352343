"""A 365-day run of integrated control, against the printed equations under a plain ``solve_ivp`` LSODA."""

import itertools
from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp

import mosquito_lab as ml
from benchmarks.measure import compare, seconds


def rates(p, x_n, x_i):
    both = x_n * x_i
    nets, spray, neither = x_n - both, x_i - both, (1 - x_n) * (1 - x_i)
    q, bed, inside, mu = p.human_blood_index, p.in_bed_share, p.indoor_share, p.adult_death_rate
    r_n, s_n, r_i, s_i = p.net_repelled, p.net_fed, p.spray_repelled, p.spray_fed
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


if __name__ == "__main__":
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
