"""The independent check of a schedule: the model's rules in exact numbers, and no solver code."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from itertools import pairwise
from typing import Any

from fsea.problem.journey import Ticks, journey, journey_faults
from fsea.problem.model import Problem
from fsea.problem.vehicles import VehicleType

Routes = dict[Hashable, list[tuple[Ticks, int]]]
Charges = Iterable[tuple[Hashable, str, Ticks, Ticks]]


def schedule_faults(
    problem: Problem,
    pickups: Iterable[tuple[Hashable, str, Ticks]],
    types: Mapping[Any, VehicleType] | None = None,
    charges: Charges = (),
    unserved: Iterable[str] = (),
) -> list[str]:
    """Everything that is wrong with (vehicle, job name, start in ticks) triples.

    They may come in any order, but a vehicle's pickups at the same moment count as listed. With a
    vehicle table, each vehicle has one of its types, and charges are (vehicle, place, start, end).
    """
    number = {name: job for job, name in enumerate(problem.jobs)}
    release, due = problem.release.tolist(), problem.due.tolist()
    faults, second = [], problem.clock.second
    carried = [0] * len(problem)
    routes: Routes = defaultdict(list)

    for vehicle, name, start in pickups:
        if name not in number:
            faults.append(f"job {name} is not in the problem")
            continue
        job = number[name]
        carried[job] += 1
        routes[vehicle].append((start, job))
        if (early := release[job] - start) > 0:
            faults.append(f"job {name} starts {float(early / second):g} s before release")
        elif start > due[job]:
            faults.append(
                f"job {name} starts {float(start - due[job]) / second:g} s after it is due"
            )
        elif problem.step and early % problem.step:
            faults.append(f"job {name} starts off the {problem.step / second:g} s grid")

    left = Counter(unserved)
    faults += (f"unserved job {name} is not in the problem" for name in left if name not in number)
    for name, times in zip(problem.jobs, carried, strict=True):
        if name not in left and times != 1:
            faults.append(f"job {name} is carried {times} times, not once")
        elif name in left and times + left[name] != 1:
            faults.append(f"job {name} is listed as unserved, and is carried or listed again")
    if problem.vehicles:
        return faults + _broken_rules(problem, routes, types or {}, charges)
    return faults + _late_arrivals(problem, routes)


def _late_arrivals(problem: Problem, routes: Routes) -> list[str]:
    origin, destination = problem.origin.tolist(), problem.destination.tolist()
    duration, faults = problem.duration.tolist(), []
    for vehicle, route in routes.items():
        route.sort(key=lambda pickup: pickup[0])
        for (start, job), (next_start, next_job) in pairwise(route):
            empty = problem.empty.item(destination[job], origin[next_job])
            late = start + duration[job] + empty - next_start
            if late > 0:
                faults.append(
                    f"vehicle {vehicle} reaches job {problem.jobs[next_job]} "
                    f"{late / problem.clock.second:g} s late after job {problem.jobs[job]}"
                )
    return faults


def _broken_rules(
    problem: Problem, routes: Routes, types: Mapping[Any, VehicleType], charges: Charges
) -> list[str]:
    faults = [f"vehicle {vehicle} has no type" for vehicle in routes if vehicle not in types]
    faults += (f"vehicle {vehicle} has no job" for vehicle in types if vehicle not in routes)
    for kind, used in Counter(types.values()).items():
        if kind.available is not None and used > kind.available:
            faults.append(f"{used} of type {kind.name} are used, and {kind.available} available")
    stops = defaultdict(list)
    for vehicle, place, start, end in charges:
        if vehicle in routes and place in problem.places:
            stops[vehicle].append((start, end, place))
        else:
            faults.append(f"vehicle {vehicle} charges at {place}, but one of the two is unknown")
    for vehicle, kind in types.items():
        route = routes.get(vehicle, [])
        found = journey_faults(problem, kind, journey(problem, kind, route, stops[vehicle]))
        barred = (job for _, job in route if not problem.rules.may_carry(kind, job))
        found += (f"is a {kind.name}, which may not do job {problem.jobs[job]}" for job in barred)
        faults += (f"vehicle {vehicle} {fault}" for fault in found)
    return faults
