"""The analysis of the static runs: Section VII-C's rules, Tables III and IV, and the ablations."""

from typing import Any

import pandas as pd
from scipy import stats

from fsea.planning.confidence import half_width

SIGNIFICANCE = 0.05


def faster(fsea_seconds: pd.Series, ip_seconds: float) -> str:
    """A two-sided sign test of FSEA's times against the one time of the integer programme."""
    wins, trials = int((fsea_seconds < ip_seconds).sum()), len(fsea_seconds)
    if stats.binomtest(wins, trials).pvalue >= SIGNIFICANCE:
        return "neither"
    return "fsea" if 2 * wins > trials else "ip"


def judge(runs: pd.DataFrame, ip: Any) -> tuple[int, str]:
    """Which of Section VII-C's four outcomes a case has, and which method is better."""
    if ip.status == "proved":
        if (runs["fleet"] == ip.fleet).all():
            return 1, faster(runs["seconds"], ip.seconds)
        return 2, "ip"
    if ip.status == "feasible":
        if runs["fleet"].mean() == ip.fleet:
            return 3, faster(runs["seconds"], ip.seconds)
        return 3, "fsea" if runs["fleet"].mean() < ip.fleet else "ip"
    return 4, "fsea"


def compare(fsea: pd.DataFrame, ip: pd.DataFrame) -> pd.DataFrame:
    """`ip`, which has a row for each case, with the judgement of that case's runs in `fsea`."""
    rows = []
    for case in ip.itertuples():
        runs = fsea[fsea["case"] == case.case]
        outcome, better = judge(runs, case)
        rows.append(
            {
                "outcome": outcome,
                "better": better,
                "optimum_once": case.status == "proved" and runs["fleet"].min() == case.fleet,
                "fsea_fleet": runs["fleet"].mean(),
                "fsea_seconds": runs["seconds"].mean(),
            }
        )
    return ip.join(pd.DataFrame(rows, index=ip.index))


def table3(compared: pd.DataFrame) -> pd.DataFrame:
    """Counts of cases by port and cranes, under the names of instances/published.yaml."""
    counts = compared[["port", "cranes"]].assign(
        cases=1,
        fsea_better=compared["better"] == "fsea",
        ip_better=compared["better"] == "ip",
        neither=compared["better"] == "neither",
        ip_solved=compared["status"] == "proved",
        fsea_solved=compared["fsea_fleet"].notna(),
        found_optima=compared["outcome"] == 1,
    )
    return counts.groupby(["port", "cranes"]).sum()


def table4(compared: pd.DataFrame) -> pd.DataFrame:
    """Mean seconds by size and buffer. The programme's are over the cases that it proved."""
    proved = compared["seconds"].where(compared["status"] == "proved")
    groups = compared.assign(proved=proved).groupby(["containers", "buffer"])
    return groups.agg(
        fsea=("fsea_seconds", "mean"),
        ip=("proved", "mean"),
        proved=("proved", "count"),
        cases=("case", "size"),
    )


