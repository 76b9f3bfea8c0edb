"""From the runs of the `simulation` stage to the curves and the two marks of Fig. 9."""

import math

import pandas as pd

from fsea.planning.confidence import half_width, plus_minus
from fsea.planning.service_result import find_knee

SCENARIO = ["port", "containers", "disruption"]
ENDS = {"last crane": "minutes", "last delivery": "last_delivery"}  # of a discharge, and its column


def discharge_curves(calls: pd.DataFrame) -> pd.DataFrame:
    """Mean minutes to discharge, half their 95% interval, and to deliver, for each fleet."""
    grouped = calls.groupby([*SCENARIO, "fleet"], sort=False)
    makespan = grouped["makespan"]
    columns = {
        "minutes": makespan.mean(),
        "minutes_ci": half_width(makespan.std(), makespan.count()),
        "last_delivery": grouped["last_delivery"].mean(),
    }
    return (pd.DataFrame(columns) / 60).reset_index()


def choices(
    curves: pd.DataFrame, runs: pd.DataFrame, tolerance: float, time: str = "minutes"
) -> pd.DataFrame:
    """For each scenario the simulation's fleet and MC12's, and how far apart they are.

    MC12's is its mean plus its standard deviation, to the nearest vehicle (Section VIII-E).
    A value is missing where a curve has no plateau, or MC12's fleet was not simulated.
    """
    draws = runs.groupby(SCENARIO)["mc1"]
    upper = (draws.mean() + draws.std().fillna(0)).to_dict()
    rows = []
    for scenario, at in curves.groupby(SCENARIO, sort=False).indices.items():
        minutes = pd.Series(curves[time].to_numpy()[at], curves["fleet"].to_numpy()[at])
        knee, mc12 = find_knee(minutes, tolerance) or math.nan, math.floor(upper[scenario] + 0.5)
        apart = minutes.get(mc12, math.nan) - minutes.get(knee, math.nan)
        rows.append((*scenario, float(knee), mc12, apart, mc12 - knee))
    names = ["simulation", "mc12", "minutes_apart", "vehicles_apart"]
    return pd.DataFrame(rows, columns=[*SCENARIO, *names])


def agreement_table(chosen: pd.DataFrame) -> pd.DataFrame:
    names = {"mc12": "MC12", "minutes_apart": "minutes longer"}
    table = chosen.assign(minutes_apart=chosen["minutes_apart"].round(1) + 0)
    return table.drop(columns="vehicles_apart").rename(columns=names)


def service_table(fleets: pd.DataFrame) -> pd.DataFrame:
    """`Simulated.to_frame()` for people, up to the first fleet with which no crane waits."""
    shown = fleets[fleets["machine_wait"].shift(fill_value=1).cummin() > 0]

    def seconds(name: str) -> list[str]:
        return plus_minus(shown[name], shown[f"{name}_ci"])

    columns = {
        "vehicles": shown["fleet"],
        "calls served (%)": (100 * shown["service"]).map("{:.1f}".format),
        "crane waiting (s)": seconds("machine_wait"),
        "waiting saved (s)": seconds("wait_saved"),
        "discharge time (s)": seconds("makespan"),
        "vehicles busy (%)": (100 * shown["utilisation"]).round(),
    }
    return pd.DataFrame(columns)


def other_readings(
    curves: pd.DataFrame, runs: pd.DataFrame, tolerances: list[float]
) -> pd.DataFrame:
    """In how many scenarios MC12's fleet is below, on and above the knee, read in other ways."""
    counts = {}
    for end, time in ENDS.items():
        for tolerance in tolerances:
            apart = choices(curves, runs, tolerance, time)["vehicles_apart"]
            sides = apart < 0, apart == 0, apart > 0, apart.isna()
            counts[end, f"{tolerance:.1%}"] = [side.sum() for side in sides]
    table = pd.DataFrame(counts, ["MC12 lower", "identical", "MC12 higher", "no plateau"]).T
    return table.rename_axis(["ends with", "tolerance"])
