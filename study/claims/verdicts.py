"""The page of verdicts, gathered from the notebooks that reach them."""

import json
from collections import Counter
from pathlib import Path

import pandas as pd
import yaml

from fsea.runtime.atomic import write_files

OUTCOMES = ("reproduced", "partly", "not reproduced", "not testable")
INTRODUCTION = """\
# A verdict on each claim

Each table, figure and quantitative claim of Kavakeb, Nguyen, Yang and Jenkinson (2016), beside
what we measured. The pipeline writes this page; each verdict is computed in the linked notebook,
by the rule in its row.

**"Not reproduced" does not mean wrong.** The paper's instances are not published, so ours are
regenerated from its Tables I and II. Our IP solver is CBC, not CPLEX. Our hardware is newer. Its
simulator is unpublished and was validated on port data; ours was not. Where the text is silent we
had to choose, and [the readings](../docs/readings.md) say how.
"""


def main() -> None:
    rows = [
        {
            "Where": row["where"],
            "The paper says": row["claim"],
            "We measured": row["measured"],
            "Verdict": f"**{row['outcome']}**",
            "Rule": row["rule"],
            "Notebook": f"[{path.stem[:2]}](../notebooks/executed/{path.stem}.ipynb)",
        }
        for path in sorted(Path("results/verdicts").glob("*.json"))
        for row in json.loads(path.read_text(encoding="utf-8"))
    ]
    counts = Counter(row["Verdict"].strip("*") for row in rows)
    tally = ", ".join(f"{counts[outcome]} {outcome}" for outcome in OUTCOMES)
    table = pd.DataFrame(rows).replace(r"\|", r"\\|", regex=True)
    lines = [table.columns, ["---"] * len(table.columns), *table.to_numpy()]
    body = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    page = f"{INTRODUCTION}\nOf {len(rows)}: {tally}.\n\n{body}"
    summary = (
        f"{headlines()}- Of the {len(rows)} tables, figures and claims that we judge: {tally}.\n"
    )
    write_files({Path("results/verdicts.md"): page, Path("results/headlines.md"): summary})


def headlines() -> str:
    """The findings that the README quotes. A test keeps the two the same."""
    optima, runs = (pd.read_csv(f"results/raw/{name}.csv") for name in ("optima", "fsea"))
    grid, free = (optima[optima["starts"] == kind].set_index("case") for kind in ("grid", "free"))
    excess = (runs["fleet"] - runs["case"].map(grid.loc[grid["optimal"], "fleet_size"])).dropna()
    saving = grid["fleet_size"] - free["fleet_size"]
    table3 = pd.read_csv("results/table3.csv").query("port == 'Total'").set_index("source")
    ours, paper = table3.loc["ours"], table3.loc["paper"]
    chosen = pd.read_csv("results/agreement.csv")
    apart = chosen["MC12"] - chosen["simulation"]
    published = yaml.safe_load(Path("instances/published.yaml").read_text(encoding="utf-8"))
    return (
        f"- **{grid['optimal'].sum()} of the {len(grid)} cases are proved optimal.** The paper's "
        f"integer programme proves {ours['IP solved']} with CBC here, and {paper['IP solved']} "
        "with CPLEX there.\n"
        f"- FSEA beats the integer programme in {ours['FSEA better']} cases by the paper's rules "
        f"(there: {paper['FSEA better']}). It is at the true optimum in {(excess == 0).mean():.0%} "
        f"of its runs, and at most {excess.max():.0f} vehicles above it.\n"
        f"- The paper's 60 s grid itself costs up to {saving.max()} vehicles, and at least one in "
        f"{(saving > 0).sum()} cases.\n"
        f"- Under breakdowns, the paper's MC12 and our simulation pick the same fleet in "
        f"{(apart == 0).sum()} of {len(apart)} scenarios (there: "
        f"{published['claims']['simulation']['identical']}); MC12's is the larger in "
        f"{(apart > 0).sum()}.\n"
    )


if __name__ == "__main__":
    main()
