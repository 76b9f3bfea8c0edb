"""Where no reading reaches the paper, the likeliest cause; and where it contradicts itself."""

from collections.abc import Iterable

import pandas as pd

from study.claims.operators import ALONE
from study.claims.simulated import calls_for
from study.results import Results
from study.tables.breakdowns import published_five
from study.tables.comparison import by_variant, published
from study.tables.simulation import choices, discharge_curves


def _section(title: str, text: str, table: pd.DataFrame, digits: int = 2) -> str:
    numbers = table.map(lambda cell: cell if isinstance(cell, str) else f"{cell:z.{digits}f}")
    return f"### {title}\n\n{text}\n\n{numbers.to_markdown(disable_numparse=True)}"


def learning(results: Results) -> str:
    fleets = by_variant(results.raw("ablations", None))
    fleets = fleets.groupby("reading", sort=False).mean(numeric_only=True)
    stuck = fleets["no mutation, no learning"]
    saved = {
        "learning, with Algorithm 3": fleets["no adaptive learning"] - fleets["FSEA"],
        "learning, without it": stuck - fleets["no mutation"],
        "a new `s_delete` alone, without it": stuck - fleets["no mutation, no memory"],
    }
    text = (
        "Likeliest: the authors' Algorithm 3 does less than ours. Ours drops any vehicle that it "
        "empties, so a run whose `s_delete` is stuck goes on improving, and learning has nothing "
        "to free. The experiment takes Algorithm 3 away. These are the mean vehicles saved by:"
    )
    return _section("Learning's one vehicle", text, pd.DataFrame(saved))


def rivals(results: Results) -> str:
    runs = results.raw("ablations", None)
    fleets, early = (by_variant(runs, column) for column in ("fleet", "fleet_10"))
    keys = [fleets["reading"], fleets["case"]]
    excess = {
        f"at {when}": (table[ALONE].mean(axis=1) - fleets["FSEA"]).groupby(keys, sort=False).mean()
        for when, table in (("generation 10", early), ("the end", fleets))
    }
    text = (
        "Likeliest: the paper's rivals ran alone, from a start worse than our constructive "
        "one. Alone they do little, so their gap measures the first population more than "
        "the operators. These are their mean vehicles above FSEA's final fleet:"
    )
    table = pd.DataFrame(excess)
    return _section("The rivals' six or seven", text, table.set_axis(table.index.map(", ".join)), 1)


def missed_optima(results: Results) -> str:
    setup = results.params["fsea"]["probes"]
    probes = results.marked("probes", setup["reading"])
    plain = results.marked("fsea", setup["reading"]).assign(probe="FSEA")
    runs = pd.concat([plain, probes]).query("proved")
    runs["hit"] = 100 * (runs["fleet"] == runs["minimum"])
    runs["buffers"] = (
        runs["buffer"].clip(upper=2).map(["buffer 0", "buffer 1", "larger"].__getitem__)
    )
    shares = runs.pivot_table(
        "hit", "probe", "buffers", margins=True, margins_name="all", sort=False
    )
    text = (
        "Likeliest: the authors' move is stronger than ours, which puts one job at a time into a "
        "gap, while a tight schedule has no gap of a whole trip. The experiment gives each small "
        f"case {setup['generations']:,} generations, or else a move that swaps the tails of two "
        "routes. With so few runs it is a pointer only, and neither reaches the paper's share. "
        f"These are the percentages of runs at the minimum, from the {setup['reading']} start:"
    )
    shares["runs"] = runs.groupby("probe").size()
    return _section("The optima that our FSEA misses", text, shares.drop("all"), 0)


