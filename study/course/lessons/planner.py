"""Lesson 11: from a flow chart to an electric fleet."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

import fsea
from fsea.planning import usage
from fsea.planning.textbook import Textbook
from fsea.report.plots.theme import figure_bytes
from fsea.runtime.jit import interpreted as uncompiled
from study.course.marking import Wrong, number
from study.course.session import Study
from study.plots.planner import planned_and_robust

__all__ = ["uncompiled"]
BUDGET: dict[str, Any] = {"iterations": 20_000, "workers": 1}


def beside_the_envelope(solution: fsea.Solution, empty: float) -> str:
    planned = Textbook.beside(solution).planned
    return f"Its empty runs come to {planned:.2f} vehicles, where the envelope had {empty:.2f}."


def chargers(plan: fsea.Solution) -> str:
    if not (stops := len(plan.schedule.charges)):
        return "No vehicle has to charge."
    most = usage.chargers(plan.problem, plan.schedule)["most"].max()
    return f"This schedule has {stops} stops to charge, with up to {most} at the charger at once."


@dataclass
class Explorer:
    """Port A with and without breakdowns."""

    study: Study
    containers: int
    repair_time: float

    def picture(self, buffer: int, cranes: int, failures_per_hour: float) -> Figure:
        ship = self.study.ship("A", buffer=buffer, cranes=cranes, containers=self.containers)
        failures: dict[str, Any] = {
            "failure_rate": failures_per_hour / 3600,
            "repair_time": self.repair_time,
        }
        static = fsea.solve(ship, **BUDGET)
        robust = fsea.robust(ship, method="auto", **failures | BUDGET)
        title = (
            f"Buffer {buffer}, cranes {cranes}: a fleet of {static.fleet_size}, "
            f"or {robust.recommended} if each fails {failures_per_hour:g} times an hour"
        )
        return planned_and_robust(static, robust, title)

    def show_sliders(self) -> None:
        """They need a running kernel, so a published notebook has none."""
        if self.study.publishing:
            return
        from ipywidgets import FloatSlider, Image, IntSlider, VBox

        style = {"continuous_update": False, "style": {"description_width": "9em"}}
        sliders = [
            IntSlider(5, 0, 10, description="buffer", **style),
            IntSlider(3, 1, 3, description="cranes", **style),
            FloatSlider(0.1, min=0, max=1, step=0.05, description="failures an hour", **style),
        ]
        image = Image(format="png", width=860)

        def redraw(change: Any = None) -> None:
            image.value = figure_bytes(self.picture(*(slider.value for slider in sliders)))

        for slider in sliders:
            slider.observe(redraw, "value")
        redraw()
        display(VBox([*sliders, image]))


def mark_battery(smallest_battery: Callable[..., Any], plan: fsea.Solution) -> str:
    rng, planned = random.Random(0), _days(plan)
    made_up = [[-1.0, *(float(rng.randint(-4, 4)) for _ in range(6))] for _ in range(50)]
    for steps in [*made_up, *planned]:
        size = number(smallest_battery(list(steps)))
        day = f"[{', '.join(f'{step:.3g}' for step in steps)}]"
        if not _lasts(size + 1e-6, steps):
            raise Wrong(f"A battery of {size:.3g} kWh runs flat on {day}.")
        if _lasts(size - 0.01, steps):
            raise Wrong(f"Less than {size:.3g} kWh will do for {day}.")
    sizes = ", ".join(f"{smallest_battery(steps):.2f}" for steps in planned)
    return f"The vehicles of the plan could do with {sizes} kWh."


def _days(plan: fsea.Solution) -> list[list[float]]:
    days, hour = [], 3600 * plan.problem.clock.second
    for kind, legs in zip(plan.schedule.types, plan.schedule.journeys(plan.problem), strict=True):
        power = {"charge": kind.charge or 0, "job": -kind.use, "empty": -kind.use}
        days.append([float(power[leg.kind] * (leg.end - leg.start) / hour) for leg in legs])
    return days


def _lasts(battery: float, steps: list[float]) -> bool:
    level = battery
    return all((level := min(battery, level + step)) >= 0 for step in steps)


def mark_flows(flows: Any, layout: pd.DataFrame, rules: dict[str, Any]) -> str:
    try:
        chart = pd.DataFrame(flows, columns=["origin", "destination", "per_hour"])
        factory = fsea.Problem.from_frames(chart, layout, **rules)
    except ValueError as error:
        raise Wrong(f"A list of (origin, destination, loads an hour) is wanted: {error}") from None
    solution = fsea.solve(factory, iterations=500, workers=1)
    envelope = Textbook.beside(solution)
    if (work := envelope.loaded + envelope.empty) >= 1:
        raise Wrong(f"The envelope gives {work:.2f} vehicles, and must stay under 1.")
    if (solution.lower_bound or 0) < 3:
        raise Wrong(f"The solver says: {solution.verdict}")
    return f"The envelope gives {work:.2f}, and the solver {solution.verdict}"
