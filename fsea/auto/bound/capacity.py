"""From any weights to a certificate: scale them to integers, and find their exact capacity.

This is the only step of the bound that must be right. However the weights were found, and with
whatever rounding error, the certificate that comes out is true.
"""

import heapq
import math

import numpy as np

from fsea.auto.bound.network import whole_weights
from fsea.problem.certificate import Certificate
from fsea.problem.model import Floats, Ints, Jobs
from fsea.problem.timing import least_gaps
from fsea.runtime.jit import kernel

MOST_LABELS = 3_000_000  # so that the check in plain Python takes seconds


def certify(jobs: Jobs, weights: Floats, resolution: int = 1) -> Certificate | None:
    """The certificate, if there is one: at this resolution, or a coarser one if that is slow."""
    origins, quickest = np.unique(jobs.origin), least_gaps(jobs)
    whole = whole_weights(weights)
    by_release = np.argsort(jobs.release, kind="stable")
    windows = float(np.sum((jobs.due - jobs.release)[whole != 0], dtype=float))
    for _ in range(3):
        whole = np.where(quickest < resolution, np.minimum(whole, 0), whole)
        if whole.sum() <= 0:
            break
        capacity = _capacity(jobs, whole, origins, by_release, resolution)
        if capacity > 0:
            divisor = int(np.gcd.reduce(whole))
            return Certificate(tuple((whole // divisor).tolist()), capacity // divisor, resolution)
        # A job is started at most once per resolution of its window, and then reaches each origin.
        resolution = max(2 * resolution, math.ceil(windows * len(origins) / MOST_LABELS))
    return None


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


@kernel
def _capacity(jobs: Jobs, weights: Ints, origins: Ints, by_release: Ints, resolution: int) -> int:
    """The most that one vehicle can collect, by a pass over (time, weight) labels; or 0 if that
    takes too many. It follows `certificate_faults`, which checks it and shares no code with it."""
    horizon = 0
    for job in range(len(weights)):
        if weights[job] > 0:
            horizon = max(horizon, jobs.due[job])
    heaviest = np.zeros(len(jobs.empty), np.int64)
    newest = np.full(len(jobs.empty), -1)  # each origin's open jobs are a list, newest first
    older = np.full(len(weights), -1)
    labels = [(horizon + 1, origins[0] * 0, origins[0])]  # (time, -weight, origin)
    sent = np.zeros((len(jobs.empty), 251, 2), np.int64)  # recent labels, to skip lighter twins
    released = capacity = work = 0
    while work < MOST_LABELS:
        fresh = released < len(weights) and jobs.release[by_release[released]] < labels[0][0]
        if fresh:
            job = by_release[released]
            released += 1
            now, place = jobs.release[job], jobs.origin[job]
            older[job], newest[place] = newest[place], job
        else:
            now, minus_weight, place = heapq.heappop(labels)
            if now > horizon:
                return capacity
            if -minus_weight <= heaviest[place]:
                continue
            heaviest[place] = -minus_weight
        job = newest[place]
        while job >= 0:
            weight = heaviest[place] + weights[job]
            if now <= jobs.due[job] and weight > 0:
                capacity = max(capacity, weight)
                end = now + (jobs.release[job] - now) % jobs.step + jobs.duration[job]
                work += len(origins)
                for there in origins:
                    time = end + jobs.empty[jobs.destination[job], there]
                    time = max(now, time - time % resolution)
                    if time <= horizon and weight > heaviest[there]:
                        recent = sent[there, time // resolution % sent.shape[1]]
                        if recent[0] != time or recent[1] < weight:
                            recent[0], recent[1] = time, weight
                            heapq.heappush(labels, (time, -weight, there))
            if fresh:
                break
            while older[job] >= 0 and jobs.due[older[job]] < now:
                older[job] = older[older[job]]
            job = older[job]
    return 0
