"""A planner's pictures: the load on vehicles and buffers, the bottleneck, and a sweep."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from fsea.planning import usage
from fsea.planning.bottleneck import Bottleneck
from fsea.planning.levers import LEVERS
from fsea.planning.sweeps import Sweep
from fsea.problem.solution import Solution
from fsea.report.plots.schedule import time_axis
from fsea.report.plots.theme import COLOURS, axes, legend_above, literal, whole_numbers

MOST_PLACES = 15


def _edges(solution: Solution, ax: Axes, cells: int) -> np.ndarray:
    """Equal cells of the horizon, which becomes the x axis."""
    first, last = usage.horizon(solution.problem, solution.schedule)
    time_axis(ax, solution.problem.clock, first, last)
    return np.linspace(first, last, cells + 1)


def vehicles_in_use(solution: Solution, ax: Axes | None = None) -> Axes:
    """How many vehicles are loaded and how many run empty, against the whole fleet."""
    ax, legs = axes(ax, (8, 2.6)), solution.schedule.legs(solution.problem)
    edges = _edges(solution, ax, 120)
    start, end, empty = legs[["start", "end", "empty"]].to_numpy().T
    free = np.roll(end, 1)
    loaded = usage.mean_at_once(start, end, edges)
    moving = loaded + usage.mean_at_once(free, free + empty, edges)
    x = edges / solution.problem.clock.ticks
    layers = {"loaded": (0 * loaded, loaded), "empty": (loaded, moving)}
    layers["idle"] = (moving, np.full(len(moving), solution.fleet_size))
    for kind, (below, above) in layers.items():
        ax.stairs(above, x, baseline=below, fill=True, color=COLOURS[kind], label=kind)
    ax.set(ylabel="vehicles", ylim=(0, solution.fleet_size))
    whole_numbers(ax.yaxis)
    legend_above(ax)
    return ax


def buffer_occupancy(solution: Solution, ax: Axes | None = None) -> Axes:
    """The loads that wait at each of the fullest places, as a row of shades."""
    problem, schedule = solution.problem, solution.schedule
    shown = np.sort(usage.buffers(problem, schedule)["place"][:MOST_PLACES])
    ax = axes(ax, (8, 1.3 + 0.25 * len(shown)))
    edges, (place, begin, end) = _edges(solution, ax, 240), usage.stays(problem, schedule)
    most = np.array([usage.most_at_once(begin[place == p], end[place == p], edges) for p in shown])
    top = max(most.max(), 1)
    image = ax.pcolormesh(
        *(edges / problem.clock.ticks, np.arange(len(shown) + 1), most),
        cmap=colormaps["Blues"].resampled(top + 1),
        clim=(-0.5, top + 0.5),
        rasterized=True,
    )
    ax.set_yticks(np.arange(len(shown)) + 0.5, [literal(problem.places[p], 20) for p in shown])
    ax.invert_yaxis()
    ax.grid(False)
    bar = ax.figure.colorbar(
        image, ax=ax, label="loads waiting", pad=0.01, aspect=2 * len(shown) + 6
    )
    whole_numbers(bar.ax.yaxis)
    return ax


def proof_weights(solution: Solution, found: Bottleneck, ax: Axes | None = None) -> Axes:
    """Where in time the certificate's weight lies, beside where the loaded time does."""
    ax, problem = axes(ax, (8, 2.8)), solution.problem
    assert solution.certificate is not None
    edges = _edges(solution, ax, int(np.clip(len(problem) // 10, 8, 40)))
    middle, unit = ((problem.release + problem.due) / 2).clip(None, edges[-1]), problem.clock.ticks

    def percent(amounts: np.ndarray) -> np.ndarray:
        return 100 * np.histogram(middle, edges, weights=amounts)[0] / (amounts.sum() or 1)

    weights = percent(np.array(solution.certificate.weights, dtype=float).clip(0))
    ax.stairs(weights, edges / unit, fill=True, color=COLOURS["bound"], label="the proof's weight")
    ax.stairs(percent(problem.duration), edges / unit, color="black", lw=1.2, label="loaded time")
    if found.period:
        span = np.divide(found.period, unit)
        ax.axvspan(*span, color=COLOURS["idle"], alpha=0.6, zorder=0, label="bottleneck")
    ax.set_ylabel("share (%)")
    legend_above(ax)
    return ax


def fleet_against(sweep: Sweep, ax: Axes | None = None) -> Axes:
    """The fleet that was found and the bound that was proved. The minimum lies between them."""
    ax, table = axes(ax, (8, 3.4)), sweep.to_frame()
    value, fleet = table[sweep.over], table["fleet_size"]
    bound = table["lower_bound"].to_numpy(float, na_value=np.nan)
    ax.plot(value, fleet, "o-", color=COLOURS["auto"], label="fleet found")
    ax.plot(
        value, bound, "_", color=COLOURS["bound"], ms=14, mew=2, zorder=1.9, label="lower bound"
    )
    ax.vlines(value, bound, fleet, color=COLOURS["bound"], linestyle=":", zorder=1.9)
    ax.axvline(sweep.current, color=COLOURS["neutral"], ls="--", lw=1, zorder=1.8, label="today")
    ax.set(xlabel=LEVERS[sweep.over], ylabel="vehicles")
    ax.set_ylim(np.nanmin([*bound, *fleet]) - 0.6, fleet.max() + 0.6)
    whole_numbers(ax.yaxis)
    if sweep.over in ("buffer", "cranes"):
        whole_numbers(ax.xaxis)
    legend_above(ax)
    return ax
