"""Figures of the static experiments. They need seaborn, from the `paper` extra."""

from collections.abc import Sequence

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fsea.report.plots.theme import BLACK, COLOURS, GREY, axes, legend_above, whole_numbers


def buffer_curves(runs: pd.DataFrame) -> Figure:
    """Fig. 6: mean fleet against buffer, with the range over the runs; a panel for each size."""
    sizes, ports = sorted(set(runs["containers"])), sorted(set(runs["port"]))
    figure = Figure(figsize=(8, 0.8 + 2.5 * len(ports)), layout="constrained")
    grid = figure.subplots(len(ports), len(sizes), sharex=True, sharey=True, squeeze=False)
    levels = sorted(set(runs["cranes"]), reverse=True)
    shades = sns.light_palette(COLOURS["fsea"], len(levels) + 2, reverse=True)[: len(levels)]
    for row, port in zip(grid, ports, strict=True):
        for ax, size in zip(row, sizes, strict=True):
            sns.lineplot(
                runs[(runs["port"] == port) & (runs["containers"] == size)],
                x="buffer",
                y="fleet",
                hue="cranes",
                style="cranes",
                hue_order=levels,
                style_order=levels,
                palette=shades,
                markers=True,
                dashes=False,
                errorbar=("pi", 100),
                legend=ax is grid[0, 0],
                ax=ax,
            )
            ax.set(title=f"Port {port}, {size} containers", ylabel="vehicles")
            ax.set(xlabel="buffer (containers)")
            whole_numbers(ax.xaxis)
            whole_numbers(ax.yaxis)
    grid[0, 0].set_ylim(0)
    handles, labels = grid[0, 0].get_legend_handles_labels()
    grid[0, 0].get_legend().remove()
    labels = [f"{label} crane{'s' * (label != '1')}" for label in labels]
    figure.legend(handles, labels, loc="outside upper right", ncols=len(labels))
    return figure


def variant_bars(runs: pd.DataFrame, variants: list[str], ax: Axes | None = None) -> Axes:
    """Each variant's mean fleet and standard deviation. A bar may run off the scale."""
    ax = axes(ax)
    fleets = runs.groupby("variant")["fleet"].agg(["mean", "std"]).loc[variants]
    colours = [COLOURS["fsea"] if variant == "FSEA" else "#BBBBBB" for variant in variants]
    ax.barh(variants, fleets["mean"], xerr=fleets["std"], color=colours)
    for row, (mean, deviation) in enumerate(fleets.to_numpy()):
        ink = "white" if variants[row] == "FSEA" else BLACK
        ax.text(0.3, row, f"{mean:.2f} ± {deviation:.2f}", va="center", size=9, color=ink)
    ax.set(xlabel="vehicles", xlim=(0, fleets["mean"].min() + 10), ylim=(len(variants) - 0.5, -0.5))
    ax.grid(False, axis="y")
    whole_numbers(ax.xaxis)
    return ax


def variant_figure(runs: pd.DataFrame, gaps: dict[str, Sequence[float]]) -> Figure:
    """Fig. 7, a panel for each reading and case; `runs` have their `minimum`.

    gaps: the variants to show, with the vehicles that the paper has each need beyond FSEA's.
    """
    panels, variants = runs.groupby(["reading", "case"], sort=False), list(gaps)
    rows = runs["reading"].nunique()
    figure = Figure(figsize=(8, 0.6 + 2.3 * rows), layout="constrained")
    grid = figure.subplots(rows, runs["case"].nunique(), sharey=True, squeeze=False)
    for reading, row in zip(runs["reading"].unique(), grid, strict=True):
        for case, ax in zip(runs["case"].unique(), row, strict=True):
            own = panels.get_group((reading, case))
            variant_bars(own, variants, ax).set_title(f"{case}, {reading}")
            label = "proved minimum" if runs["proved"].all() else "smallest fleet known"
            ax.axvline(own["minimum"].mean(), color=COLOURS["auto"], lw=2, label=f"{label}, mean")
            base = own.loc[own["variant"] == "FSEA", "fleet"].mean()
            marks = [(base + more, at) for at, gap in enumerate(gaps.values()) for more in gap]
            style = {"ls": "", "marker": "D", "c": COLOURS["paper"], "mec": "white", "ms": 6.5}
            ax.plot(*zip(*marks, strict=True), label="our FSEA plus the paper's gap", **style)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


