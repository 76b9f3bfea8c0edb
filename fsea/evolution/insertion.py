"""The step that Algorithms 2 and 3 share: move a vehicle's jobs wherever they can be inserted."""

import numpy as np

from fsea.evolution.individual import DOOMED, FLEET, Individual, first_slot, gap, retime
from fsea.jit import below, inner_kernel
from fsea.problem.instance import Jobs

NOWHERE = -1


@inner_kernel
def hand_over(individual: Individual, jobs: Jobs, giver: int, rng: np.random.Generator) -> int:
    """Offer each of a vehicle's jobs to the others, but for s_delete. Returns how many moved.

    The vehicles are asked in turn from a random one, and the first with room takes the job.
    """
    bounds, fleet = individual.bounds, individual.state[FLEET]
    offered, kept = bounds[giver + 1] - bounds[giver], 0
    for _ in range(offered):
        source, place = bounds[giver] + kept, NOWHERE
        if can_remove(individual, jobs, giver, source):
            taker = below(rng, fleet)
            for _ in range(fleet):
                taker = taker + 1 if taker + 1 < fleet else 0
                if taker != giver and taker != individual.state[DOOMED]:
                    place = find_place(individual, jobs, taker, individual.order[source])
                    if place != NOWHERE:
                        move(individual, jobs, giver, source, taker, place)
                        break
        kept += place == NOWHERE
    return offered - kept


@inner_kernel
def can_remove(individual: Individual, jobs: Jobs, vehicle: int, position: int) -> bool:
    """Without the triangle inequality, a route can become late by skipping a job."""
    if position == individual.bounds[vehicle] or position + 1 == individual.bounds[vehicle + 1]:
        return True
    before, after = individual.order[position - 1], individual.order[position + 1]
    return individual.earliest[before] + gap(jobs, before, after) <= individual.latest[after]


@inner_kernel
def find_place(individual: Individual, jobs: Jobs, vehicle: int, job: int) -> int:
    """The first position in a route where the job fits, if the others shift in their windows."""
    order, earliest, latest = individual.order, individual.earliest, individual.latest
    first, end = individual.bounds[vehicle], individual.bounds[vehicle + 1]

    # Bisect past the jobs that must start before this one could end.
    low, count, done = first, end - first, jobs.release[job] + jobs.duration[job]
    while count > 1:
        half = count >> 1
        low += half * (latest[order[low + half - 1]] < done)
        count -= half

    for place in range(low, end + 1):
        arrival = jobs.release[job]
        if place > first:
            before = order[place - 1]
            if earliest[before] + jobs.duration[before] > jobs.due[job]:
                break
            arrival = max(arrival, earliest[before] + gap(jobs, before, job))
        limit = jobs.due[job]
        if place < end:
            limit = min(limit, latest[order[place]] - gap(jobs, job, order[place]))
        if arrival <= limit and first_slot(jobs, job, arrival) <= limit:
            return place
    return NOWHERE


@inner_kernel
def move(
    individual: Individual, jobs: Jobs, giver: int, source: int, taker: int, place: int
) -> None:
    """Move the job at `source` in front of the one at `place`. Both are positions in `order`."""
    order, bounds = individual.order, individual.bounds
    job = order[source]
    if giver < taker:
        place -= 1
        for position in range(source, place):
            order[position] = order[position + 1]
        for vehicle in range(giver + 1, taker + 1):
            bounds[vehicle] -= 1
    else:
        for position in range(source, place, -1):
            order[position] = order[position - 1]
        for vehicle in range(taker + 1, giver + 1):
            bounds[vehicle] += 1
        source += 1
    order[place] = job
    retime(individual, jobs, giver, source)
    retime(individual, jobs, taker, place)


@inner_kernel
def retire_if_empty(individual: Individual, vehicle: int) -> bool:
    """Drop a vehicle that has no job left. Those after it move down by one."""
    bounds, state = individual.bounds, individual.state
    if bounds[vehicle] < bounds[vehicle + 1]:
        return False
    for later in range(vehicle, state[FLEET]):
        bounds[later] = bounds[later + 1]
    state[FLEET] -= 1
    state[DOOMED] -= state[DOOMED] > vehicle
    return True


@inner_kernel
def another_vehicle(individual: Individual, rng: np.random.Generator) -> int:
    """A random vehicle other than s_delete, unless that is the only one."""
    state = individual.state
    return (state[DOOMED] + 1 + below(rng, state[FLEET] - 1)) % state[FLEET]
