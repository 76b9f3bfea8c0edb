"""The `auto` method: search from above, prove from below, and stop when the two meet."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import cache

import numpy as np
from threadpoolctl import threadpool_limits

from fsea.auto.bound.capacity import certify, overlap_certificate, workload_certificate
from fsea.auto.bound.matching import match
from fsea.auto.bound.mip import reduce
from fsea.auto.bound.network import build_network, longest_paths
from fsea.auto.bound.weights import improve_weights
from fsea.auto.proving import prove
from fsea.auto.race import Progress, Race, by_effort
from fsea.auto.search.attempt import Attempt
from fsea.problem.model import Problem
from fsea.problem.schedule import Schedule
from fsea.problem.solution import Solution
from fsea.runtime.jit import interpreted, is_on_disk

HEAD_START = 10_000  # iterations before a proof is begun, when a target may make it needless
# A small problem is solved in plain Python sooner than numba is ready. So that is tried first, for
# problems of up to so many jobs and for so many seconds in all:
TRIAL_BEFORE_LOADING, TRIAL_BEFORE_COMPILING = (80, 0.5), (600, 2.0)
_trials: list[float] = []  # the seconds of each, so far in this process


def solve_auto(
    problem: Problem,
    time_limit: float,
    iterations: int | None,
    target: int | None,
    seed: int,
    workers: int,
    progress: Progress | None,
) -> Solution:
    if not len(problem):
        return Solution(problem, Schedule.earliest(problem, []), "auto", "proof", 0.0, 0)
    if trial := _in_plain_python(problem, time_limit, iterations, target, seed):
        if progress:
            progress(trial.solve_seconds, trial.fleet_size, trial.lower_bound)
        return trial
    _get_ready()
    race = Race(problem, time_limit, target, progress)
    _run(race, iterations, seed, workers)
    return _finish(race, seed)


def _in_plain_python(
    problem: Problem, time_limit: float, iterations: int | None, target: int | None, seed: int
) -> Solution | None:
    """The same solution as on one compiled core, if it is found before numba would be ready."""
    if _get_ready.cache_info().currsize:
        return None
    jobs, seconds = TRIAL_BEFORE_LOADING if is_on_disk(longest_paths) else TRIAL_BEFORE_COMPILING
    if len(problem) > jobs or sum(_trials) >= seconds:
        return None
    with interpreted():
        race = Race(problem, min(seconds - sum(_trials), time_limit), target, None)
        _run(race, iterations, seed, workers=1)
        race.time_limit = time_limit
        solution = None if race.halted == "time limit" else _finish(race, seed)
    _trials.append(race.watch.seconds)
    return solution


def _run(race: Race, iterations: int | None, seed: int, workers: int) -> None:
    rng, other_rng = (np.random.default_rng([seed, side]) for side in range(2))
    above, below = _descend(race, rng, iterations), _prove_then_help(race, other_rng)
    head_start = HEAD_START if race.target else 0
    # On long vectors, BLAS would start threads that only compete with ours.
    with threadpool_limits(1) if len(race.problem) > 5000 else nullcontext():
        try:
            race.offer_certificate(overlap_certificate(race.relaxed))
            if workers > 1 and iterations is None:
                _side_by_side(race, above, below, head_start)
            else:
                turns = by_effort(above, below, head_start=head_start)
                while not race.is_over():
                    race.show_progress()
                    next(turns)
            race.halted = race.stopped_by()
        except KeyboardInterrupt:
            race.halted = "interrupt"


def _finish(race: Race, seed: int) -> Solution:
    problem = race.problem
    if race.fleet > race.target and race.halted != "interrupt":
        try:
            _shorten_empty_runs(race, np.random.default_rng([seed, 2]))
        except KeyboardInterrupt:
            race.halted = "interrupt"
    if race.fleet > max(race.lower, race.target) or not race.certificate:
        race.offer_certificate(workload_certificate(race.relaxed))  # `prove` may not have begun
    race.show_progress()
    return Solution(
        problem,
        Schedule.earliest(problem, (route.tolist() for route in race.routes)),
        "auto",
        race.stopped_by() or "interrupt",
        race.watch.seconds,
        race.lower,
        race.proof,
        race.certificate,
    )


def _descend(race: Race, rng: np.random.Generator, budget: int | None = None) -> Iterator[int]:
    """Take a vehicle away from the best schedule, place its jobs again, and repeat."""
    left, chunk = math.inf if budget is None else budget, 20
    while left:
        attempt = Attempt(race.nodes, race.routes, max(race.fleet - 1, 1))
        while left and attempt.vehicles < race.fleet:
            made = attempt.search(int(min(chunk, left)), race.weights, rng)
            left, chunk = left - made, min(chunk + chunk // 4, _chunk(race))
            race.obstacle = attempt.obstacle
            if attempt.complete:
                race.offer_routes(attempt.routes())
            yield made
        yield 0
    race.halted = "iteration budget"
    yield 0


def _chunk(race: Race) -> int:
    """Iterations between looks at the clock and at Ctrl-C. At worst, one passes over every job."""
    return max(min(500, 10_000_000 // len(race.problem)), 20)


def _prove_then_help(race: Race, rng: np.random.Generator) -> Iterator[int]:
    yield from prove(race, rng)
    yield from _descend(race, rng)  # only a problem too large for the bound gets this far


def _side_by_side(race: Race, above: Iterator[int], below: Iterator[int], head_start: int) -> None:
    """The kernels release the GIL, so two threads use two cores."""

    def second_core() -> None:
        while not race.is_over():
            next(below)

    while head_start > 0 and not race.is_over():
        head_start -= next(above)
    with ThreadPoolExecutor(1) as pool:
        helper = pool.submit(second_core)
        try:
            while not race.is_over() and not helper.done():
                race.show_progress()
                next(above)
        finally:
            race.halted = race.stopped_by() or "interrupt"
        helper.result()


def _shorten_empty_runs(race: Race, rng: np.random.Generator) -> None:
    """A short last pass through the day with the same vehicles. It may run a little over."""
    order = np.argsort(race.jobs.release, kind="stable")
    attempt = Attempt(race.nodes, race.routes, race.fleet)
    moves = min(3 * len(order), 2_000_000 // min(race.fleet + 20, 256))
    around = order[np.linspace(0, len(order) - 1, moves).astype(np.int64)]
    for first in range(0, moves, chunk := _chunk(race)):
        if race.watch.seconds <= min(1.02 * race.time_limit, race.time_limit + 0.3):
            attempt.shorten(around[first : first + chunk], rng)
    race.routes = attempt.routes()


@cache
def _get_ready() -> None:
    """Compile or load every kernel, so that neither thread waits for that."""
    zero, one = np.zeros(1, np.int64), np.ones(1, np.int64)
    problem = Problem(("",), ("",), zero, zero, zero, zero, one, zero[:, None])
    race = Race(problem, math.inf, None, None)
    rng, network = np.random.default_rng(0), build_network(race.jobs, 1)
    Attempt(race.nodes, race.routes, 1).search(1, race.weights, rng)
    _shorten_empty_runs(race, rng)
    improve_weights(network, race.weights * 2, 1, 1.0, 3)
    reduce(network, race.weights, 1)
    certify(race.jobs, race.weights)
    list(match(race.jobs))
