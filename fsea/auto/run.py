"""The `auto` method: search from above, prove from below, and stop when the two meet."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from fsea.auto.bound.capacity import certify, overlap_certificate, workload_certificate
from fsea.auto.bound.mip import reduce
from fsea.auto.bound.network import build_network, soft_longest_path
from fsea.auto.proving import prove
from fsea.auto.race import Progress, Race
from fsea.auto.search.attempt import Attempt
from fsea.problem.model import Problem
from fsea.problem.schedule import Schedule
from fsea.problem.solution import Solution

CHUNK = 500  # iterations between looks at the clock and at Ctrl-C
HEAD_START = 10_000  # iterations before a proof is begun, when a target may make it needless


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
    libraries = _get_ready()
    race = Race(problem, time_limit, target, progress)
    rng, other_rng = np.random.default_rng(seed).spawn(2)
    try:
        with libraries.limit(limits=1):
            race.offer_certificate(overlap_certificate(race.relaxed))
            above, below = _descend(race, rng, iterations), _prove_then_help(race, other_rng)
            head_start = HEAD_START if target else 0
            if workers > 1 and iterations is None:
                _side_by_side(race, above, below, head_start)
            else:
                _in_turns(race, above, below, head_start)
            race.halted = race.stopped_by()
            if race.fleet > race.target:
                _shorten_empty_runs(race, rng)
    except KeyboardInterrupt:
        race.halted = "interrupt"
    fallback = workload_certificate(race.relaxed)
    if fallback and (not race.certificate or fallback.bound > race.lower):
        race.offer_certificate(fallback)
    race.show_progress()
    return Solution(
        problem,
        Schedule.earliest(problem, race.routes),
        "auto",
        race.stopped_by() or "interrupt",
        race.watch.seconds,
        race.lower,
        race.proof,
        race.certificate,
    )


def _descend(race: Race, rng: np.random.Generator, budget: int | None = None) -> Iterator[int]:
    """Take a vehicle away from the best schedule, place its jobs again, and repeat."""
    left = math.inf if budget is None else budget
    while left:
        attempt = Attempt(race.nodes, race.routes, max(race.fleet - 1, 1))
        while left and attempt.vehicles < race.fleet:
            made = attempt.search(int(min(CHUNK, left)), race.weights, rng)
            left -= made
            race.obstacle = attempt.obstacle
            if attempt.complete:
                race.offer_routes(attempt.routes())
            yield made
        yield 0
    race.halted = "iteration budget"
    yield 0


def _prove_then_help(race: Race, rng: np.random.Generator) -> Iterator[int]:
    yield from prove(race, rng)
    yield from _descend(race, rng)  # only a problem too large for the bound gets this far


def _in_turns(race: Race, above: Iterator[int], below: Iterator[int], head_start: int) -> None:
    """On one core, the side that has made less effort goes next. The clock plays no part."""
    lead = -head_start
    while not race.is_over():
        race.show_progress()
        lead += next(above) if lead < 0 else -next(below)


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
    """A short last pass through the day with the same vehicles. It may run 2% over the limit."""
    order = np.argsort(race.jobs.release, kind="stable")
    attempt = Attempt(race.nodes, race.routes, race.fleet)
    moves = min(10 * len(order), 2_000_000 // min(race.fleet + 20, 256))
    around = order[np.linspace(0, len(order) - 1, moves).astype(np.int64)]
    for first in range(0, moves, CHUNK):
        if race.watch.seconds <= 1.02 * race.time_limit:
            attempt.shorten(around[first : first + CHUNK], rng)
    race.routes = attempt.routes()


@cache
def _get_ready() -> ThreadpoolController:
    """Compile or load every kernel before the clock starts, and find the BLAS libraries, whose
    own threads would only compete with ours."""
    zero, one = np.zeros(1, np.int64), np.ones(1, np.int64)
    problem = Problem(("",), ("",), zero, zero, zero, zero, one, zero[:, None])
    race = Race(problem, math.inf, None, None)
    rng, network = np.random.default_rng(0), build_network(race.jobs, 1)
    Attempt(race.nodes, race.routes, 1).search(1, race.weights, rng)
    _shorten_empty_runs(race, rng)
    soft_longest_path(network, race.weights, 1.0)
    reduce(network, race.weights, 1)
    certify(race.jobs, race.weights)
    return ThreadpoolController()
