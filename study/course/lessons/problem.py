"""Lesson 1: the problem."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd

import fsea
from fsea.problem.model import Problem
from fsea.report.plots.schedule import gantt
from study.course.lessons.lists import slots_and_gaps, three_jobs
from study.course.marking import Wrong, checked_routes, number
from study.course.session import Study
from study.setup.cases import case
from study.tables.inputs import cycle_shares, distances

__all__ = ["slots_and_gaps", "three_jobs"]
CYCLES = 100_000


def picture(problem: Problem, routes: list[list[int]]) -> Any:
    return gantt(problem, checked_routes(problem, routes), windows=True).figure


def routes_of(solution: fsea.Solution) -> list[list[int]]:
    return [[job + 1 for job in route] for route in solution.schedule.routes]


def table_1(study: Study) -> pd.DataFrame:
    return distances({port: case(port, study.root).terminal.distances for port in "AB"})


def table_2(study: Study) -> pd.DataFrame:
    return cycle_shares(case("A", study.root, containers=CYCLES).terminal, study.paper["table2"])


def count_schedules(jobs: int) -> int:
    """The ways to deal the jobs into ordered routes: a sum of Lah numbers."""
    orders = math.factorial(jobs)
    return sum(math.comb(jobs - 1, k - 1) * orders // math.factorial(k) for k in range(1, jobs + 1))


def mark_due(due: Any, three: Problem) -> None:
    def fleet(seconds: float) -> int:
        dues = three.due.copy()
        dues[1] = max(seconds * three.clock.second, three.release[1])
        return fsea.solve(replace(three, due=dues), iterations=100).fleet_size

    if not 0 <= number(due) <= 3600 or fleet(due - 1) == 1:
        raise Wrong("Look for the earliest due that will do, in seconds.")
    if fleet(due) > 1:
        raise Wrong("That still takes two vehicles. Which job should go last?")


def mark_dispatcher(dispatch: Callable[..., Any], study: Study) -> str:
    fleets = []
    for port, buffer in ("A", 0), ("A", 4), ("B", 2):
        ship = study.ship(port, containers=60, buffer=buffer)
        fleet = checked_routes(ship, dispatch(*slots_and_gaps(ship))).fleet_size
        best = fsea.solve(ship, iterations=2000).fleet_size
        if fleet > 1.5 * best:
            raise Wrong(f"It is valid, but takes {fleet} vehicles where {best} are enough.")
        fleets.append(f"{fleet} against {best}")
    return f"Your fleets beside the solver's, on three ships: {', '.join(fleets)}."
