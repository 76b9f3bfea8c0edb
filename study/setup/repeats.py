"""Repeated runs of FSEA on a case.

Each run uses all its generations, and notes when it first reached its final fleet. A run that
stopped at a known optimum, as the paper's do, would report that same fleet and moment.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fsea.paper.evolution.individual import Settings
from fsea.paper.evolution.run import Operator, evolve, reproduce
from fsea.problem.solution import Solution
from study.setup.cases import Case, Params
from study.setup.runs import Rows, collect, save

EARLY = 100  # generations: the budget of the paper's Table V


def repeat(
    case: Case, runs: int, evolution: Params, operators: Sequence[Operator] = (reproduce,)
) -> Rows:
    """A row for each run. Its seed depends on the case and the run's number, and nothing else."""
    problem = case.terminal.instance()
    settings = Settings(*(evolution[name] for name in Settings._fields))
    rows = []
    for number in range(runs):
        rng = np.random.default_rng([evolution["seed"], number, *case.name.encode()])
        run = evolve(problem, rng, evolution["generations"], settings=settings, operators=operators)
        checked = Solution(problem, run.schedule, "fsea", "iteration budget", run.clock.seconds)
        outcome: dict[str, Any] = {
            "run": number,
            "fleet_100": int(min(at.fitness for at in run.history if at.generation <= EARLY)),
            "fleet": checked.fleet_size,
            "generation": run.history[-1].generation,
            "seconds": round(run.history[-1].seconds, 5),
            "total_seconds": round(checked.solve_seconds, 5),
        }
        rows.append(case.labels | outcome)
    return rows


def repeat_and_save(name: str, chosen: Sequence[Case], runs: int, params: Params) -> None:
    tasks = [{"case": case, "runs": runs, "evolution": params["evolution"]} for case in chosen]
    save(
        name, collect(name, repeat, tasks), keys=["case", "run"], timed=["seconds", "total_seconds"]
    )
