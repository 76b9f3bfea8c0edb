"""What a schedule asks of the vehicles and of the buffers."""

import numpy as np
import pandas as pd

from fsea.problem.model import Floats, Ints, Problem
from fsea.problem.schedule import Schedule


def horizon(problem: Problem, schedule: Schedule) -> tuple[int, int]:
    """From the first release to the last delivery, and at least a millisecond."""
    first = int(problem.release.min())
    return first, max(int((schedule.start + problem.duration).max()), first + 1)


def utilisation(problem: Problem, schedule: Schedule) -> pd.DataFrame:
    """For each vehicle, its jobs and the shares of the horizon it is loaded, empty and idle."""
    first, last = horizon(problem, schedule)
    legs = schedule.legs(problem).eval("loaded = end - start").groupby("vehicle")
    shares = legs[["loaded", "empty"]].sum() / (last - first)
    shares["idle"] = (1 - shares.sum(axis=1)).clip(lower=0)
    shares.insert(0, "jobs", legs.size())
    return shares.reset_index()


def stays(problem: Problem, schedule: Schedule) -> tuple[Ints, Ints, Ints]:
    """Where each load waits, from when and until when.

    That is at its origin from release to pickup. But the buffer of a loading crane is at the
    end of the trip, and holds a container until the crane takes it.
    """
    loads = problem.destination < (len(problem.terminal.cranes) if problem.terminal else 0)
    return (
        np.where(loads, problem.destination, problem.origin),
        np.where(loads, schedule.start + problem.duration, problem.release),
        np.where(loads, problem.due + problem.duration, schedule.start),
    )


def _count(begin: Ints, end: Ints, moments: Ints | Floats) -> Ints:
    """How many of the intervals [begin, end) hold each moment."""
    begun, ended = (np.searchsorted(np.sort(times), moments, "right") for times in (begin, end))
    return begun - ended


def most_at_once(begin: Ints, end: Ints, edges: Floats) -> Ints:
    """The most intervals that overlap at any moment, between each two edges."""
    most = _count(begin, end, edges[:-1])
    cell = np.searchsorted(edges[1:-1], begin, "right")
    np.maximum.at(most, cell, _count(begin, end, begin))
    return most


def mean_at_once(begin: Ints, end: Ints, edges: Floats) -> Floats:
    """The mean number of intervals that overlap, between each two edges."""
    return np.diff([(np.clip(edge, begin, end) - begin).sum() for edge in edges]) / np.diff(edges)


def buffers(problem: Problem, schedule: Schedule) -> pd.DataFrame:
    """For each place where loads wait: how many at most, and how long. The fullest come first."""
    place, begin, end = stays(problem, schedule)
    rows = [
        {
            "place": number,
            "jobs": len(own),
            "most": int(_count(begin[own], end[own], begin[own]).max()),
            "mean_wait": (end[own] - begin[own]).mean(),
            "longest_wait": (end[own] - begin[own]).max(),
        }
        for number, own in pd.Series(place).groupby(place).indices.items()
    ]
    return pd.DataFrame(rows).sort_values(["most", "jobs"], ascending=False, kind="stable")
