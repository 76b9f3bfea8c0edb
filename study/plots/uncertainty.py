"""A repaired schedule, Figs. 8 and 9, and the service level."""

import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fsea.problem.model import Problem
from fsea.problem.schedule import Schedule
from fsea.report.plots.fleets import against_fleet
from fsea.report.plots.schedule import gantt
from fsea.report.plots.theme import COLOURS, axes, legend_above, whole_numbers


def repaired_schedule(
    problem: Problem,
    schedule: Schedule,
    failures: list[list[int]],
    repair: int,
    ax: Axes | None = None,
) -> Axes:
    """A Gantt chart with each vehicle's down periods, and the added vehicles below a line."""
    ax = gantt(problem, schedule, ax)
    unit, down = problem.clock.unit, COLOURS["paper"]
    handles = [*ax.collections[2::-1], Patch(color=down, label="down")]
    for row, moments in enumerate(failures, start=1):
        periods = [(moment / unit, repair / unit) for moment in moments]
        ax.broken_barh(periods, (row - 0.2, 0.4), color=down, lw=0)
    if schedule.fleet_size > len(failures):
        style = {"color": COLOURS["highlight"], "ls": "--", "label": "added below"}
        handles.append(ax.axhline(len(failures) + 0.5, **style))  # type: ignore[arg-type]
    legend_above(ax, handles=handles)
    return ax


def interval_figure(lengths: pd.DataFrame, replications: int, limit: float) -> Figure:
    """Fig. 8, with a panel per disruption level. A band holds the middle half of the pilot runs."""
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    levels = lengths.groupby("disruption", sort=False)
    panels = figure.subplots(1, len(levels), sharey=True, squeeze=False)[0]
    for ax, (level, rows) in zip(panels, levels, strict=True):
        curves = rows.groupby("confidence")
        for number, (percent, curve) in enumerate(curves):
            colour = colormaps["viridis"](0.85 * (1 - number / max(len(curves) - 1, 1)))
            pilots = curve.groupby("replications")["length"]
            mean, low, high = pilots.mean(), pilots.quantile(0.25), pilots.quantile(0.75)
            ax.plot(mean, "o-", ms=3, color=colour, label=f"{percent}%")
            ax.fill_between(mean.index, low, high, color=colour, alpha=0.15, lw=0)
        ax.plot(replications, limit, "X", ms=9, color=COLOURS["paper"], label="the paper's limit")
        ax.set(title=f"{level} disruption", xlabel="replications", xscale="log")
        ax.xaxis.set_major_formatter("{x:g}")
    panels[0].set(ylabel="length of the interval (vehicles)", ylim=(0, None))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure


def discharge_curve(curve: pd.DataFrame, choice: pd.Series, ax: Axes | None = None) -> Axes:
    """One scenario of Fig. 9: mean discharge time with its 95% interval, and the two fleets."""
    ax, curve = axes(ax), curve.set_index("fleet")
    mean, half, colour = curve["minutes"], curve["minutes_ci"], COLOURS["simulation"]
    ax.plot(mean, color=colour, label="discharge time")
    ax.fill_between(mean.index, mean - half, mean + half, color=colour, alpha=0.3, lw=0)
    ax.plot(curve["last_delivery"], ":", color=COLOURS["neutral"], label="last delivery")
    marks = [
        ("simulation", "s", 10, COLOURS["highlight"], "the simulation's fleet"),
        ("mc12", "o", 6.5, COLOURS["paper"], "MC12's fleet"),
    ]
    for name, marker, size, edge, label in marks:
        point = mean[mean.index == choice[name]]
        ax.plot(point, marker, ms=size, mfc="none", mec=edge, mew=1.5, label=label)
    ax.set(xlabel="vehicles", ylabel="minutes")
    whole_numbers(ax.xaxis)
    return ax


def discharge_figure(curves: pd.DataFrame, choices: pd.DataFrame) -> Figure:
    """Fig. 9: a row per port and disruption level, and a column per number of containers."""
    rows, columns = choices.groupby(["port", "disruption"], sort=False), choices["containers"]
    figure = Figure(figsize=(8, 0.6 + 1.9 * len(rows)), layout="constrained")
    grid = figure.subplots(len(rows), columns.nunique(), sharex=True, squeeze=False)
    scenarios = curves.groupby(["port", "containers", "disruption"])
    for panels, ((port, level), row) in zip(grid, rows, strict=True):
        for ax, (_, choice) in zip(panels, row.iterrows(), strict=True):
            discharge_curve(scenarios.get_group((port, choice["containers"], level)), choice, ax)
            ax.set_title(f"{port}, {choice['containers']} containers, {level}", size=10)
            ax.set_ylabel("minutes" if ax is panels[0] else "")
            ax.set_xlabel("vehicles" if ax in grid[-1] else "")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def service_figure(fleets: pd.DataFrame, level: float, recommended: int | None) -> Figure:
    """From `Simulated.to_frame()`: the mean waiting, and the share of calls that meet the aim."""
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    fleets = fleets.assign(percent=100 * fleets["service"])
    against_fleet(fleets, "machine_wait", "mean crane waiting (s)", left)
    against_fleet(
        fleets, "percent", "calls served (%)", right, aim=100 * level, recommended=recommended
    )
    return figure
