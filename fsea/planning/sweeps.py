"""What if? The fleet against one thing that a planner could change."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from fsea.errors import InputError
from fsea.planning import levers
from fsea.problem.checker import schedule_faults
from fsea.problem.limits import MOST_VALUES
from fsea.problem.model import Problem, missing_trip
from fsea.problem.schedule import Schedule
from fsea.problem.solution import Printable, Solution
from fsea.runtime.parallel import run_all
from fsea.solver import solve

if TYPE_CHECKING:
    import pandas as pd

ITERATIONS = 200_000


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Printable):
    over: str
    current: float  # today's value, which is always among those solved
    solutions: dict[float, Solution]  # in rising order of value

    @property
    def saving(self) -> float | None:
        """The value nearest to today's that was found to need fewer vehicles."""
        today = self.solutions[self.current].fleet_size
        fewer = [value for value, found in self.solutions.items() if found.fleet_size < today]
        return min(fewer, key=lambda value: abs(value - self.current), default=None)

    @cached_property
    def caveats(self) -> dict[float, str]:
        """For each value, what its bound rests on beside the user's numbers, if anything."""
        return {value: left_out(found.problem) for value, found in self.solutions.items()}

    @property
    def verdict(self) -> str:
        today = self.solutions[self.current]
        if self.saving is None:
            bounds = (found.lower_bound or 0 for found in self.solutions.values())
            if min(bounds) >= today.fleet_size:
                caveat = next(filter(None, self.caveats.values()), "")
                return f"None of these values can save a vehicle{caveat}."
            return "None of these values was found to save a vehicle, though one might."
        return saving_in_words(today, self.over, self.saving, self.solutions[self.saving])

    def to_frame(self) -> "pd.DataFrame":
        """A row per value, with the fleet that was found and the bound that was proved."""
        import pandas as pd

        return pd.DataFrame(self.rows()).astype({"lower_bound": "Int64"})

    def rows(self) -> list[dict[str, Any]]:
        return [
            {self.over: value}
            | {key: getattr(found, key) for key in ("fleet_size", "lower_bound", "optimal")}
            for value, found in self.solutions.items()
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "over": self.over,
            "current": self.current,
            "saving": self.saving,
            "rows": self.rows(),
            "trip_left_out": [value for value, caveat in self.caveats.items() if caveat],
        }

    def __str__(self) -> str:
        lines = [repr(self.solutions[self.current].problem), f"{self.over:>8}  vehicles  at least"]
        for value, found in self.solutions.items():
            bound = "?" if found.lower_bound is None else found.lower_bound
            today = "  (today)" if value == self.current else ""
            today += "  (without a trip that was left out)" * bool(self.caveats[value])
            lines.append(f"{value:>8g}  {found.fleet_size:>8}  {bound:>8}{today}")
        return "\n".join([*lines, self.verdict])


def sweep(
    problem: Problem,
    over: str,
    values: Iterable[float] | None = None,
    *,
    iterations: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Sweep:
    """Solve the problem once for each value of one lever, and once as it is today.

    over: "buffer" (places), "cranes" (a terminal's first so many), "speed" (a factor on today's)
        or "slack" (seconds added to every due time).
    values: a range around today's value unless given.
    iterations: the budget of each solve; 200,000 unless this or `time_limit` is given.
    time_limit: seconds for each solve. Without it, the result is the same wherever it is computed.
    workers: how many solves run at once on this machine; one per core unless given.
    scheduler: the address of a Dask scheduler, whose workers then do the solving.
    """
    now = levers.current(problem, over)
    values = levers.usual_values(problem, over) if values is None else values
    wanted = list(islice(values, MOST_VALUES + 1))
    if not 0 < len(wanted) <= MOST_VALUES:
        raise InputError(f"a sweep takes 1 to {MOST_VALUES} values")
    if workers is not None and not (isinstance(workers, int) and workers >= 1):
        raise InputError(f"workers must be a whole number of at least 1, not {workers}")
    if iterations is None and time_limit is None:
        iterations = ITERATIONS
    ordered = sorted({levers.checked(problem, over, value) for value in [now, *wanted]})
    if over != "cranes" and missing_trip(levers.changed(problem, over, ordered[-1])):
        logging.getLogger("fsea").warning(
            "Some of these values could use empty trips that the travel table lacks. "
            "Fleets and bounds assume that no vehicle makes them."
        )
    budget = {"iterations": iterations, "time_limit": time_limit, "seed": seed}
    tasks = [{"problem": problem, "over": over, "value": value} | budget for value in ordered]
    label = over if logging.getLogger("fsea").isEnabledFor(logging.INFO) else None
    solutions = list(run_all(_solve_changed, tasks, workers or -1, scheduler, label))
    if over != "cranes":
        for index in range(1, len(solutions)):
            solutions[index] = _no_worse_than(solutions[index - 1], solutions[index])
    return Sweep(over, now, dict(zip(ordered, solutions, strict=True)))


def _solve_changed(problem: Problem, over: str, value: float, **options: Any) -> Solution:
    solution = solve(levers.changed(problem, over, value), workers=1, **options)
    if solution.stopped_by == "interrupt":  # it was meant for the whole sweep
        raise KeyboardInterrupt
    return solution


def _no_worse_than(tighter: Solution, solution: Solution) -> Solution:
    """Routes for a tighter problem usually fit a looser one, where the search had less luck."""
    if tighter.fleet_size >= solution.fleet_size:
        return solution
    schedule = Schedule.earliest(solution.problem, tighter.schedule.routes)
    late = schedule_faults(solution.problem, schedule.pickups(solution.problem))
    return solution if late else replace(solution, schedule=schedule)


def left_out(problem: Problem) -> str:
    """The end of a claim about the minimum, if a change has made use of a trip that is missing."""
    if not (pair := missing_trip(problem)):
        return ""
    a, b = problem.places[problem.destination[pair[0]]], problem.places[problem.origin[pair[1]]]
    return f", but that rests on a trip that was left out of the travel table: {a} to {b}"


def saving_in_words(today: Solution, lever: str, value: float, then: Solution) -> str:
    change, saved = levers.in_words(today.problem, lever, value), today.fleet_size - then.fleet_size
    sentence = f"{change[0].upper()}{change[1:]} saves {saved} of {today.fleet_size} vehicles."
    if then.fleet_size >= (today.lower_bound or 0):
        sentence += " Today's fleet is not proved minimal, so a longer search might do the same."
    return sentence
