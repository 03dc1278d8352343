import numpy as np
import pytest

from mosquito_lab.core.solvers import Phase, solve_linear, solve_ode


def test_switches_between_and_beyond_the_output_times():
    phases = [Phase(0, lambda y, t: 0 * y), Phase(0, lambda y, t: y), Phase(1.5, lambda y, t: -y), Phase(9, None)]
    path = solve_ode(phases, np.ones(1), np.arange(4))
    assert path.ravel() == pytest.approx(np.exp([0, 1, 1, 0]), rel=1e-6)


def test_a_stack_of_linear_systems_agrees_with_the_integrator():
    random = np.random.default_rng(0)
    matrices, inflow, start = random.normal(size=(3, 4, 4)) - 2 * np.eye(4), random.random(4), random.random(4)
    times = np.array([0, 0.5, 1, 4])
    for matrix, exact in zip(matrices, solve_linear(matrices, inflow, start, times), strict=True):
        integrated = solve_ode([Phase(0, lambda y, t, m=matrix: m @ y + inflow)], start, times)
        assert exact == pytest.approx(integrated, rel=1e-5)
