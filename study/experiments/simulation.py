"""Simulated vessel calls for each fleet size: Fig. 9, and a longer run for the service level."""

from pathlib import Path
from typing import Any

from fsea.runtime.jit import Stopwatch
from fsea.simulation.scenario import Scenario, replicate
from study.setup.cases import Params
from study.setup.runs import Rows, collect, save
from study.setup.scenarios import disruptions, uncertain_case, uncertain_cases
from study.setup.trials import Trial, trials


def scenario_of(params: Params, trial: Trial, level: str) -> Scenario:
    problem = trial.problem()
    return Scenario(problem, disruptions(params, problem)[level], params["simulation"]["seed"])


def service_scenario(params: Params, root: Path = Path()) -> Scenario:
    setup = params["simulation"]["service"]
    case = uncertain_case(params, root=root, **setup["case"])
    return scenario_of(params, Trial(case), setup["disruption"])


def simulate_call(
    scenario: Scenario, fleets: list[int], index: int, labels: dict[str, Any]
) -> Rows:
    """A row for each fleet size, with an equal share of the seconds that they all took."""
    clock = Stopwatch()
    rows = replicate(scenario, fleets, index)
    return [labels | row | {"seconds": round(clock.seconds / len(rows), 5)} for row in rows]


def run(params: Params) -> None:
    setup = params["simulation"]
    fleets = list(range(setup["fleets"]["first"], setup["fleets"]["last"] + 1))

    tasks = [
        {"scenario": scenario_of(params, trial, level), "fleets": fleets, "index": trial.ship}
        | {"labels": trial.labels | {"disruption": level}}
        for trial in trials(uncertain_cases(params), setup["readings"], setup["replications"])
        for level in params["scenarios"]["disruptions"]
    ]
    keys = ["case", "ship", "reading", "disruption", "fleet"]
    save("simulation", collect("simulation", simulate_call, tasks), keys, ["seconds"])

    common = {"scenario": service_scenario(params), "fleets": fleets, "labels": {}}
    tasks = [common | {"index": index} for index in range(setup["service"]["replications"])]
    save("service", collect("simulation", simulate_call, tasks).drop(columns="seconds"))
