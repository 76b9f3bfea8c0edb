"""What each type of vehicle can reach: the runs that it may need, and the jobs that none can do."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from fsea.problem.model import NEVER, Ints, Problem
from fsea.problem.vehicles import Vehicles, VehicleType


def stops(types: Iterable[VehicleType]) -> list[str]:
    """Their depots and chargers."""
    return list(dict.fromkeys(p for kind in types for p in (kind.depot, *kind.chargers) if p))


def for_jobs(vehicles: Vehicles | None, jobs: Ints) -> Vehicles | None:
    """With the `needs` and `energy` of these jobs, which may be repeated."""
    if vehicles is None:
        return None
    needs = vehicles.needs and tuple(vehicles.needs[job] for job in jobs)
    energy = vehicles.energy and tuple(vehicles.energy[job] for job in jobs)
    return replace(vehicles, needs=needs, energy=energy)


def missing_runs(problem: Problem) -> Iterator[tuple[str, int, int]]:
    """Types, each with two places: a run to or from its depot or a charger that is not given."""
    missing = problem.empty == NEVER
    for kind in problem.rules.types if problem.vehicles and missing.any() else ():
        own = _carried(problem, kind)
        at = [problem.places.index(name) for name in stops([kind])]
        runs = [(at, problem.origin[own]), (problem.destination[own], at)]
        runs += [(at[:1], at[1:]), (at[1:], at[:1])] if kind.depot else []
        for ends in runs if own.any() else ():
            starts, goals = (np.unique(places).astype(int) for places in ends)
            for a, b in np.argwhere(missing[np.ix_(starts, goals)])[:1]:
                yield kind.name, starts[a], goals[b]


def _carried(problem: Problem, kind: VehicleType) -> np.ndarray:
    """The jobs that this type may carry, if any of it are available."""
    allowed = [problem.rules.may_carry(kind, job) for job in range(len(problem.rules.needs))]
    return np.array(allowed or np.ones(len(problem)), bool) & (kind.available != 0)
