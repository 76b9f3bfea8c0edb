"""Lesson 6: what a buffer is worth."""

from collections.abc import Callable
from typing import Any

import pandas as pd

import fsea
from fsea.problem.model import Problem
from study.course.marking import Wrong, checked_routes, number
from study.course.session import Study
from study.setup.cases import case


def round_trips(ship: Problem) -> list[int]:
    return (ship.duration + ship.empty[ship.destination, ship.origin]).tolist()


def best_fleets(study: Study) -> pd.DataFrame:
    """FSEA's best run, with a row for each ship and a column for each buffer."""
    runs = study.raw("fsea")
    return runs.groupby(["port", "cranes", "containers", "buffer"])["fleet"].min().unstack()


def saving(best: pd.DataFrame) -> str:
    small, large = best.columns[0], best.columns[-1]
    saved = best[small] - best[large]
    return (
        f"In our runs, going from a buffer of {small} to one of {large} saves {saved.min()} to "
        f"{saved.max()} vehicles, or {(saved / best[small]).mean():.0%} of the fleet on average."
    )


def by_buffer(table: pd.DataFrame) -> pd.DataFrame:
    return table.add_prefix("buffer ").rename_axis(columns=None).reset_index()


def many_ships(study: Study) -> pd.DataFrame:
    """The proved minima of the case that the paper quotes, with its figure as `paper`."""
    claim, minima = study.paper["claims"]["buffer"], study.raw("minima")
    printed = {
        case(claim["port"], study.root, containers=claim["containers"], buffer=buffer).name: fleet
        for buffer, fleet in zip(claim["buffers"], claim["fleets"], strict=True)
    }
    ships = minima[minima["case"].isin(printed)].query("fleet_size == lower_bound")
    return ships.assign(paper=ships["case"].map(printed))


def spreads(ships: pd.DataFrame) -> str:
    """A sentence for each buffer: where the paper's fleet lies, under each order of the blocks."""
    lines = []
    for (buffer, paper), rows in ships.groupby(["buffer", "paper"]):
        places = []
        for order, fleets in rows.groupby("block_order")["fleet_size"]:
            least, most = fleets.min(), fleets.max()
            side = "inside" if least <= paper <= most else "above" if paper > most else "below"
            span = f"{least} to {most}" if least < most else least
            places.append(
                f"**{side}** our spread with the blocks {order} ({span}, over {len(fleets)} ships)"
            )
        lines.append(f"- At buffer {buffer}, the paper's {paper} is {', and '.join(places[::-1])}.")
    return "\n".join(lines)


def mark_pace(pace: Any, study: Study) -> None:
    endless = study.ship("B", cranes=1, containers=20_000)
    if abs(number(pace) - sum(round_trips(endless)) / endless.release.max()) > 0.2:
        raise Wrong("Each container takes a whole round trip, and one comes in every cycle.")


def mark_shuttle(shuttle: Callable[..., Any], study: Study) -> str:
    fleets = []
    for metres, buffer in (300, 0), (300, 2), (300, 8), (700, 1), (700, 5):
        yard = {"blocks": [{"name": "SC1"}], "distances": {"QC1": {"SC1": metres}}}
        ship = study.ship(
            "A", cranes=[{"name": "QC1"}], containers=30, buffer=buffer, step=0, **yard
        )
        routes = shuttle(ship.release.tolist(), ship.due.tolist(), round_trips(ship)[0])
        fleet, best = checked_routes(ship, routes).fleet_size, fsea.solve(ship, iterations=2000)
        if fleet > best.fleet_size:
            raise Wrong(
                f"At buffer {buffer} it takes {fleet} vehicles, and {best.fleet_size} will do."
            )
        fleets.append(str(fleet))
    return f"Your fleets of {', '.join(fleets)} are as small as the solver's."
