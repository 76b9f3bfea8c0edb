"""A proof that a fleet cannot be smaller, and its independent check in exact integers.

Give every job a weight. If no vehicle can collect more than `capacity`, whatever it carries, then
all the jobs together need at least ceil(total weight / capacity) vehicles.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass

from fsea.problem.model import Problem

MOST_STEPS = 30_000_000  # of a check; each is one job or one empty run that a vehicle might make


class TooMuchWork(Exception):
    """A certificate that was neither confirmed nor refuted within the limit."""


@dataclass(frozen=True)
class Certificate:
    weights: tuple[int, ...]  # one per job; any integers will do, negative ones too
    capacity: int
    resolution: int = 1  # the check may round arrivals down to this many ticks, for speed

    @property
    def bound(self) -> int:
        return -(-sum(self.weights) // self.capacity)


def certificate_faults(problem: Problem, certificate: Certificate) -> list[str]:
    """Follow every sequence that one vehicle could carry, and see that none is over capacity.

    Two liberties both favour the vehicle, so neither can let a false proof through: it may carry
    a job twice, and its arrivals are rounded down. A vehicle that is at an origin later than
    another, and with no more weight, can do no better, so it is not followed.
    """
    weights, capacity = certificate.weights, certificate.capacity
    resolution = certificate.resolution
    if len(weights) != len(problem) or capacity < 1 or resolution < 1:
        return ["a certificate needs a weight for each job, a positive capacity and resolution"]
    problem, steps = problem.relaxed(), 0
    origin, destination = problem.origin.tolist(), problem.destination.tolist()
    release, due = problem.release.tolist(), problem.last_start.tolist()
    duration, step, origins = problem.duration.tolist(), problem.step or 1, sorted(set(origin))
    empty = problem.empty[:, origins].tolist()
    nearest = [min(runs, default=0) for runs in empty]
    quickest = [time + nearest[end] for time, end in zip(duration, destination, strict=True)]
    heavy = [job for job, weight in enumerate(weights) if weight > 0]
    horizon = max((due[job] for job in heavy), default=0)

    for job in heavy:
        if quickest[job] < resolution:
            return [f"job {problem.jobs[job]} could be repeated in no time, so it may not weigh"]
    # If no job weighs more than the time it takes, a vehicle collects at most its day and one job.
    if heavy and all(weights[job] <= quickest[job] for job in heavy):
        day = horizon - min(release[job] for job in heavy)
        if day + max(weights) <= capacity:
            return []

    heaviest = dict.fromkeys(origins, 0)  # the most that a vehicle waiting there has collected
    waiting: dict[int, list[int]] = defaultdict(list)  # the jobs released there, and not yet due
    arrivals: dict[
        tuple[int, int], int
    ] = {}  # (time, origin) -> the most weight that is on its way
    ARRIVAL = -1
    events = sorted((release[job], origin[job], job) for job in range(len(problem)))
    while events:
        now, place, what = heapq.heappop(events)
        if what != ARRIVAL:
            waiting[place].append(what)
            choices = [what]
        elif (weight := arrivals.pop((now, place))) > heaviest[place]:
            heaviest[place] = weight
            choices = waiting[place] = [job for job in waiting[place] if due[job] >= now]
        else:
            continue
        if (steps := steps + len(choices) * len(origins)) > MOST_STEPS:
            raise TooMuchWork(f"it takes more than the limit of {MOST_STEPS:,} steps")
        for job in choices:
            start = now + (release[job] - now) % step
            weight = heaviest[place] + weights[job]
            if start > due[job] or weight <= 0:
                continue
            if weight > capacity:
                return [f"one vehicle can collect {weight}, more than the capacity of {capacity}"]
            for there, run in zip(origins, empty[destination[job]], strict=True):
                time = max(now, (start + duration[job] + run) // resolution * resolution)
                if time <= horizon and weight > arrivals.get((time, there), heaviest[there]):
                    if (time, there) not in arrivals:
                        heapq.heappush(events, (time, there, ARRIVAL))
                    arrivals[time, there] = weight
    return []
