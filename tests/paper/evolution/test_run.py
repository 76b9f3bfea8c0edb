import os
import subprocess
import sys

import numpy as np

import fsea
from fsea.paper.evolution.run import evolve, fleet_sizes
from study.course.tracing import fork
from study.setup.variants import VARIANTS
from tests.problems import ROOT, awkward, exhaustive_optimum, figure_1, make, port


def test_small_problems_are_mostly_solved_and_never_undercut():
    problems = [awkward(seed, step=7.5) for seed in range(60)]
    gaps = [
        fsea.solve(p, "fsea", iterations=50).fleet_size - exhaustive_optimum(p) for p in problems
    ]
    assert min(gaps) == 0 and gaps.count(0) >= 54


def test_a_seed_reproduces_its_run():
    first, again, other = (
        fsea.solve(port("A"), "fsea", iterations=80, seed=seed).schedule.routes
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_the_history_is_the_best_of_each_generation_seen():
    problem, seen = port("B"), []

    def watch(run):
        seen.append(fleet_sizes(run.population, None, None).min())

    run = evolve(problem, np.random.default_rng(0), 60, watch=watch)
    better = [(at, best) for at, best in enumerate(seen) if best < min(seen[:at], default=np.inf)]
    assert len(seen) == 61 and len(better) > 10
    assert [found[:2] for found in run.history] == better
    assert run.schedule.fleet_size == min(seen)


def test_another_fitness_decides_who_is_best():
    def most_vehicles(*arguments):
        return -fleet_sizes(*arguments)

    run = evolve(port("B"), np.random.default_rng(0), 20, evaluate=most_vehicles)
    assert run.history[-1].generation == 0 and run.schedule.fleet_size == -run.fitness


def test_it_says_why_it_stopped():
    reached = fsea.solve(port("A"), "fsea", target=30)
    assert reached.stopped_by == "target" and 29 <= reached.fleet_size <= 30  # two a generation
    assert fsea.solve(port("A"), "fsea", time_limit=1e-9).stopped_by == "time limit"
    spent = fsea.solve(figure_1(), "fsea", iterations=0)
    assert (spent.stopped_by, spent.lower_bound) == ("iteration budget", None)


def test_ctrl_c_returns_the_best_so_far():
    fleets = []

    def progress(seconds, fleet, bound):
        fleets.append(fleet)
        if len(fleets) == 3:
            raise KeyboardInterrupt

    solution = fsea.solve(port("A"), "fsea", progress=progress)
    assert (solution.stopped_by, solution.fleet_size) == ("interrupt", fleets[-1])


def test_no_jobs_and_one_job():
    for count in 0, 1:
        assert fsea.solve(make([(0, 0, 0, 0, 0)] * count, [[0]], 60), "fsea").fleet_size == count


def test_a_fork_learns_on_one_branch_only():
    start, without, learnt = fork(port("A", containers=40), 0, at=20, until=60)
    assert start.difficult == without.difficult == [] != learnt.difficult


def test_plain_python_gives_the_same_run():
    code = (
        "import numpy as np; from tests.problems import port\n"
        "from study.setup.variants import VARIANTS; from fsea.paper.evolution.run import evolve\n"
        "for operators in VARIANTS.values():\n"
        "    run = evolve(port('A', containers=20), np.random.default_rng(0), 12, "
        "operators=operators)\n"
        "    print(run.schedule.routes)"
    )
    plain, compiled = (
        subprocess.check_output(
            [sys.executable, "-W", "error", "-c", code],
            cwd=ROOT,
            env=os.environ | {"NUMBA_DISABLE_JIT": flag},
        )
        for flag in "10"
    )
    assert plain == compiled and plain.count(b"\n") == len(VARIANTS)
