"""A first schedule, from a few passes through the day."""

import numpy as np

from fsea.problem.model import NEVER, Ints, Jobs
from fsea.problem.timing import first_slot
from fsea.runtime.jit import kernel

MOST_LOOKS = 50_000_000  # at a vehicle, in one pass. A huge fleet is looked at a part at a time.


def greedy_routes(jobs: Jobs) -> list[Ints]:
    """The best of a few passes. Jobs that wait for a vehicle before the peak add to it, so some
    passes start each job as soon as they can, with a fleet that is there from the start."""
    sight, order = MOST_LOOKS // len(jobs.due), np.argsort(jobs.release + jobs.due, kind="stable")
    vehicle = _assign(jobs, order, 2, sight, 0)
    if (jobs.due > jobs.release).any() and 8 * vehicle.max() < sight:
        too_few = int(vehicle.max()) // 2
        while too_few < vehicle.max():
            fleet = (too_few + int(vehicle.max())) // 2 + 1
            if (other := _assign(jobs, order, 1000, sight, fleet)).max() < vehicle.max():
                vehicle = other
            too_few = fleet if other.max() >= fleet else too_few
    return np.split(order[np.argsort(vehicle, kind="stable")], np.cumsum(np.bincount(vehicle))[:-1])


@kernel
def _assign(jobs: Jobs, order: Ints, haste: int, sight: int, given: int) -> Ints:
    """Give each job in turn to the vehicle that starts it soon and wastes little, or a new one.
    No job waits while any of the `given` vehicles is unused."""
    chosen, free, place = np.empty_like(order), np.empty_like(order), np.empty_like(order)
    fleet = first = 0
    for turn in range(len(order)):
        job = order[turn]
        best, best_start, best_cost = fleet, jobs.release[job], 2048 * NEVER
        latest = jobs.release[job] if fleet < given else jobs.due[job]
        first = first + sight if first + sight < fleet else 0
        for vehicle in range(max(min(first, fleet - sight), 0), min(first + sight, fleet)):
            if free[vehicle] <= latest:
                there = free[vehicle] + jobs.empty[place[vehicle], jobs.origin[job]]
                start = first_slot(jobs, job, there)
                if start <= latest and haste * start - free[vehicle] < best_cost:
                    best, best_start, best_cost = vehicle, start, haste * start - free[vehicle]
        chosen[turn], fleet = best, max(fleet, best + 1)
        free[best], place[best] = best_start + jobs.duration[job], jobs.destination[job]
    return chosen
