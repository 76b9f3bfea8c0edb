"""What the search from above and the proof from below share: the best of each, and when to stop."""

import threading
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from fsea.auto.bound.network import merged
from fsea.auto.search.fleet import with_sentinels
from fsea.auto.search.greedy import greedy_routes
from fsea.problem.certificate import Certificate
from fsea.problem.model import Floats, Ints, Problem
from fsea.problem.solution import Proof, Stop
from fsea.runtime.jit import Stopwatch

Progress = Callable[[float, int, int | None], None]


class Race:
    def __init__(
        self, problem: Problem, time_limit: float, target: int | None, progress: Progress | None
    ) -> None:
        self.watch = Stopwatch()
        self.problem, self.time_limit, self.target = problem, time_limit, target or 0
        self.jobs = jobs = merged(problem.arrays())  # for schedules
        self.relaxed = merged(problem.relaxed().arrays()) if problem.margin else jobs  # for bounds
        self.routes = greedy_routes(jobs)
        self.nodes = with_sentinels(jobs, self.fleet)
        self.lower = 1
        self.proof: Proof = "any job needs a vehicle"
        self.certificate: Certificate | None = None
        # How much it matters to place each job: by its length, until the bound knows better.
        self._lengths = 0.4 + 0.6 * (jobs.duration + 1) / (jobs.duration.mean() + 1)
        self.offer_prices(self._lengths)
        self.largest_weights = [100_000, 1000, 200, 40]  # the first whose check is short enough
        self.obstacle = 0  # a job that the search cannot place
        self.halted: Stop | None = None
        self._progress, self._lock = progress, threading.Lock()
        self._shown: tuple[int, int] | None = None

    @property
    def fleet(self) -> int:
        return len(self.routes)

    def stopped_by(self) -> Stop | None:
        if self.fleet <= self.lower:
            return "proof"
        if self.fleet <= self.target:
            return "target"
        return self.halted or ("time limit" if self.watch.seconds >= self.time_limit else None)

    def is_over(self) -> bool:
        return self.stopped_by() is not None

    def offer_routes(self, routes: list[Ints]) -> None:
        with self._lock:
            if len(routes) < self.fleet:
                self.routes = routes

    def offer_certificate(self, offer: Certificate | None, proof: Proof = "certificate") -> None:
        if offer and _strength(offer) >= _strength(self.certificate):
            self.certificate = offer
            self.offer_bound(offer.bound, proof)

    def offer_prices(self, prices: Floats) -> None:
        """The bound's weights for all jobs. To the search, one away from the peak still counts."""
        self.prices, self.weights = prices, np.maximum(prices, 0.4 * self._lengths)

    def offer_bound(self, lower: int, proof: Proof) -> None:
        if lower >= self.lower:
            self.lower, self.proof = lower, proof

    def show_progress(self) -> None:
        """Only the caller's own thread calls this."""
        if self._progress and self._shown != (self.fleet, self.lower):
            self._shown = self.fleet, self.lower
            self._progress(self.watch.seconds, *self._shown)


def _strength(certificate: Certificate | None) -> Fraction:
    return Fraction(sum(certificate.weights), certificate.capacity) if certificate else Fraction()


def by_effort(*tasks: Iterator[int], head_start: int = 0) -> Iterator[int]:
    """Run tasks by turns: the one that has made least effort goes next. The clock plays no part."""
    spent = dict.fromkeys(tasks, 0) | {tasks[0]: -head_start}
    while spent:
        task = min(spent, key=spent.__getitem__)
        if (made := next(task, None)) is None:
            del spent[task]
        else:
            spent[task] += made
            yield made
