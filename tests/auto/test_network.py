from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from fsea.auto.bound.beam import beam_search
from fsea.auto.bound.dive import dive
from fsea.auto.bound.matching import match
from fsea.auto.bound.mip import choose_slots, reduce
from fsea.auto.bound.network import build_network, exact_spacing, longest_paths, soft_longest_path
from fsea.auto.bound.weights import improve_weights
from fsea.problem.checker import schedule_faults
from fsea.problem.schedule import Schedule
from tests.problems import awkward, exhaustive_optimum, feasible_sets, figure_1, port


def fleet_of(problem, fixed):
    schedule = Schedule.earliest(problem, match(fixed)[0])
    assert not schedule_faults(problem, schedule.pickups(problem))
    return schedule.fleet_size


def result_of(steps):
    while True:
        try:
            next(steps)
        except StopIteration as done:
            return done.value


def test_the_network_of_figure_1():
    # Slots at 0, 60 (job 1), 70 (job 2), 150 and 210 s (job 3). A round trip takes 135 s.
    network = build_network(figure_1().arrays(), 60_000)
    assert network.job.tolist() == [0, 0, 1, 2, 2]
    assert network.land.ravel().tolist() == [3, 4, 4, 5, 5]


def test_the_soft_flow_is_the_gradient_of_the_soft_longest_path():
    network = build_network(port("A", containers=15, buffer=3).arrays(), 60_000)
    weights = np.random.default_rng(0).uniform(0, 2, 15)
    slope = approx_fprime(weights, lambda w: soft_longest_path(network, w, 0.3)[0], 1e-6)
    flow = soft_longest_path(network, weights, 0.3)[1]
    assert np.bincount(network.job, flow) == pytest.approx(slope, abs=1e-3)


@pytest.mark.parametrize("coarseness", [1, 3, 40])
def test_a_complete_network_loses_no_route_however_coarse(coarseness):
    tried = 0
    for seed in range(300):
        problem = awkward(seed)
        jobs, exact = problem.arrays(), exact_spacing(problem.arrays())
        network = build_network(jobs, coarseness * exact * max(1, 1000 // exact))
        if network.complete:
            weights = np.random.default_rng(seed).integers(-2, 9, len(problem))
            routes = np.array(list(feasible_sets(problem)))[:, None] >> np.arange(len(problem)) & 1
            assert longest_paths(network, weights)[1].max() >= (routes @ weights).max(), seed
            tried += 1
    assert tried > 30


def test_matching_and_its_weights_equal_exhaustive_search():
    for seed in range(200):
        problem = awkward(seed)
        problem = replace(problem, due=problem.release)
        network = build_network(problem.arrays(), exact_spacing(problem.arrays()))
        fleet, optimum = fleet_of(problem, network), exhaustive_optimum(problem)
        assert fleet == match(network)[1].sum() == optimum if network.complete else fleet >= optimum


def test_branch_and_bound_equals_exhaustive_search():
    tried = 0
    for seed in range(45):
        problem = awkward(seed, step=60)
        network, optimum = build_network(problem.arrays(), 60_000), exhaustive_optimum(problem)
        if network.complete and optimum > 1:
            weights = improve_weights(network, np.ones(len(problem)), optimum, 0.1, 5)
            enough, too_few = (
                choose_slots(reduce(network, weights, fleet), 10**6, 60, lambda: False)
                for fleet in (optimum, optimum - 1)
            )
            assert (fleet_of(problem, enough), too_few) == (optimum, "impossible"), seed
            tried += 1
    assert tried > 8


def test_branch_and_bound_that_is_stopped_proves_nothing():
    network = build_network(port("B", buffer=5).arrays(), 60_000)
    assert choose_slots(reduce(network, np.ones(100), 15), 10, 60, lambda: True) == "unknown"


@pytest.mark.parametrize("seed", range(5))
def test_a_dive_and_a_beam_reach_the_optimum_of_a_small_port(seed):
    problem = port("A", cranes=1, containers=10, buffer=2, seed=seed)
    network, optimum = build_network(problem.arrays(), 60_000), exhaustive_optimum(problem)
    weights, rng = np.ones(10), np.random.default_rng(0)
    dived = result_of(dive(network, weights, optimum, 0.01, rng, lambda: False))
    assert fleet_of(problem, dived) == optimum
    assert fleet_of(problem, result_of(beam_search(network, weights, optimum, 999, rng))) == optimum
    assert result_of(beam_search(network, weights, optimum - 1, 999, rng)) is None
