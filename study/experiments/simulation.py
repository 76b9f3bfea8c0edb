"""Simulated vessel calls for each fleet size: Fig. 9, and a longer run for the service level."""

from pathlib import Path
from typing import Any

from fsea.simulation.scenario import Scenario, replicate
from study.setup.cases import Case, Params
from study.setup.runs import Rows, collect, save
from study.setup.scenarios import disruptions, uncertain_case, uncertain_cases


def scenario_of(params: Params, case: Case, level: str) -> Scenario:
    problem = case.terminal.instance()
    return Scenario(problem, disruptions(params, problem)[level], params["simulation"]["seed"])


def service_scenario(params: Params, root: Path = Path()) -> Scenario:
    setup = params["simulation"]["service"]
    return scenario_of(
        params, uncertain_case(params, root=root, **setup["case"]), setup["disruption"]
    )


def simulate_call(
    scenario: Scenario, fleets: list[int], index: int, labels: dict[str, Any]
) -> Rows:
    return [labels | row for row in replicate(scenario, fleets, index)]


def run(params: Params) -> None:
    setup = params["simulation"]
    fleets = list(range(setup["fleets"]["first"], setup["fleets"]["last"] + 1))

    def calls(scenario: Scenario, count: int, labels: dict[str, Any]) -> list[dict[str, Any]]:
        common = {"scenario": scenario, "fleets": fleets, "labels": labels}
        return [common | {"index": index} for index in range(count)]

    tasks = []
    for case in uncertain_cases(params):
        for level in params["scenarios"]["disruptions"]:
            labels = case.labels | {"disruption": level}
            tasks += calls(scenario_of(params, case, level), setup["replications"], labels)
    save("simulation", collect("simulation", simulate_call, tasks))
    tasks = calls(service_scenario(params), setup["service"]["replications"], {})
    save("service", collect("simulation", simulate_call, tasks))
