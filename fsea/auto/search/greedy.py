"""A first schedule, in one pass through the day."""

import numpy as np

from fsea.problem.model import NEVER, Ints, Jobs
from fsea.problem.timing import first_slot
from fsea.runtime.jit import kernel


def greedy_routes(jobs: Jobs) -> list[Ints]:
    order = np.argsort(jobs.release + jobs.due, kind="stable")
    vehicle = _assign(jobs, order)
    return np.split(order[np.argsort(vehicle, kind="stable")], np.cumsum(np.bincount(vehicle))[:-1])


@kernel
def _assign(jobs: Jobs, order: Ints) -> Ints:
    """Give each job in turn to the vehicle that starts it soon and wastes little, or a new one."""
    chosen, free, place = np.empty_like(order), np.empty_like(order), np.empty_like(order)
    fleet = 0
    for turn in range(len(order)):
        job = order[turn]
        best, best_start, best_cost = fleet, jobs.release[job], 2 * NEVER
        for vehicle in range(fleet):
            if free[vehicle] <= jobs.due[job]:
                there = free[vehicle] + jobs.empty[place[vehicle], jobs.origin[job]]
                start = first_slot(jobs, job, there)
                if start <= jobs.due[job] and 2 * start - free[vehicle] < best_cost:
                    best, best_start, best_cost = vehicle, start, 2 * start - free[vehicle]
        chosen[turn], fleet = best, max(fleet, best + 1)
        free[best], place[best] = best_start + jobs.duration[job], jobs.destination[job]
    return chosen
