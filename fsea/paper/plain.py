"""FSEA in plain Python, to read beside the paper's Algorithms 1-5. `evolution/` is the fast one.

Try `fsea(jobs_of(problem), Random(0), 50)`. Notebooks 3 and 4 build this file up piece by piece.
"""

from bisect import bisect_left
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import pairwise
from random import Random
from typing import NamedTuple

from fsea.errors import InputError
from fsea.problem.model import Problem

Route = list[int]  # the jobs of one vehicle, in order
Gene = tuple[int, tuple[int, int] | None]  # x, the job's start; y, the next (job, start) or None


class Jobs(NamedTuple):
    slots: list[range]  # slots[j]: the times at which job j may start
    gap: list[list[int]]  # gap[i][j]: the least time from starting job i to starting job j


@dataclass
class Individual:
    routes: list[Route]
    doomed: Route  # s_delete: the one of `routes` that we are trying to do without
    stalled: int = 0  # alpha: the generations since it last lost a job
    difficult: set[int] = field(default_factory=set)  # jobs that would not leave it


def jobs_of(problem: Problem) -> Jobs:
    problem.refuse_vehicles("the plain FSEA")
    origin, destination, release, due, duration, empty, step = problem.arrays()
    if not (len(problem) and duration.all()):  # or genes could form a ring, which has no first job
        raise InputError(f"{problem.name}: the plain FSEA needs jobs, and each must take some time")
    slots = [range(first, last + 1, step) for first, last in zip(release, due, strict=True)]
    return Jobs(slots, (duration[:, None] + empty[destination][:, origin]).tolist())


def reachable(job: int, start: int, follower: int, jobs: Jobs) -> range:
    """The slots of `follower` that a vehicle can reach if it begins `job` at `start`."""
    slots = jobs.slots[follower]
    return slots[bisect_left(slots, start + jobs.gap[job][follower]) :]


def random_gene(job: int, jobs: Jobs, rng: Random) -> Gene:
    """Section IV-C. The gene makes sense alone, which is constraint (2)."""
    x = rng.choice(jobs.slots[job])
    followers = [j for j in range(len(jobs.slots)) if j != job and reachable(job, x, j, jobs)]
    j = rng.choice([*followers, None])
    return x, None if j is None else (j, rng.choice(reachable(job, x, j, jobs)))


def repair(genes: list[Gene], jobs: Jobs, rng: Random) -> list[Gene]:
    """Algorithm 1. Cut every link, and put back those that constraints (3) and (4) allow."""
    repaired: list[Gene] = [(x, None) for x, _ in genes]
    for follower, (start, _) in enumerate(genes):
        if claimants := [job for job, (_, y) in enumerate(genes) if y and y[0] == follower]:
            job = rng.choice(claimants)  # lines 1-3
            x = genes[job][0]
            if start in reachable(job, x, follower, jobs):  # lines 4-7
                repaired[job] = x, (follower, start)
    return repaired


def decode(genes: list[Gene]) -> list[Route]:
    """Section IV-A. A route begins at each job that no y points to, and ends at the sink."""
    followers = {y[0] for _, y in genes if y}
    routes = [[job] for job in range(len(genes)) if job not in followers]
    for route in routes:
        while y := genes[route[-1]][1]:
            route.append(y[0])
    return routes


def on_time(route: Route, jobs: Jobs) -> bool:
    """Whether one vehicle can do these jobs in this order, starting each as early as it can."""
    slots = jobs.slots[route[0]] if route else range(0)
    for job, follower in pairwise(route):
        if not (slots := reachable(job, slots[0], follower, jobs)):
            return False
    return True


def hand_over(giver: Route, one: Individual, jobs: Jobs, rng: Random) -> None:
    """The move of Algorithms 2 and 3: each job goes to a random place where it fits, if any."""
    takers = [route for route in one.routes if route not in (giver, one.doomed)]
    for job in list(giver):
        places = [(route, k) for route in takers for k in range(len(route) + 1)]
        fits = [(route, k) for route, k in places if on_time([*route[:k], job, *route[k:]], jobs)]
        if fits and on_time([other for other in giver if other != job], jobs):
            route, k = rng.choice(fits)
            route.insert(k, job)
            giver.remove(job)
    one.routes = [route for route in one.routes if route]


def reduce_job_sequences(one: Individual, jobs: Jobs, rng: Random) -> None:
    """Algorithm 2, the local search. Its line 9 is `adaptive_learning`, which `fsea` calls next."""
    before = len(one.doomed)
    hand_over(one.doomed, one, jobs, rng)  # lines 1-4
    one.stalled = 0 if len(one.doomed) < before else one.stalled + 1  # lines 7-8
    one.doomed = one.doomed or rng.choice(one.routes)  # lines 5-6


def another_route(one: Individual, rng: Random) -> Route:
    return rng.choice([route for route in one.routes if route != one.doomed] or one.routes)


def mutate(one: Individual, jobs: Jobs, rng: Random) -> None:
    """Algorithm 3. Stir the other vehicles, to make room for the jobs of s_delete."""
    hand_over(another_route(one, rng), one, jobs, rng)


def adaptive_learning(one: Individual, rng: Random, patience: int = 5, memory: int = 20) -> None:
    """Algorithm 4. `patience` and `memory` are the paper's beta and gamma."""
    if one.stalled >= patience:  # lines 1-4
        one.difficult |= set(one.doomed)
        one.doomed, one.stalled = another_route(one, rng), 0
    if set(one.doomed) <= one.difficult:  # lines 5-6
        one.doomed, one.stalled = another_route(one, rng), 0
    if len(one.difficult) >= memory:  # lines 7-9
        keep = rng.randint(0, memory)
        one.difficult = set(rng.sample(sorted(one.difficult), keep))


def select(population: list[Individual], rng: Random) -> list[Individual]:
    """Section IV-F. Chances go by rank, from 1 for the worst. Equals share their mean rank."""
    fleets = [len(one.routes) for one in population]
    ranks = [sum(other > own for other in fleets) + (fleets.count(own) + 1) / 2 for own in fleets]
    return [deepcopy(one) for one in rng.choices(population, ranks, k=len(population))]


def random_individual(jobs: Jobs, rng: Random) -> Individual:
    genes = [random_gene(job, jobs, rng) for job in range(len(jobs.slots))]
    routes = decode(repair(genes, jobs, rng))
    return Individual(routes, doomed=rng.choice(routes))


def fsea(jobs: Jobs, rng: Random, generations: int, size: int = 15) -> list[Route]:
    """Algorithm 5. The fitness, equation (1), is the number of routes."""
    population = [random_individual(jobs, rng) for _ in range(size)]  # line 1
    best = min((one.routes for one in population), key=len)  # line 2
    for _ in range(generations):  # line 3
        population = select(population, rng)  # lines 4 and 8
        for one in population:
            mutate(one, jobs, rng)  # line 5
            reduce_job_sequences(one, jobs, rng)  # line 6
            adaptive_learning(one, rng)
        best = min(best, *(one.routes for one in population), key=len)  # line 7
    return best  # line 9
