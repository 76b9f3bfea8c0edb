"""Section VII-E: what a buffer saves. These are claims about the ports, so the minima decide."""

import pandas as pd

from study.claims.judging import ABOVE_ZERO, Claim, over_ships, throughout, within
from study.results import Results
from study.setup.trials import DEFAULT


def _minima(results: Results) -> pd.DataFrame:
    """The proved minima, with all of a port's cranes."""
    minima = results.raw("minima").query("fleet_size == lower_bound")
    minima = minima[minima["cranes"] == minima["port"].map(results.params["scenarios"]["cranes"])]
    return minima.assign(reading=minima["block_order"].replace("shuffled", DEFAULT))


def buffer_saves(results: Results) -> Claim:
    none, most = results.paper["claims"]["buffer"]["buffers"]
    keys = ["reading", "ship", "port", "containers"]
    fleets = _minima(results).pivot(index=keys, columns="buffer", values="fleet_size")
    saved = (fleets[none] - fleets[most]).groupby(["reading", "ship"]).min()
    ships = saved.reset_index(name="saved")
    says = "In both ports, the fleet falls as the buffer grows."
    measure = f"fewest vehicles that a buffer of {most} saves"
    spreads = over_ships(ships, ships["saved"])
    return Claim("Fig. 6", says, measure, spreads, throughout, accept=ABOVE_ZERO)


def _fleet(results: Results, end: int) -> Claim:
    paper = results.paper["claims"]["buffer"]
    port, containers = paper["port"], paper["containers"]
    buffer, fleet = paper["buffers"][end], paper["fleets"][end]
    rows = _minima(results).query(
        f"port == '{port}' & containers == {containers} & buffer == {buffer}"
    )
    says = f"Port {port} needs {fleet} vehicles at buffer {buffer}."
    return Claim(
        "VII-E",
        says,
        f"proved minimum for {containers} containers",
        over_ships(rows, rows["fleet_size"]),
        within,
        fleet,
    )


def fleet_without_buffer(results: Results) -> Claim:
    return _fleet(results, 0)


def fleet_with_buffer(results: Results) -> Claim:
    return _fleet(results, 1)


CLAIMS = buffer_saves, fleet_without_buffer, fleet_with_buffer
