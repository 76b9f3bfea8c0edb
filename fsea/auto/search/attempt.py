"""One attempt to carry every job with a given number of vehicles.

The jobs that have no vehicle yet are a backlog, taken in order of time. Moves are made around the
current one until it is placed, perhaps by leaving others out instead. A job's penalty grows while
it is left out. A move is judged by the penalties and the empty running together, since only time
that is saved makes room for more jobs, and a slightly worse one is kept now and then.
"""

import math
from typing import NamedTuple

import numpy as np

from fsea.auto.search.fleet import (
    COMMITTED_EMPTY_TIME,
    EMPTY_TIME,
    Fleet,
    arrival,
    commit,
    empty_fleet,
    link,
    push_backwards,
    undo,
)
from fsea.auto.search.moves import LONGEST_STRING, MOST_ROUTES, place, ruin, seek
from fsea.problem.model import Floats, Ints, Jobs
from fsea.problem.timing import first_slot
from fsea.runtime.jit import below, inner_kernel, kernel

MOST_LEFT_OUT = 16
MOST_VEHICLES = 256  # seen by one move
EXCHANGE = 0.6  # the penalty that is worth a typical trip of empty running
HEAT = 0.22  # typical trips: by how much, on average, a move may be worse
GROWTH = 0.015  # of a penalty in one iteration, as a share of the job's weight


class _Work(NamedTuple):
    cursors: Ints  # a node of each route, near the last moment visited
    backlog: Ints  # a stack, the earliest job on top
    left_out: Ints
    sizes: Ints  # of the two above
    penalty: Floats
    seen: Ints  # scratch: the cursors during a move
    loose: Ints  # scratch: the jobs to place in a move
    trip: float  # a typical duration


BACKLOG, LEFT_OUT = range(2)


class Attempt:
    """Start from the longest of the routes. The rest, and any late job, join the backlog."""

    def __init__(self, jobs: Jobs, routes: list[Ints], vehicles: int) -> None:
        """`jobs` must come from `with_sentinels`."""
        routes = sorted(routes, key=len, reverse=True)
        order = np.concatenate(routes)
        count, scratch = len(order), MOST_LEFT_OUT + MOST_ROUTES * LONGEST_STRING
        self._jobs, self._fleet = jobs, empty_fleet(jobs, count)
        self._heads = np.arange(vehicles) + count + 1
        ends = np.cumsum([len(route) for route in routes[:vehicles]])
        backlog = np.flatnonzero(_load(self._fleet, jobs, order, ends) == 0)
        self._work = _Work(
            cursors=self._heads.copy(),
            backlog=backlog[np.argsort(-jobs.release[backlog], kind="stable")],
            left_out=np.zeros(MOST_LEFT_OUT, np.int64),
            sizes=np.array([len(backlog), 0], np.int64),
            penalty=np.zeros(count),
            seen=np.empty(min(vehicles, MOST_VEHICLES), np.int64),
            loose=np.empty(scratch, np.int64),
            trip=float(jobs.duration[:count].mean() + 1),
        )
        self.vehicles = vehicles

    @property
    def complete(self) -> bool:
        return not self._work.sizes.any()

    @property
    def obstacle(self) -> int:
        """A job that is, or lately was, left out."""
        return int(self._work.left_out[0])

    def search(self, iterations: int, weights: Floats, rng: np.random.Generator) -> int:
        """Returns the iterations made: fewer than asked once it is complete."""
        return _search(self._fleet, self._jobs, self._work, weights, iterations, rng)

    def shorten(self, around: Ints, rng: np.random.Generator) -> None:
        """Once complete: a move around each of the given jobs, kept unless it runs more empty."""
        _shorten(self._fleet, self._jobs, self._work, around, rng)

    def routes(self) -> list[Ints]:
        order, ends = _unload(self._fleet, self._heads)
        return [route for route in np.split(order, ends[:-1]) if len(route)]


@kernel
def _load(fleet: Fleet, jobs: Jobs, order: Ints, ends: Ints) -> Ints:
    placed, index = np.zeros(fleet.end, np.int64), 0
    for vehicle in range(len(ends)):
        last = fleet.end + 1 + vehicle
        while index < ends[vehicle]:
            job, index = order[index], index + 1
            start = first_slot(jobs, job, arrival(fleet, jobs, last, job))
            if start <= jobs.due[job]:
                link(fleet, jobs, last, job)
                fleet.earliest[job], fleet.latest[job] = start, jobs.release[fleet.end]
                placed[job], last = 1, job
        push_backwards(fleet, jobs, last)
    commit(fleet)
    return placed


