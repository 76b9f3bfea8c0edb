"""The general model. Nothing here, or in any solver, knows about ports.

Job j can follow job i on one vehicle when

    start[i] + duration[i] + empty[destination[i], origin[j]] <= start[j]

A pickup starts within [release, due]; with a step, only at release + k * step. There is no depot,
and `empty` need be neither symmetric nor obey the triangle inequality.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fsea.errors import InputError
from fsea.problem.clock import SECOND, Clock

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

NEVER = 2**50  # later than any time, and the length of a trip that the user did not give
PAPER_STEP = 60  # seconds; Section VI-C


class Jobs(NamedTuple):
    """An instance as kernels see it: arrays of int64, with times in milliseconds."""

    origin: Ints
    destination: Ints
    release: Ints
    due: Ints  # the last moment at which the pickup can start, so it lies on the grid
    duration: Ints
    empty: Ints
    step: int  # at least 1: free start times are a grid of one millisecond


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Jobs and the times to run empty between places, in milliseconds."""

    jobs: tuple[str, ...]
    places: tuple[str, ...]
    origin: Ints
    destination: Ints
    release: Ints
    due: Ints
    duration: Ints
    empty: Ints  # [from place, to place]
    step: int = 0  # 0 lets a pickup start at any time
    buffer: int | None = None  # the buffer that `due` was derived from, if it was
    name: str = "problem"
    clock: Clock = Clock()
    assumptions: tuple[str, ...] = ()  # what a reader filled in or interpreted, for people
    terminal: Any = None  # the Terminal that generated it, if one did

    def __len__(self) -> int:
        return len(self.jobs)

    def __repr__(self) -> str:
        starts = f"starts on a {self.step / SECOND:g} s grid" if self.step else "free start times"
        return f"{self.name}: {len(self)} jobs between {len(self.places)} places, {starts}"

    def with_step(self, seconds: float) -> Self:
        """The same jobs on another grid; 0 frees the start times."""
        if (
            not 0 <= seconds < NEVER / SECOND
            or abs(seconds * SECOND - round(seconds * SECOND)) > 1e-6
        ):
            raise InputError(f"step must be 0 or more seconds, in whole milliseconds: {seconds}")
        return replace(self, step=round(seconds * SECOND))

    def with_buffer(self, buffer: int) -> Self:
        """The same jobs, with the windows that another buffer gives them."""
        if self.terminal is None:
            return replace(self, due=buffer_dues(self.origin, self.release, buffer), buffer=buffer)
        other = self.terminal.changed(buffer=buffer).instance()
        windows = {"release": other.release, "due": other.due}
        return replace(self, buffer=buffer, terminal=other.terminal, **windows)

    def arrays(self) -> Jobs:
        """Fresh arrays of one fixed type, so that kernels compile once."""
        step = max(int(self.step), 1)
        last_start = self.due - (self.due - self.release) % step
        columns = self.origin, self.destination, self.release, last_start, self.duration, self.empty
        origin, destination, release, due, duration, empty = (
            np.array(column, dtype=np.int64, order="C") for column in columns
        )
        return Jobs(origin, destination, release, due, duration, empty, step)


def buffer_dues(origin: Ints, release: Ints, buffer: int) -> Ints:
    """Section II-A1: a job is due when its origin releases the job `buffer` places after it.

    Past its last job, an origin goes on releasing at its own mean interval. An origin with one
    job has none, and borrows the mean of the others.
    """
    order = np.lexsort((release, origin))
    queues = np.split(order, np.flatnonzero(np.diff(origin[order])) + 1) if len(order) else []
    spans = [int(release[queue[-1]] - release[queue[0]]) for queue in queues]
    overall = sum(spans) // max(len(order) - len(queues), 1)
    due = np.empty_like(release)
    for queue, span in zip(queues, spans, strict=True):
        interval = span // (len(queue) - 1) if len(queue) > 1 else overall
        later = np.arange(len(queue)) + buffer
        known = np.minimum(later, len(queue) - 1)
        due[queue] = release[queue[known]] + (later - known) * interval
    return due