def wins_against_cap(wins: pd.DataFrame, paper: int, ax: Axes | None = None) -> Axes:
    """From `wins_by_cap`."""
    ax = axes(ax, (8, 3.4))
    cap, ideal = wins["cap"], "at most, if every case under the cap were proved"
    ax.step(cap, wins["against CBC"], where="post", c=COLOURS["ip"], lw=3, label="against CBC")
    ax.step(cap, wins["if all were proved"], where="post", c=COLOURS["auto"], label=ideal)
    ax.axhline(paper, color=COLOURS["paper"], ls="--", lw=1, label="the paper")
    ax.set(xscale="log", xlabel="cap on arcs", ylabel="cases that FSEA wins", ylim=(0, None))
    legend_above(ax)
    return ax


def sensitivity(summary: pd.DataFrame, usual: dict[str, int]) -> Figure:
    """Vehicles more than with the `usual` value, and the 95% interval; a panel per parameter."""
    symbols = {"patience": "patience (β)", "memory_size": "memory size (γ)"}
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    panels = figure.subplots(1, len(usual), sharey=True, squeeze=False)[0]
    for ax, (parameter, value) in zip(panels, usual.items(), strict=True):
        trials = summary[summary["parameter"] == parameter]
        values = sorted({*trials["value"].astype(int), value})
        for shift, (case, rows) in enumerate(trials.groupby("case")):
            at = [values.index(each) + 0.16 * shift - 0.08 for each in rows["value"]]
            style = {"fmt": "os^"[shift % 3], "mfc": "white" if shift else COLOURS["fsea"]}
            ax.errorbar(at, rows["more"], rows["margin"], c=COLOURS["fsea"], label=case, **style)
        ax.axhline(0, color=GREY, lw=1)
        ax.plot(values.index(value), 0, "D", color=BLACK, label="the paper's value")
        ax.set_xticks(range(len(values)), map(str, values))
        ax.set_xlabel(symbols.get(parameter, parameter))
    low, high = panels[0].get_ylim()
    panels[0].set(ylabel="mean change in vehicles", ylim=(min(low, -0.2), max(high, 0.2)))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=4)
    return figure


def times_against_arcs(compared: pd.DataFrame, most_arcs: int, ax: Axes | None = None) -> Axes:
    """A point for each case and method, on logarithmic axes."""
    ax = axes(ax)
    tried = compared[compared["status"] != "too large"]
    for status, rows in tried.groupby("status"):
        marker = {"proved": "o", "feasible": "^"}.get(str(status), "x")
        ax.plot(rows["arcs"], rows["seconds"], marker, c=COLOURS["ip"], label=f"CBC: {status}")
    label = "FSEA: mean time to its best"
    ax.plot(compared["arcs"], compared["fsea_seconds"], "s", ms=3, c=COLOURS["fsea"], label=label)
    ax.axvline(most_arcs, color=GREY, ls="--", lw=1, label="cap on arcs")
    ax.set(xscale="log", yscale="log", xlabel="arcs in the graph", ylabel="seconds")
    ax.figure.legend(loc="outside upper right", ncols=3)
    return ax


def arc_growth(sizes: pd.DataFrame, most_arcs: int, ax: Axes | None = None) -> Axes:
    """Arcs against buffer for each size of ship: the mean and range over ports and cranes."""
    ax = axes(ax)
    sizes = sizes.assign(ship=sizes["containers"].map("{} containers".format))
    shades = sns.dark_palette(COLOURS["ip"], sizes["ship"].nunique() + 1, reverse=True)[:-1]
    style = {"style": "ship", "markers": True, "dashes": False, "errorbar": ("pi", 100)}
    sns.lineplot(sizes, x="buffer", y="arcs", hue="ship", palette=shades, ax=ax, **style)
    ax.axhline(most_arcs, color=GREY, ls="--", lw=1, label="cap on arcs")
    ax.set(yscale="log", xlabel="buffer (containers)", ylabel="arcs in the graph")
    whole_numbers(ax.xaxis)
    legend_above(ax)
    return ax


def convergence(
    histories: Sequence[Sequence[Sequence[float]]], generations: int, ax: Axes | None = None
) -> Axes:
    """The best fleet so far; a line for each run's (generation, fleet, ...) improvements."""
    ax = axes(ax, (8, 3.4))
    for history in histories:
        when, fleet, *_ = zip(*history, strict=True)
        ax.step(
            [*when, generations], [*fleet, fleet[-1]], where="post", c=COLOURS["fsea"], alpha=0.5
        )
    ax.set(xlabel="generation", ylabel="vehicles", ylim=(0, None))
    whole_numbers(ax.yaxis)
    return ax