@kernel
def _unload(fleet: Fleet, heads: Ints) -> tuple[Ints, Ints]:
    order, ends, count = np.empty(fleet.end, np.int64), np.empty_like(heads), 0
    for vehicle in range(len(heads)):
        job = fleet.next[heads[vehicle]]
        while job != fleet.end:
            order[count], count, job = job, count + 1, fleet.next[job]
        ends[vehicle] = count
    return order, ends


@kernel
def _search(
    fleet: Fleet,
    jobs: Jobs,
    work: _Work,
    weights: Floats,
    iterations: int,
    rng: np.random.Generator,
) -> int:
    for iteration in range(iterations):
        if work.sizes[LEFT_OUT] == 0:
            if work.sizes[BACKLOG] == 0:
                return iteration
            work.sizes[BACKLOG] -= 1
            work.left_out[0], work.sizes[LEFT_OUT] = work.backlog[work.sizes[BACKLOG]], 1
        _move(fleet, jobs, work, weights, work.left_out[below(rng, work.sizes[LEFT_OUT])], rng)
        for job in work.left_out[: work.sizes[LEFT_OUT]]:
            work.penalty[job] += GROWTH * weights[job]
    return iterations


@kernel
def _shorten(fleet: Fleet, jobs: Jobs, work: _Work, around: Ints, rng: np.random.Generator) -> None:
    for job in around:
        _move(fleet, jobs, work, work.penalty, job, rng)


@inner_kernel
def _move(
    fleet: Fleet, jobs: Jobs, work: _Work, weights: Floats, focus: int, rng: np.random.Generator
) -> None:
    """Ruin and recreate at a moment near the focus job's window; then commit, or undo."""
    margin = rng.random() * (jobs.duration[focus] + jobs.duration[below(rng, fleet.end)])
    span = jobs.due[focus] - jobs.release[focus] + 2 * margin
    moment = max(jobs.release[focus] + int(rng.random() * span - margin), 0)
    cursors, seen, loose = work.cursors, work.seen, work.loose
    for index in range(len(seen)):
        if len(cursors) > len(seen):
            other = index + below(rng, len(cursors) - index)
            cursors[index], cursors[other] = cursors[other], cursors[index]
        seen[index] = cursors[index] = seek(fleet, cursors[index], moment)

    waiting, allowed = work.sizes[LEFT_OUT], 0.0
    for index in range(waiting):
        job = loose[index] = work.left_out[index]
        allowed += weights[job] + work.penalty[job]
    count = ruin(fleet, jobs, seen, loose, waiting, rng)
    _sort_loose(work, weights, count)

    left, penalty = 0, 0.0
    for job in loose[:count]:
        if not place(fleet, jobs, job, seen, waiting > 0, rng):
            loose[left], left = job, left + 1
            penalty += weights[job] + work.penalty[job]
            if left >= waiting and (penalty > allowed or left > MOST_LEFT_OUT or not waiting):
                return undo(fleet)
    worse = (fleet.totals[EMPTY_TIME] - fleet.totals[COMMITTED_EMPTY_TIME]) / work.trip
    if waiting:
        worse += (penalty - allowed) / EXCHANGE + HEAT * math.log(1 - rng.random())
    if worse > 0 and (left or not waiting):
        return undo(fleet)
    commit(fleet)
    work.sizes[LEFT_OUT] = left
    for index in range(left):
        work.left_out[index] = loose[index]
    for index in range(len(seen)):
        cursors[index] = seen[index]


@inner_kernel
def _sort_loose(work: _Work, weights: Floats, count: int) -> None:
    """The job that would cost most to leave out goes first."""
    loose, penalty = work.loose, work.penalty
    for index in range(1, count):
        job = loose[index]
        while (
            index
            and weights[loose[index - 1]] + penalty[loose[index - 1]] < weights[job] + penalty[job]
        ):
            loose[index] = loose[index - 1]
            index -= 1
        loose[index] = job