def table3_beside(ours: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    """Each of our rows above the paper's, and then the totals."""
    both = pd.concat({"ours": ours, "paper": paper}, names=["source"])
    rows = both.reset_index().sort_values(["port", "cranes", "source"])
    totals = both.groupby("source").sum().reset_index().assign(port="Total", cranes="")
    names = ["cases", "FSEA better", "IP better", "neither", "IP solved", "FSEA solved"]
    headings = dict(zip(ours.columns, [*names, "FSEA found IP's optima"], strict=True))
    table = pd.concat([rows, totals])[["port", "cranes", "source", *ours.columns]]
    return table.rename(columns=headings)


def table4_beside(ours: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    paper = paper.reindex(ours.index)
    columns = {
        "FSEA (s)": ours["fsea"].round(3),
        "paper's FSEA (s)": paper["fsea"],
        "CBC (s)": ours["ip"].round(2),
        "paper's CPLEX (s)": paper["ip"],
        "CBC proved": ours["proved"].astype(str) + " of " + ours["cases"].astype(str),
    }
    return pd.DataFrame(columns).reset_index()


def wins_by_cap(compared: pd.DataFrame, runs: pd.DataFrame, most_arcs: int) -> pd.DataFrame:
    """FSEA's wins if the cap on arcs were each case's size; `runs` have their `minimum`.

    Up to our own cap, CBC's runs give the count. Beyond it we know only the most that FSEA could
    win against a solver that proved every case that it saw: those in which it never misses.
    """
    cases = compared.sort_values("arcs").set_index("case")
    misses = (runs["fleet"] > runs["minimum"]).groupby(runs["case"]).any()[cases.index]
    measured = len(cases) - (cases["better"] != "fsea").cumsum()
    columns = {
        "cap": cases["arcs"],
        "against CBC": measured.where(cases["arcs"] <= most_arcs),
        "if all were proved": len(cases) - misses.cumsum(),
    }
    return pd.DataFrame(columns).drop_duplicates("cap", keep="last").reset_index(drop=True)


def published(table: dict[str, list[Any]], keys: int = 2) -> pd.DataFrame:
    """A table of instances/published.yaml, indexed by its first columns."""
    return pd.DataFrame(table["rows"], columns=table["columns"]).set_index(table["columns"][:keys])


def pooled(sweep: pd.DataFrame) -> pd.DataFrame:
    """The sweep's cases, each run once, as if they were the runs of one case for each port."""
    count = sweep.groupby("port")["case"].transform("nunique").astype(str)
    return sweep.assign(run=sweep["case"], case="port " + sweep["port"] + ", " + count + " cases")


def ship_means(runs: pd.DataFrame) -> pd.DataFrame:
    """Each ship's mean as if it were one run, since runs that share a ship are not independent."""
    keys = ["case", "variant", "parameter", "value", "ship"]
    means = runs.groupby(keys, sort=False, dropna=False)[["fleet", "fleet_100"]].mean()
    return means.reset_index().rename(columns={"ship": "run"})


def by_variant(runs: pd.DataFrame, column: str = "fleet") -> pd.DataFrame:
    """The ablations with a column for each variant. A row's runs share a ship and a seed."""
    keys = ["reading", "ship", "case", "run"]
    return runs.pivot_table(column, keys, "variant", sort=False).reset_index()


def against_fsea(runs: pd.DataFrame, column: str = "fleet") -> pd.DataFrame:
    """For each case and trial of the ablations: the mean fleet, and the vehicles more than FSEA.

    Runs with the same number start from the same seed, so the differences are taken in pairs.
    """
    runs = runs.astype({"parameter": object}).fillna({"parameter": "", "value": 0})
    plain = runs[(runs["variant"] == "FSEA") & (runs["parameter"] == "")]
    paired = runs.join(plain.set_index(["case", "run"])[column].rename("base"), on=["case", "run"])
    paired["more"] = paired[column] - paired["base"]
    groups = paired.groupby(["case", "variant", "parameter", "value"], sort=False)
    summary = groups.agg(mean=(column, "mean"), sd=(column, "std"), more=("more", "mean"))
    margin = half_width(groups["more"].std(), groups["more"].count())
    return summary.assign(margin=margin).reset_index()


def ablation_table(summary: pd.DataFrame) -> pd.DataFrame:
    """Rows of `against_fsea`, for print."""
    changed = summary["parameter"] + " " + summary["value"].map("{:g}".format)
    columns = {
        "case": summary["case"],
        "variant": changed.where(summary["parameter"] != "", summary["variant"]),
        "mean vehicles": summary["mean"].map("{:.2f}".format),
        "standard deviation": summary["sd"].map("{:.2f}".format),
        "more than FSEA": summary["more"].map("{:.2f}".format),
        "± (95%)": summary["margin"].map("{:.2f}".format),
    }
    return pd.DataFrame(columns)
