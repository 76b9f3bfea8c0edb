"""From the runs of the `breakdowns` stage to Table V, Fig. 8 and the test of robustness."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from fsea.planning.confidence import half_width, plus_minus

CASE = ["port", "containers"]


def interval_lengths(pilots: pd.DataFrame, percents: Iterable[int]) -> pd.DataFrame:
    """The whole length of each pilot run's interval, at each level of confidence."""
    sample = pilots["sd"], pilots["replications"]
    return pd.concat(
        pilots.assign(confidence=percent, length=2 * half_width(*sample, percent / 100))
        for percent in percents
    )


def table_five(runs: pd.DataFrame) -> pd.DataFrame:
    """Table V in the columns of published.yaml. FSEA and MC1 are ship 0, the case's own."""
    columns: dict[str, pd.Series] = {}
    for level, rows in runs.groupby("disruption", sort=False):
        own, draws = rows[rows["ship"] == 0].set_index(CASE), rows.groupby(CASE)
        columns |= {
            "static": own["fsea_fleet"],
            "mc2": draws["fsea_fleet"].mean(),
            "mc2_sd": draws["fsea_fleet"].std(),
            f"mc1_{level}": own["mc1"],
            f"mc12_{level}": draws["mc1"].mean(),
            f"mc12_{level}_sd": draws["mc1"].std(),
        }
    return pd.DataFrame(columns)


def published_five(paper: dict[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(paper["table5"]["rows"], columns=paper["table5"]["columns"]).set_index(CASE)


def side_by_side(ours: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    """Both versions of Table V as text, with the paper's row under each of ours."""
    names = [name for name in ours if not name.endswith("_sd")]
    names.sort(key=lambda name: name.startswith("mc12"))
    rows = []
    for port, containers in ours.index:
        for source, table in ("ours", ours), ("paper", paper):
            if (port, containers) in table.index:
                row = table.loc[(port, containers)]
                cells = {_heading(name): _cell(row, name) for name in names}
                rows.append({"port": port, "containers": containers, "source": source} | cells)
    return pd.DataFrame(rows)


def _heading(name: str) -> str:
    method, _, level = name.partition("_")
    return "FSEA" if method == "static" else f"{method.upper()} {level}".strip()


def _cell(row: pd.Series, name: str) -> str:
    if name not in row:
        return ""
    spread = row.get(f"{name}_sd")
    mean = f"{row[name]:.{0 if name == 'static' else 2}f}"
    return mean if pd.isna(spread) else f"{mean} ± {spread:.2f}"


def _mean_and_interval(values: pd.Series, by: pd.Series) -> pd.DataFrame:
    summary = values.groupby(by, sort=False).agg(["count", "mean", "std"])
    return summary.assign(ci=half_width(summary.pop("std"), summary["count"]))


def winners_curse(runs: pd.DataFrame) -> pd.DataFrame:
    """By how much the winning schedule needs more vehicles on fresh draws than its fitness said."""
    bias = runs["mc1_fleet"] + runs["mc1_added"] - runs["mc1"]
    return _mean_and_interval(bias, runs["disruption"])


def equal_fleets(runs: pd.DataFrame) -> pd.DataFrame:
    """Added vehicles on fresh draws, where both algorithms ended with fleets of the same size.

    `mean` is what MC1-FSEA's schedule saves, and `ci` half its 95% interval over those pairs.
    """
    pairs = runs[runs["fsea_fleet"] == runs["mc1_fleet"]]
    saved = _mean_and_interval(pairs["fsea_added"] - pairs["mc1_added"], pairs["disruption"])
    return saved.join(pairs.groupby("disruption")[["fsea_added", "mc1_added"]].mean())


def equal_fleets_table(pairs: pd.DataFrame) -> pd.DataFrame:
    columns = {
        "pairs": pairs["count"],
        "added to FSEA's": pairs["fsea_added"].map("{:.2f}".format),
        "added to MC1-FSEA's": pairs["mc1_added"].map("{:.2f}".format),
        "saved (95% interval)": plus_minus(pairs["mean"], pairs["ci"], 3),
    }
    return pd.DataFrame(columns).reset_index()
