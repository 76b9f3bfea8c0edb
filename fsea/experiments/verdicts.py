"""The page of verdicts, gathered from the notebooks that reach them."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

import pandas as pd

from fsea.io.atomic import write_files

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


def run(params: dict[str, Any]) -> None:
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
    write_files(
        {Path("results/verdicts.md"): f"{INTRODUCTION}\nOf {len(rows)}: {tally}.\n\n{body}"}
    )
