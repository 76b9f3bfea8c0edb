"""The independent check of a schedule: the model's rules in plain integers, and no solver code."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import pairwise

from fsea.problem.model import Problem


def schedule_faults(problem: Problem, pickups: Iterable[tuple[Hashable, str, int]]) -> list[str]:
    """Everything that is wrong with (vehicle, job name, start in ticks) triples.

    They may come in any order, but a vehicle's pickups at the same moment count as listed.
    """
    number = {name: job for job, name in enumerate(problem.jobs)}
    release, due = problem.release.tolist(), problem.due.tolist()
    origin, destination = problem.origin.tolist(), problem.destination.tolist()
    duration = problem.duration.tolist()
    faults, second = [], problem.clock.second
    carried = [0] * len(problem)
    routes = defaultdict(list)

    for vehicle, name, start in pickups:
        if name not in number:
            faults.append(f"job {name} is not in the problem")
            continue
        job = number[name]
        carried[job] += 1
        routes[vehicle].append((start, job))
        if start < release[job]:
            faults.append(f"job {name} starts {(release[job] - start) / second:g} s before release")
        elif start > due[job]:
            faults.append(f"job {name} starts {(start - due[job]) / second:g} s after it is due")
        elif problem.step and (start - release[job]) % problem.step:
            faults.append(f"job {name} starts off the {problem.step / second:g} s grid")

    for name, times in zip(problem.jobs, carried, strict=True):
        if times != 1:
            faults.append(f"job {name} is carried {times} times, not once")

    for vehicle, route in routes.items():
        route.sort(key=lambda pickup: pickup[0])
        for (start, job), (next_start, next_job) in pairwise(route):
            empty = problem.empty.item(destination[job], origin[next_job])
            late = start + duration[job] + empty - next_start
            if late > 0:
                faults.append(
                    f"vehicle {vehicle} reaches job {problem.jobs[next_job]} "
                    f"{late / second:g} s late after job {problem.jobs[job]}"
                )
    return faults
