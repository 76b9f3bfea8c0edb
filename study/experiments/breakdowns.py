"""FSEA and MC1-FSEA on many draws of cycle times (Table V), and the pilot runs of Fig. 8."""

from typing import Any

from fsea.paper.evolution.individual import Settings
from fsea.paper.monte_carlo.mc_fsea import Fittest, fresh_draws, mc1_fsea
from fsea.paper.monte_carlo.replication import plan_of
from fsea.problem.breakdowns import Breakdowns
from fsea.problem.model import Problem
from study.setup.cases import Case, Params
from study.setup.runs import Rows, collect, save
from study.setup.scenarios import disruptions, uncertain_case, uncertain_cases


def _evolved(problem: Problem, breakdowns: Breakdowns, key: list[int], params: Params) -> Fittest:
    settings = Settings(*(params["evolution"][name] for name in Settings._fields))
    budget = params["breakdowns"]["generations"], params["breakdowns"]["replications"]
    return mc1_fsea(problem, breakdowns, key, *budget, settings)


def size_fleets(case: Case, draw: int, params: Params) -> Rows:
    """A row per disruption level, with both algorithms' schedules tried on fresh breakdowns."""
    problem, setup = case.terminal.instance(draw), params["breakdowns"]
    key = [setup["seed"], draw, *case.name.encode()]
    plain = _evolved(problem, Breakdowns(), key, params)
    rows = []
    for level, breakdowns in disruptions(params, problem).items():
        robust = _evolved(problem, breakdowns, key, params)
        row: dict[str, Any] = {"draw": draw, "disruption": level, "mc1": robust.fitness}
        for name, schedule in ("fsea", plain.schedule), ("mc1", robust.schedule):
            fresh = fresh_draws(problem, breakdowns, key)
            added = fresh.added_vehicles(plan_of(schedule), setup["fresh_replications"])
            row |= {f"{name}_fleet": schedule.fleet_size, f"{name}_added": added.mean()}
        rows.append(case.labels | row)
    return rows


def pilot_runs(case: Case, level: str, params: Params) -> Rows:
    """The spread of the added vehicles in samples of several sizes, for MC1-FSEA's schedule."""
    problem, setup = case.terminal.instance(), params["breakdowns"]
    key, breakdowns = [setup["seed"], *case.name.encode()], disruptions(params, problem)[level]
    plan = plan_of(_evolved(problem, breakdowns, key, params).schedule)
    fresh = fresh_draws(problem, breakdowns, key)
    return [
        {"disruption": level, "replications": size, "pilot": pilot}
        | {"sd": fresh.added_vehicles(plan, size).std(ddof=1)}
        for size in setup["pilots"]["replications"]
        for pilot in range(setup["pilots"]["runs"])
    ]


def run(params: Params) -> None:
    params = {name: params[name] for name in ("scenarios", "breakdowns", "evolution")}
    setup = params["breakdowns"]
    piloted = uncertain_case(params, **setup["pilots"]["case"])
    levels = params["scenarios"]["disruptions"]
    pilots = [{"case": piloted, "level": level, "params": params} for level in levels]
    tasks = [
        {"case": case, "draw": draw, "params": params}
        for case in uncertain_cases(params)
        for draw in range(setup["draws"])
    ]
    save("pilots", collect("breakdowns", pilot_runs, pilots))
    save("breakdowns", collect("breakdowns", size_fleets, tasks))
