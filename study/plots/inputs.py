"""What a problem is made of: windows, trips, and the cycles of a crane."""

from typing import Any

import pandas as pd

from fsea.problem.model import Problem
from fsea.report.plots.theme import BLACK, COLOURS, SKY, axes, legend_above


def windows(problem: Problem) -> Any:
    """A row for each of a few jobs: its slots, and its round trip from the first of them."""
    ax, second = axes(size=(8, 0.9 + 0.45 * len(problem))), problem.clock.second
    rows, release = range(1, len(problem) + 1), problem.release / second
    loaded = problem.duration / second
    back = problem.empty[problem.destination, problem.origin] / second
    ax.barh(rows, loaded, 0.4, release, color=COLOURS["loaded"], label="loaded")
    ax.barh(rows, back, 0.4, release + loaded, color=COLOURS["empty"], label="back, empty")
    for row, first, last in zip(rows, problem.release, problem.due, strict=True):
        slots = [slot / second for slot in range(first, last + 1, problem.step)]
        label = "slots of its window" if row == 1 else None
        ax.plot(slots, [row - 0.35] * len(slots), "o-", c=BLACK, lw=1, label=label, clip_on=False)
    ax.set(xlabel="time (s)", ylabel="job", yticks=rows, ylim=(len(problem) + 0.5, 0.4))
    ax.grid(False, axis="y")
    legend_above(ax)
    return ax.figure


def distances(table: pd.DataFrame) -> Any:
    """Table I: a row for each quay crane, with a dot at the distance of each stack."""
    ax, metres = axes(size=(8, 2.3)), table.set_index(["port", "crane"])
    for (port, crane), row in metres.iterrows():
        ax.plot(
            row, [f"port {port}, {crane}"] * len(row), "o", c=COLOURS["loaded"], mec="white", ms=8
        )
    ax.set(
        xlabel="distance to each stack crane (m)", xlim=(0, None), ylim=(len(metres) - 0.5, -0.5)
    )
    return ax.figure


def cycles(table: pd.DataFrame) -> Any:
    """Table II as a density, so that a band's area is its share."""
    ax, bands = axes(size=(8, 2.6)), table["cycle (s)"].str.split("-", expand=True).astype(float)
    edges, widths = [*bands[0], bands[1].iloc[-1]], bands[1] - bands[0]
    ax.stairs(table["drawn (%)"] / widths, edges, fill=True, color=SKY, label="drawn")
    ax.stairs(table["paper (%)"] / widths, edges, color=COLOURS["paper"], label="the paper")
    ax.set(xlabel="cycle time (s)", ylabel="% of cycles per second", xlim=(0, None))
    legend_above(ax)
    return ax.figure
