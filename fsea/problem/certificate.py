"""A proof that a fleet cannot be smaller, and its independent check in exact integers.

Give every job a weight. If no vehicle can collect more than `capacity`, whatever it carries, then
all the jobs together need at least ceil(total weight / capacity) vehicles.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass

from fsea.problem.model import Problem

MOST_STEPS = 12_000_000  # of a check; each is one job or one empty run that a vehicle might make
DELIVERED, READY, RELEASED = range(3)  # events, in the order in which those of one moment count


class TooMuchWork(Exception):
    """A certificate that was neither confirmed nor refuted within the limit."""


@dataclass(frozen=True)
class Certificate:
    weights: tuple[int, ...]  # one per job; any integers will do, negative ones too
    capacity: int
    resolution: int = 1  # the check may round the ends of empty runs down to this many ticks

    @property
    def bound(self) -> int:
        return -(-sum(self.weights) // self.capacity)


def certificate_faults(problem: Problem, certificate: Certificate) -> list[str]:
    """Follow every sequence that one vehicle could carry, and see that none is over capacity.

    Two liberties both favour the vehicle, so neither can let a false proof through: it may carry
    a job twice, and its empty runs are rounded down. A vehicle that has delivered at a place, or is
    ready at one, later than another and with no more weight can do no better, and is not followed.
    """
    weights, capacity = certificate.weights, certificate.capacity
    resolution = certificate.resolution
    if len(weights) != len(problem) or capacity < 1 or resolution < 1:
        return ["a certificate needs a weight for each job, a positive capacity and resolution"]
    problem = problem.relaxed()
    origin, destination, runs = _places(problem)
    release, due = problem.release.tolist(), problem.last_start.tolist()
    duration, step = problem.duration.tolist(), problem.step or 1
    nearest = {place: min(runs[place].values()) for place in runs}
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

    # The most that a vehicle has collected so far, by the kind of event and its place.
    heaviest = {DELIVERED: dict.fromkeys(destination, 0), READY: dict.fromkeys(origin, 0)}
    waiting: dict[int, list[int]] = defaultdict(list)  # the jobs released there, and not yet due
    coming: dict[tuple[int, int, int], int] = {}  # the most weight on its way to an event
    events = sorted((release[job], RELEASED, job) for job in range(len(problem)))
    steps = 0

    def send(weight: int, event: tuple[int, int, int]) -> None:
        if event[0] <= horizon and weight > coming.get(event, 0):
            if event not in coming:
                heapq.heappush(events, event)
            coming[event] = weight

    while events:
        if steps > MOST_STEPS:
            raise TooMuchWork(f"it takes more than the limit of {MOST_STEPS:,} steps")
        now, kind, which = event = heapq.heappop(events)
        if kind == RELEASED:
            waiting[origin[which]].append(which)
            collected, choices = heaviest[READY][origin[which]], [which]
        elif (collected := coming.pop(event)) <= heaviest[kind][which]:
            continue
        elif kind == READY:
            heaviest[READY][which] = collected
            choices = waiting[which] = [job for job in waiting[which] if due[job] >= now]
        else:
            heaviest[DELIVERED][which] = collected
            steps += len(runs[which])
            for there, run in runs[which].items():
                if collected > heaviest[READY][there]:
                    send(
                        collected, (max(now, (now + run) // resolution * resolution), READY, there)
                    )
            continue
        steps += len(choices)
        for job in choices:
            start, weight = now + (release[job] - now) % step, collected + weights[job]
            if weight > capacity:
                return [f"one vehicle can collect {weight}, more than the capacity of {capacity}"]
            if weight > heaviest[DELIVERED][destination[job]]:
                send(weight, (start + duration[job], DELIVERED, destination[job]))
    return []


def _places(problem: Problem) -> tuple[list[int], list[int], dict[int, dict[int, int]]]:
    """The jobs' origins and destinations, and the empty runs. Of places whose runs are all the
    same, the first stands for the others."""
    origin, destination = problem.origin.tolist(), problem.destination.tolist()
    starts, ends = sorted(set(origin)), sorted(set(destination))
    first_to: dict[bytes, int] = {}
    first_from: dict[bytes, int] = {}
    start = {at: first_to.setdefault(problem.empty[ends, at].tobytes(), at) for at in starts}
    end = {at: first_from.setdefault(problem.empty[at, starts].tobytes(), at) for at in ends}
    kept = list(first_to.values())
    runs = {
        at: dict(zip(kept, problem.empty[at, kept].tolist(), strict=True))
        for at in first_from.values()
    }
    return [start[at] for at in origin], [end[at] for at in destination], runs
