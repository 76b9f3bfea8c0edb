"""What `robust` and `simulate` return, and what they refuse."""

import json
import math

import pandas as pd
import pytest
from scipy import stats

from fsea.errors import InputError
from fsea.planning.confidence import calls_needed, choose, confidence_in
from fsea.planning.robust_fleet import robust
from fsea.planning.service_level import simulate
from fsea.planning.service_result import find_knee
from tests.problems import exhaustive_optimum, figure_1, make, port

HIGH = {"failure_rate": 1e-3, "repair_time": 500}
SMALL = port("A", containers=24, buffer=2)


@pytest.mark.parametrize("met, calls", [(59, 59), (99, 100), (96, 100), (1940, 2000), (1, 10)])
def test_the_confidence_is_that_of_the_exact_binomial_test(met, calls):
    test = stats.binomtest(met, calls, 0.95, alternative="greater")
    assert confidence_in(0.95, met / calls, calls) == pytest.approx(1 - test.pvalue, abs=1e-12)


def test_95_percent_of_calls_takes_59_of_them():
    assert calls_needed(0.95) == 59  # 0.95 ** 58 = 0.051 and 0.95 ** 59 = 0.048
    assert "only 94%" in choose({3: 1.0}, 0.95, 58).evidence(0.95, "calls")
    assert "only" not in choose({3: 1.0}, 0.95, 59).evidence(0.95, "calls")


def test_a_fleet_that_is_shown_to_serve_goes_before_one_that_seems_to():
    assert choose({8: 0.5, 9: 0.96, 10: 1.0}, 0.95, 100).fleet == 10
    assert choose({8: 0.5, 9: 0.96, 10: 0.97}, 0.95, 100).fleet == 9
    assert choose({8: 1.0, 9: 0.9, 10: 1.0}, 0.95, 100).fleet == 10
    assert choose({8: 0.5, 9: 0.94}, 0.95, 100) is None


def test_the_knee_needs_a_plateau():
    assert find_knee(pd.Series({8: 150, 9: 102, 10: 100.9, 11: 100})) == 10
    assert find_knee(pd.Series({8: 150, 9: 120, 10: 100})) is None


def test_simulate_recommends_a_fleet_that_holds_on_other_calls():
    result = simulate(SMALL, fleet=range(6, 15, 2), replications=60)
    assert 6 < result.recommended < 14 and result.confidence >= 0.95
    again = simulate(SMALL, fleet=result.recommended, replications=100, seed=1)
    assert again.to_frame()["service"].item() >= 0.95


def test_simulate_reports_intervals_and_what_each_vehicle_buys():
    result = simulate(SMALL, fleet=[2, 4], replications=8, **HIGH)
    waits = result.runs.pivot(index="replication", columns="fleet", values="machine_wait")
    row = result.to_frame().iloc[1]
    for name, sample in ("machine_wait", waits[4]), ("wait_saved", (waits[2] - waits[4]) / 2):
        interval = row[name] - row[f"{name}_ci"], row[name] + row[f"{name}_ci"]
        assert interval == pytest.approx(stats.ttest_1samp(sample, 0).confidence_interval())
    assert result.recommended is None and "Try larger fleets" in str(result)


def test_more_failures_need_more_vehicles():
    rates = [0, 1e-4, 2e-3]
    results = [robust(SMALL, failure_rate=r, repair_time=500, iterations=30) for r in rates]
    none, few, many = results
    assert none.static_fleet == none.robust_fleet == none.recommended
    assert none.robust_fleet < few.robust_fleet < many.robust_fleet < many.recommended
    assert (many.needed <= many.recommended).mean() >= 0.95 and many.confidence >= 0.95


def test_mc2_on_auto_is_the_mean_of_the_minima():
    problem = port("A", containers=8, buffer=1)
    minima = [exhaustive_optimum(problem.terminal.instance(draw)) for draw in range(6)]
    result = robust(problem, draws=6, method="auto", workers=1)
    assert list(result.fitness) == minima and len(set(minima)) > 1
    assert result.robust_fleet == pytest.approx(sum(minima) / 6)
    assert result.confidence < 0.95 and "more draws" in str(result)


def test_the_default_method_is_the_papers_only_where_the_paper_tried_it():
    problems = SMALL, port("A", containers=301), figure_1()
    assert [robust(p, iterations=1).method for p in problems] == ["fsea", "auto", "auto"]


def test_the_same_seed_gives_the_same_result_for_any_number_of_workers():
    def answers(**options):
        sized = robust(SMALL, draws=3, iterations=10, replications=10, **HIGH, **options)
        simulated = simulate(SMALL, fleet=[5, 9], replications=4, **HIGH, **options)
        return sized.to_dict(), simulated.to_dict()

    alone = answers(workers=1)
    assert answers(workers=2) == alone
    assert all(a != b for a, b in zip(answers(workers=1, seed=1), alone, strict=True))


@pytest.mark.parametrize("options", [{}, HIGH])
@pytest.mark.parametrize(
    "problem, fleet",
    [
        (make([], [[0]]), 0),
        (make([(0, 0, 5, 5, 0)], [[0]]), 1),
        (figure_1(), 2),
        (port("A", containers=0), 0),
        (port("A", containers=1), 1),
    ],
)
@pytest.mark.parametrize("method", ["fsea", "auto"])
def test_the_smallest_problems_get_plain_answers(problem, fleet, options, method):
    sized = robust(problem, method=method, iterations=5, **options)
    simulated = simulate(problem, fleet=[1, 2], buffer=1, replications=1, **options)
    assert sized.static_fleet == fleet <= sized.robust_fleet
    for result in sized, simulated:
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()
        assert "nan" not in str(result).lower()
    assert (simulated.events(1)["event"] == "delivered").sum() == len(problem)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"failure_rate": -1, "repair_time": 1}, "failure rate"),
        ({"failure_rate": math.nan, "repair_time": 1}, "failure rate"),
        ({"failure_rate": 1e-3}, "needs a repair time"),
        ({"failure_rate": 1e-3, "repair_time": math.inf}, "repair time"),
        ({"failure_rate": 1e-3, "repair_time": -5}, "repair time"),
        ({"failure_rate": 10, "repair_time": 500}, "no trip can finish"),
        ({"replications": 0}, "replications"),
        ({"service_level": 95}, "service level"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
    ],
)
def test_both_refuse(options, cause):
    with pytest.raises(InputError, match=cause):
        robust(SMALL, **options)
    with pytest.raises(InputError, match=cause):
        simulate(SMALL, fleet=5, **options)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: simulate(SMALL, fleet=range(30, 8)), "empty"),
        (lambda: simulate(SMALL, fleet=range(10**12)), "at most"),
        (lambda: simulate(SMALL, fleet=[0, 1]), "fleet size"),
        (lambda: simulate(SMALL, fleet="8:30"), "fleet size"),
        (lambda: simulate(SMALL), "either"),
        (lambda: simulate(SMALL, fleet=5, max_wait=-1), "wait"),
        (lambda: simulate(figure_1(), fleet=2), "needs a buffer"),
        (lambda: robust(figure_1(), draws=2), "terminal"),
        (lambda: robust(SMALL, method="ip"), "method"),
        (
            lambda: robust(make([(0, 0, 0, 1e9, 1)], [[0]]), failure_rate=1, repair_time=1),
            "breaks down more than",
        ),
    ],
)
def test_each_refuses(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
