"""Section VII-D: FSEA against the integer programme, and against the true minimum."""

import math

import pandas as pd

from study.claims.judging import (
    Claim,
    over_resamples,
    over_ships,
    throughout,
    typical,
    under,
    within,
)
from study.results import Results, block_orders
from study.tables.comparison import compare, published, table3, table4, wins_by_cap

OUR_FSEA = "This judges our FSEA; the authors' is not published."


def _compared(results: Results) -> pd.DataFrame:
    return compare(results.timed("fsea"), results.timed("ip"))


def _as_ships(runs: pd.DataFrame) -> pd.DataFrame:
    """Cases that differ in more than their buffer are different ships."""
    return runs.assign(ship=runs["case"].str.split("-b").str[0])


def _hits(results: Results) -> pd.DataFrame:
    """For each proved case and reading, whether `all` and whether `any` runs found the minimum."""
    runs = results.marked("fsea", None).query("proved")
    hit = runs["fleet"] == runs["minimum"]
    cases = hit.groupby([runs["reading"], runs["case"]], sort=False).agg(["all", "any"])
    return _as_ships(cases.reset_index())


def wins(results: Results) -> Claim:
    paper, compared = results.paper["claims"]["against_ip"], _compared(results)
    curve = wins_by_cap(compared, results.marked("fsea"), results.params["ip"]["most_arcs"])
    says = f"FSEA outperforms CPLEX in {paper['fsea_better']} of {paper['cases']} cases."
    note = (
        f"The count follows our cap on arcs. It is {(compared['better'] == 'fsea').sum()} at ours, "
        f"under which CBC never saw {(compared['status'] == 'too large').sum()} cases, and would "
        f"be at most {curve['if all were proved'].iloc[-1]} for a solver that proved them all. "
        "[The whole curve](../figures/wins_by_cap.png)."
    )
    return Claim("VII-D", says, "cases won", {}, None, paper["fsea_better"], note=note)


def wins_by_port(results: Results) -> Claim:
    rows = table3(_compared(results))
    leads = (rows["fsea_better"] > rows["ip_better"]).sum()
    says = "FSEA wins more cases than CPLEX at each port and number of cranes."
    note = f"It does so against CBC in {leads} of {len(rows)} rows, but that follows our cap too."
    return Claim("Table III", says, "rows won", {}, None, note=note)


def solver_reach(results: Results) -> Claim:
    solved, status = (
        results.paper["claims"]["against_ip"]["ip_solved"],
        results.timed("ip")["status"],
    )
    says = f"CPLEX solves {solved} cases, and runs out of memory on the rest."
    note = f"CBC proves {(status == 'proved').sum()}, within a cap and a time limit that we chose."
    return Claim("VII-D", says, "cases proved", {}, None, solved, note=note)


def seconds(results: Results) -> Claim:
    paper, ours = published(results.paper["table4"])["fsea"], table4(_compared(results))["fsea"]
    says = f"FSEA takes {paper.min():.0f} to {paper.max():,.0f} seconds."
    note = (
        f"Ours takes {ours.min():.3f} to {ours.max():.3f}, as another program on another machine."
    )
    return Claim("Table IV", says, "seconds", {}, None, note=note)


def solver_is_faster(results: Results) -> Claim:
    def share(rows: pd.DataFrame) -> float:
        means = rows.groupby(["containers", "buffer"])[["ip", "fsea"]].mean().dropna()
        return 100 * (means["ip"] < means["fsea"]).mean()

    runs = results.timed("fsea", None).rename(columns={"seconds": "fsea"})
    runs = runs[block_orders(runs) == "shuffled"]  # as CBC's
    proved = results.timings("ip").query("status == 'proved'").set_index("case")["seconds"]
    runs = _as_ships(runs.join(proved.rename("ip"), on="case", how="inner"))
    says = "CPLEX is the faster in most of the comparable rows."
    spreads, paper = over_resamples(results, runs, share), share(published(results.paper["table4"]))
    note = "This sets CBC against our FSEA, and says little of CPLEX against the authors'."
    measure = "% of rows with CBC faster than our FSEA"
    return Claim("Table IV", says, measure, spreads, typical, paper, (50, 100), note)


def finds_the_optima(results: Results) -> Claim:
    paper, graphs = results.paper["claims"]["against_ip"], results.raw("ip")
    small = graphs.loc[graphs["arcs"] <= results.params["ip"]["most_arcs"], "case"]
    hits = _hits(results).loc[lambda cases: cases["case"].isin(small)]
    spreads = over_resamples(results, hits, lambda cases: 100 * cases["all"].mean())
    once = over_resamples(results, hits, lambda cases: 100 * cases["any"].mean())
    share = 100 * paper["found_optima"] / paper["ip_solved"]
    says = (
        f"FSEA finds the optimum in {paper['found_optima']} of CPLEX's {paper['ip_solved']} cases."
    )
    note = f"On the {len(small)} cases under our cap, by default in every run. {OUR_FSEA}"
    spreads |= under("in any run", once)
    return Claim(
        "Table III",
        says,
        "% of small cases, by our FSEA",
        spreads,
        within,
        share,
        (share, 100),
        note,
    )


def best_is_optimal(results: Results) -> Claim:
    spreads = over_resamples(results, _hits(results), lambda cases: 100 * cases["any"].mean())
    says = "The best fleet that FSEA finds is the optimal one."
    note = f"On all cases by default, and on the small ones under other readings. {OUR_FSEA}"
    measure = "% of cases where our FSEA ever finds it"
    return Claim("IV-F, VII-E", says, measure, spreads, within, 100, (90, 100), note)


def large_is_quick(results: Results) -> Claim:
    runs = _as_ships(results.timed("large", None))
    least, most = results.paper["claims"]["large"]["containers"]
    says = f"FSEA solves {least} to {most:,} containers in reasonable time."
    limit = published(results.paper["table4"])["fsea"].max()
    spreads, note = over_ships(runs, runs["total_seconds"]), "Reasonable: Table IV's longest time."
    return Claim("VII-D", says, "seconds", spreads, throughout, accept=(0, limit), note=note)


def large_is_optimal(results: Results) -> Claim:
    runs = _as_ships(results.marked("large", None))
    best = runs.groupby(["reading", "ship"])["fleet"].transform("min")
    spreads = over_ships(runs, best - runs["minimum"])
    says, measure = (
        "FSEA's fleets for those large cases are optimal.",
        "our FSEA's vehicles above the best known",
    )
    return Claim("VII-D", says, measure, spreads, typical, 0, (-math.inf, 0), OUR_FSEA)


CLAIMS = (
    *(wins, wins_by_port, solver_reach, seconds, solver_is_faster),
    *(finds_the_optima, best_is_optimal, large_is_quick, large_is_optimal),
)
