"""From any weights to a certificate: scale them to integers, and find their exact capacity.

This is the only step of the bound that must be right. However the weights were found, and with
whatever rounding error, the certificate that comes out is true.
"""

import heapq

import numpy as np

from fsea.auto.bound.network import whole_weights
from fsea.problem.certificate import Certificate
from fsea.problem.model import Floats, Ints, Jobs
from fsea.problem.timing import least_gaps
from fsea.runtime.jit import inner_kernel, kernel

MOST_STEPS = 10_000_000  # within the checker's limit
MOST_LABELS = 100_000  # on their way at once; beyond that, each step is slow


def certify(jobs: Jobs, weights: Floats, largest: float = 1e6) -> Certificate | None:
    """The certificate of these weights, as integers up to `largest`, if its check is short enough.

    Each label at a place is heavier than the last, so smaller integers make for a shorter check.
    """
    whole = whole_weights(weights, largest)
    whole = np.where(least_gaps(jobs) > 0, whole, np.minimum(whole, 0))
    if whole.sum() <= 0:
        return None
    whole //= np.gcd.reduce(whole)
    by_release = np.argsort(jobs.release, kind="stable")
    capacity, steps = _capacity(jobs, whole, np.unique(jobs.origin), by_release, MOST_STEPS)
    return Certificate(tuple(whole.tolist()), int(capacity)) if steps < MOST_STEPS else None


def overlap_certificate(jobs: Jobs) -> Certificate | None:
    """Jobs that must all be under way at one moment need a vehicle each. It costs one sort."""
    begins, ends = jobs.due, jobs.release + jobs.duration
    certain = begins < ends
    if not certain.any():
        return None
    moments = np.sort(begins[certain])
    over = np.searchsorted(np.sort(ends[certain]), moments, side="right")
    peak = moments[np.argmax(np.arange(len(moments)) - over)]
    return Certificate(tuple(((begins <= peak) & (peak < ends)).astype(int).tolist()), 1)


def workload_certificate(jobs: Jobs, parts: int = 32) -> Certificate | None:
    """The work whose windows lie within a period, over the period's length, for the best period.
    It is weak, but neither size nor wide windows slow it down."""
    work, begin = np.minimum(least_gaps(jobs), jobs.duration + np.ptp(jobs.due)), jobs.release.min()
    part = (jobs.due.max() - begin) // parts + 1
    first, last = (jobs.release - begin) // part, (jobs.due - begin) // part
    within = np.bincount(first * parts + last, work, parts**2).reshape(parts, parts)
    within = within[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)
    length = np.maximum(np.arange(parts) - np.arange(parts)[:, None] + 1, 1) * part
    opens, closes = divmod(np.argmax(within / (length + work.max())), parts)
    inside = (first >= opens) & (last <= closes) & (work > 0)
    if not inside.any():
        return None
    capacity = jobs.due[inside].max() - jobs.release[inside].min() + work[inside].max()
    return Certificate(tuple((work * inside).tolist()), int(capacity))


@inner_kernel
def _is_news(sent: Ints, heaviest: Ints, entry: int, time: int, weight: int) -> bool:
    """Whether a label may matter: none that is known to come as soon is as heavy."""
    if weight > sent[entry, 1]:
        sent[entry, 0], sent[entry, 1] = time, weight
        return True
    return weight > heaviest[entry] and time < sent[entry, 0]


@kernel
def _capacity(
    jobs: Jobs, weights: Ints, origins: Ints, by_release: Ints, most_steps: int
) -> tuple[int, int]:
    """The most that one vehicle can collect, by a pass over (time, weight) labels, and the steps
    that it took. It follows `certificate_faults`, which checks it and shares no code with it."""
    horizon, places = 0, len(jobs.empty)
    for job in range(len(weights)):
        if weights[job] > 0:
            horizon = max(horizon, jobs.due[job])
    heaviest = np.zeros(2 * places, np.int64)  # after a delivery at each place, and ready there
    newest = np.full(places, -1)  # each origin's open jobs are a list, newest first
    older = np.full(len(weights), -1)
    labels = [(horizon + 1, origins[0] * 0, origins[0])]  # (time, -weight, entry of `heaviest`)
    sent = np.zeros((2 * places, 2), np.int64)  # the heaviest label on its way to each entry
    released = capacity = steps = 0
    while steps < most_steps:
        if len(labels) > MOST_LABELS:
            return capacity, most_steps
        fresh = released < len(weights) and jobs.release[by_release[released]] < labels[0][0]
        if fresh:
            job = by_release[released]
            released += 1
            now, place = jobs.release[job], jobs.origin[job]
            older[job], newest[place] = newest[place], job
        else:
            now, minus_weight, entry = heapq.heappop(labels)
            if now > horizon:
                break
            if -minus_weight <= heaviest[entry]:
                continue
            heaviest[entry], place = -minus_weight, entry - places
            if entry < places:
                steps += len(origins)
                for there in origins:
                    time = now + jobs.empty[entry, there]
                    if time <= horizon and _is_news(
                        sent, heaviest, places + there, time, -minus_weight
                    ):
                        heapq.heappush(labels, (time, minus_weight, places + there))
                continue
        job = newest[place]
        while job >= 0:
            weight = heaviest[places + place] + weights[job]
            steps += 1
            if now <= jobs.due[job]:
                capacity = max(capacity, weight)
                end = now + (jobs.release[job] - now) % jobs.step + jobs.duration[job]
                if _is_news(sent, heaviest, jobs.destination[job], end, weight):
                    heapq.heappush(labels, (end, -weight, jobs.destination[job]))
            if fresh:
                break
            while older[job] >= 0 and jobs.due[older[job]] < now:
                older[job] = older[older[job]]
            job = older[job]
    return capacity, steps
