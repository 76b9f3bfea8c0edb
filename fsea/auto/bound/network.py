"""The timeline network: slots x origins arcs, where the paper's graph has slots x slots.

The pickup slots of each origin lie on a timeline. A vehicle at a slot either waits for the next
one, or takes it, carries its job and lands on the first slot that it can reach on any timeline.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fsea.problem.model import NEVER, Floats, Ints, Jobs
from fsea.runtime.jit import inner_kernel, kernel


class Network(NamedTuple):
    """Slots are numbered in order of time, and the number after the last is the end of the day."""

    job: Ints  # of each slot
    wait: Ints  # the next slot on the same timeline
    land: NDArray[np.int32]  # [slot, origin]: where a vehicle is after taking the slot
    first: Ints  # [origin]
    complete: bool  # whether it holds every feasible route, as a proof needs


def subset(jobs: Jobs, chosen: Ints) -> Jobs:
    origin, destination, release, due, duration = (column[chosen] for column in jobs[:5])
    return Jobs(origin, destination, release, due, duration, jobs.empty, jobs.step)


def exact_spacing(jobs: Jobs) -> int:
    """The widest spacing of slots that loses nothing. With free start times, every job of an
    earliest schedule starts on a multiple of the greatest common divisor of the data."""
    if jobs.step > 1:
        return jobs.step
    runs = jobs.empty[np.ix_(np.unique(jobs.destination), np.unique(jobs.origin))]
    times = np.concatenate([jobs.release, jobs.duration, runs[runs < NEVER]])
    return max(int(np.gcd.reduce(times)), 1)


def spacing_for(jobs: Jobs, slots: int) -> int:
    """The finest multiple of the exact spacing that adds at most `slots` to one slot per job."""
    exact = exact_spacing(jobs)
    return exact * max(1, -(-int(np.sum((jobs.due - jobs.release) // exact)) // max(slots, 1)))


def build_network(jobs: Jobs, spacing: int, favour: float = 1.0) -> Network:
    """Slots `spacing` apart. If that is wider than exact, a vehicle may take a slot that it has
    just missed: by a whole spacing with `favour` 1, so that no route is lost, or by half of one
    with 0.5, which is no relaxation but is right on average."""
    opens = jobs.release if jobs.step > 1 else jobs.release // spacing * spacing
    counts = (jobs.due - opens) // spacing + 1
    job = np.repeat(np.arange(len(counts)), counts)
    time = opens[job] + (np.arange(len(job)) - (np.cumsum(counts) - counts)[job]) * spacing
    order = np.argsort(time, kind="stable")
    job, time = job[order], time[order]

    end, origins = len(job), np.unique(jobs.origin)
    ready = time + jobs.duration[job] - int(favour * (spacing - exact_spacing(jobs)))
    origin, destination = jobs.origin[job], jobs.destination[job]
    wait, first = np.empty(end, np.int64), np.empty(len(origins), np.int64)
    land = np.empty((end, len(origins)), np.int32)
    complete = favour == 1 or spacing == exact_spacing(jobs)
    for column, place in enumerate(origins):
        line = np.flatnonzero(origin == place)
        stops = np.append(line, end)
        first[column], wait[line] = line[0], stops[1:]
        reached = np.searchsorted(time[line], ready + jobs.empty[destination, place])
        # A trip that takes no time could land at or before its own slot. Arcs must lead forwards.
        forwards = np.cumsum(origin == place)
        complete &= bool(np.all(reached >= forwards))
        land[:, column] = stops[np.maximum(reached, forwards)]
    return Network(job, wait, land, first, complete)


@inner_kernel
def _soft_maximum(value: Floats, slots: Ints, temperature: float, share: Floats) -> float:
    """The log-sum-exp of the slots' values. `share` receives each slot's part in it."""
    best = value[slots[0]]
    for slot in slots:
        best = max(best, value[slot])
    total = 0.0
    for column in range(len(slots)):
        behind = (best - value[slots[column]]) / temperature
        share[column] = 1.0 if behind == 0 else np.exp(-behind) if behind < 20 else 0.0
        total += share[column]
    if total == 1:
        return best
    for column in range(len(slots)):
        share[column] /= total
    return best + temperature * np.log(total)


@kernel
def soft_longest_path(
    network: Network, weights: Floats, temperature: float
) -> tuple[float, Floats]:
    """A smooth stand-in for the most weight on one path, and how often it takes each slot."""
    end, origins = network.land.shape
    value = np.zeros(end + 1)
    takes, share = np.empty(end), np.empty((end + 1, origins))
    for slot in range(end - 1, -1, -1):
        take = _soft_maximum(value, network.land[slot], temperature, share[slot])
        take += weights[network.job[slot]]
        wait = value[network.wait[slot]]
        behind = abs(take - wait) / temperature
        odds = np.exp(-behind) if behind < 20 else 0.0
        value[slot] = max(take, wait) + (temperature * np.log(1 + odds) if odds else 0.0)
        takes[slot] = (1.0 if take > wait else odds) / (1 + odds)
    longest = _soft_maximum(value, network.first, temperature, share[end])

    flow = np.zeros(end + 1)
    for column in range(origins):
        flow[network.first[column]] = share[end, column]
    for slot in range(end):
        takes[slot] *= flow[slot] if flow[slot] > 1e-30 else 0.0
        flow[network.wait[slot]] += flow[slot] - takes[slot]
        if takes[slot]:
            for column in range(origins):
                flow[network.land[slot, column]] += takes[slot] * share[slot, column]
    return longest, takes


def whole_weights(weights: Floats) -> Ints:
    """Scaled to integers of up to a million, so that sums of them are exact."""
    return np.rint(weights * (1e6 / max(np.abs(weights).max(), 1e-9))).astype(np.int64)


@kernel
def longest_paths(network: Network, weights: Ints) -> tuple[Ints, Ints]:
    """For each slot, the most weight on a path up to it, and on a path from it."""
    end = len(network.job)
    before, after = np.zeros(end + 1, np.int64), np.zeros(end + 1, np.int64)
    for slot in range(end):
        wait = network.wait[slot]
        before[wait] = max(before[wait], before[slot])
        for landing in network.land[slot]:
            before[landing] = max(before[landing], before[slot] + weights[network.job[slot]])
    for slot in range(end - 1, -1, -1):
        after[slot] = after[network.wait[slot]]
        for landing in network.land[slot]:
            after[slot] = max(after[slot], after[landing] + weights[network.job[slot]])
    return before, after


def restrict(network: Network, keep: NDArray[np.bool_]) -> Network:
    """Only the kept slots. What led to another slot leads to the next kept one on its timeline."""
    onward = _onward(network.wait, keep)
    land = onward[network.land[keep]].astype(np.int32)
    wait, first = onward[network.wait[keep]], onward[network.first]
    return Network(network.job[keep], wait, land, first, network.complete)


@kernel
def _onward(wait: Ints, keep: NDArray[np.bool_]) -> Ints:
    onward = np.empty(len(wait) + 1, np.int64)
    onward[-1] = kept = keep.sum()
    for slot in range(len(wait) - 1, -1, -1):
        kept -= keep[slot]
        onward[slot] = kept if keep[slot] else onward[wait[slot]]
    return onward