def port_a(results: Results) -> str:
    def spans(runs: pd.DataFrame, by: str, column: str, name: str) -> pd.DataFrame:
        ends = runs.groupby([by, "containers"], sort=False)[column].agg(["min", "max"])
        text = ends["min"].astype(str) + " to " + ends["max"].astype(str)
        return text.unstack().rename(index=lambda each: f"{name}, {each}")

    runs = results.raw("static", None).query("port == 'A'")
    minima = results.raw("minima").query("fleet_size == lower_bound")
    minima = minima[minima["case"].isin(runs["case"])]
    rows = [
        published_five(results.paper).loc["A", ["static"]].T.set_axis(["the paper"]),
        spans(minima, "block_order", "fleet_size", "proved minimum"),
        spans(runs, "reading", "fleet", "FSEA"),
    ]
    table = pd.concat(rows).dropna(axis="columns").add_suffix(" containers")
    text = (
        "Likeliest: the paper's cranes fill the blocks in turn, so that a long run of far blocks "
        "sets the fleet, and a buffer absorbs less of it as the ship grows. Its smallest fleet is "
        "then a true minimum, which our FSEA misses, and its largest is an unfinished search. The "
        "experiment sets the proved minima beside FSEA's fleets, over our ships:"
    )
    return _section("Table V's fleets for port A", text, table, 0)


def high_disruption(results: Results) -> str:
    runs = results.raw("breakdowns", None).query("disruption == 'high'")
    added = runs.eval("added = mc1 - fsea_fleet").pivot_table(
        "added", "reading", "port", sort=False
    )
    paper = published_five(results.paper).eval("mc1_high - static")
    added.loc["the paper"] = paper.groupby("port").mean()
    text = (
        "Likeliest: the authors uncover a whole trip, and search harder for a substitute than we "
        "do. Port B's trips are the longer, and only `trip` makes it much the dearer, as it is in "
        "the paper. These are the mean vehicles that MC1 adds:"
    )
    table = added.add_prefix("port ").assign(**{"B over A": added["B"] / added["A"]})
    return _section("The vehicles that high disruption adds", text, table)


def low_disruption(results: Results) -> str:
    columns = {}
    every = results.marked("breakdowns", None).query("disruption == 'low'")
    for reading, runs in every.groupby("reading", sort=False):
        calls = calls_for(results, str(reading)).query("disruption == 'low'")
        fleets = choices(discharge_curves(calls), runs, results.params["claims"]["flat"])
        fleet = runs.groupby("case")[["minimum", "fsea_fleet", "mc1"]].mean().mean()
        columns[reading] = {
            "the minimum, above the simulation": fleet["minimum"] - fleets["simulation"].mean(),
            "FSEA, above the minimum": fleet["fsea_fleet"] - fleet["minimum"],
            "breakdowns": fleet["mc1"] - fleet["fsea_fleet"],
            "adding the deviation, and rounding": fleets["mc12"].mean() - fleet["mc1"],
            "**in all**": fleets["vehicles_apart"].mean(),
        }
    text = (
        "Likeliest: our FSEA's own excess, and then the paper's rule of adding the deviation; not "
        "the breakdowns, which are too rare to matter. The experiment splits MC12's mean lead, in "
        "vehicles, with the discharge ending at the last crane:"
    )
    return _section("MC12 above the simulation at low disruption", text, pd.DataFrame(columns))


def start_against_figure_5(results: Results) -> str:
    paper, forks = results.paper["fig05"], results.raw("forks")
    shed = forks["before"] - forks["learning"]
    (at, until), (before, after) = paper["generations"], paper["with_learning"]
    return (
        "**Section IV-C against Fig. 5.** IV-C draws each gene at random and repairs the result, "
        "and Algorithms 2 and 3 can drop two vehicles a generation at most. From that start our "
        f"runs shed {shed.min()} to {shed.max()} vehicles between generations {at} and {until}; "
        f"Fig. 5's sheds {before - after}. So the figure needs a start that would leave "
        "Algorithm 1 next to nothing to repair."
    )


def table_4_against_its_text(results: Results) -> str:
    prose = results.paper["claims"]["against_ip"]["largest_buffer_solved"]
    timed = published(results.paper["table4"]).dropna().reset_index()
    table = timed.groupby("containers")["buffer"].max()
    return (
        f"**Table IV against its text.** For {_listed(prose)} containers, the text has CPLEX solve "
        f"buffers up to {_listed(prose.values())}. The table's times stop at {_listed(table)}."
    )


def _listed(values: Iterable[int]) -> str:
    *most, last = map(str, values)
    return f"{', '.join(most)} and {last}"


CAUSES = learning, rivals, missed_optima, port_a, high_disruption, low_disruption
CONTRADICTIONS = start_against_figure_5, table_4_against_its_text
