"""Lesson 10: the simulation."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import Image, Markdown

from fsea.planning.service_level import simulate
from fsea.planning.service_result import Simulated
from fsea.problem.model import Problem
from study.course.marking import Wrong, number
from study.course.session import Study
from study.experiments.simulation import service_scenario
from study.plots.animation import discharge_gif
from study.setup.cases import case
from study.tables.simulation import (
    agreement_table,
    choices,
    discharge_curves,
    other_readings,
    service_table,
)

__all__ = ["agreement_table", "other_readings", "service_table"]


def one_crane(study: Study, round_trip: int, **changes: Any) -> Problem:
    """Port A's first crane and one block. The way back is a third of the round trip's seconds."""
    places = {"cranes": [{"name": "crane"}], "blocks": [{"name": "block"}]}
    return study.ship("A", distances={"crane": {"block": round_trip * 4 / 3}}, **places, **changes)


def cycles_of(ship: Problem) -> list[float]:
    """Of a single crane, in seconds."""
    return (np.diff(ship.release, prepend=0) / ship.clock.second).tolist()


def film(study: Study, fleets: list[int]) -> Any:
    port = case("A", study.root).terminal
    calls = simulate(port.instance(), fleet=fleets, replications=1)
    gif = discharge_gif(port, {f"{fleet} vehicles": calls.events(fleet) for fleet in fleets})
    study.publish("figures/discharge.gif", gif)
    link = Markdown("![Two fleets at work](../../figures/discharge.gif)")
    return link if study.publishing else Image(gif)


def knees(study: Study, tolerance: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The curves of Fig. 9, and for each the simulation's fleet and MC12's."""
    curves = discharge_curves(study.raw("simulation"))
    return curves, choices(curves, study.raw("breakdowns"), tolerance)


def agreement(study: Study, chosen: pd.DataFrame) -> str:
    apart, paper = chosen["vehicles_apart"], study.paper["claims"]["simulation"]
    return (
        f"Of our {len(apart)} scenarios, MC12 gives the simulation's fleet in "
        f"{(apart == 0).sum()}, a larger one in {(apart > 0).sum()} and a smaller one in "
        f"{(apart < 0).sum()}. The paper has the same fleet in {paper['identical']} of "
        f"{paper['scenarios']}, and a smaller one in {paper['underestimates']}."
    )


def long_run(study: Study, max_wait: float, level: float) -> Simulated:
    scenario = service_scenario(study.params, study.root)
    return Simulated(scenario, study.raw("service"), max_wait, level, assumptions=())


def setting(service: Simulated) -> str:
    ship, breakdowns = service.scenario.problem, service.scenario.breakdowns
    return f"{ship.name}, {len(ship)} containers, {breakdowns}, {service.replications} calls."


def mark_waiting(waiting: Callable[..., Any], study: Study) -> str:
    trials = 0
    for round_trip, buffer in (150, 0), (150, 1), (300, 2), (300, 6), (600, 3):
        ship = one_crane(study, round_trip, containers=25, buffer=buffer)
        runs = simulate(ship, fleet=[1, 2, 4, 9], replications=1).runs
        for fleet, waited in zip(runs["fleet"], runs["machine_wait"], strict=True):
            given, trials = number(waiting(cycles_of(ship), round_trip, fleet, buffer)), trials + 1
            if not abs(given - waited) < 0.01:
                raise Wrong(
                    f"With a fleet of {fleet}, a buffer of {buffer} and a round trip of "
                    f"{round_trip} s, your crane waits for {given:.0f} s, and the simulator's "
                    f"for {waited:.0f} s."
                )
    return f"Your model agrees with the package's simulator on all {trials} calls."


def mark_record(calls: Any) -> None:
    if not 1 <= number(calls) <= 10_000 or calls % 1 or 0.95 ** (calls - 1) < 0.05:
        raise Wrong("Look for the fewest whole calls that will do.")
    if 0.95**calls >= 0.05:
        raise Wrong(f"Such a fleet has that record with a chance of {0.95**calls:.1%}.")


def mark_cheapest(fleet: Any, service: Simulated) -> None:
    waiting = service.runs.groupby("fleet")["machine_wait"].mean()
    if number(fleet) != (waiting + 300 * waiting.index).idxmin():
        raise Wrong("Add 300 s for each vehicle to the mean waiting, and look for the least sum.")
