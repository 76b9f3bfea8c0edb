"""`python -m study.claims.verdicts` judges every claim, and writes the table and the pages."""

import math
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from fsea.runtime.atomic import write_files
from study.claims.catalogue import catalogue, claims_table
from study.claims.causes import CAUSES, CONTRADICTIONS
from study.claims.judging import DEPENDS, RULES, VERDICTS, Claim, Spread
from study.results import Results

PAGE = """\
# A verdict on each claim

Of the {count} results of Kavakeb, Nguyen, Yang and Jenkinson (2016): {tally}.
The pipeline writes this page and [claims.csv](claims.csv), by the rules in
[study/claims/](../study/claims/).

![Our spread under each reading, and the paper's value](../figures/claims.png)

## How they are judged

The paper's ships are not published, so we draw many, each with its own cycle times and
destinations. Where its text allows [two readings](../docs/readings.md), we run both. A claim is
*reproduced* if it holds under every reading that we ran for it, *not reproduced* if it holds under
none, and otherwise *depends on the reading*.

**The readings other than the default were chosen with the paper's numbers in view.** That one fits
shows that the text leaves room for the result, and not that the authors did it that way. The rules
were written before these runs, but after trial runs of most of the readings.

**"Not reproduced" does not mean wrong.** It is said of our FSEA, of CBC in place of CPLEX, and of
[our simulator](../docs/uncertainty.md).

Our figure is the median ship's, and our spread runs from the least ship to the greatest, so it
can miss a value that is possible but rare. A share or a count is taken over all ships instead, and
its spread is the central 95% of {resamples} resamples of them. Tables III and IV keep the paper's
protocol, whose cases hold a ship for each port, number of cranes and size.

| Rule | When it is used, and when a claim holds |
|---|---|
{rules}

## Results

{results}

## Results that we cannot test

{untested}

## What is left, and its likeliest cause

{causes}

## Where the paper contradicts itself

{contradictions}

## Inputs and illustrations

These are not results, and are not counted. Matching them shows only that our code is in order; the
times in Figs. 1-4 are our own.

{examples}
"""


def main() -> None:
    results = Results()
    claims = {name: rule(results) for name, rule in catalogue(results.paper).items()}
    table = claims_table(claims).to_csv(index=False, float_format="%.4g", lineterminator="\n")
    files = {
        "claims.csv": table,
        "verdicts.md": page(results, list(claims.values())),
        "headlines.md": headlines(results, claims),
    }
    write_files({Path("results", name): text for name, text in files.items()})


def page(results: Results, claims: list[Claim]) -> str:
    own = [claim for claim in claims if claim.kind == "result"]
    untested = ([c.where, c.says, c.note or "Not run at this scale."] for c in own if not c.holds)
    examples = (
        [c.where, c.kind, c.says, f"{c.measure}: {_number(spread.ours)}. {c.note}", c.verdict]
        for c in claims
        if c.kind != "result"
        for spread in c.spreads.values()
    )
    return PAGE.format(
        count=len(own),
        tally=_tally(own),
        resamples=results.params["claims"]["resamples"],
        rules="\n".join(f"| `{rule.__name__}` | {rule.__doc__} |" for rule in RULES),
        results=_table(
            ["Where", "The paper says", "Rule", "Ours (spread; ships), by reading", "Verdict"],
            (_row(claim) for claim in own if claim.holds),
        ),
        untested=_table(["Where", "The paper says", "Why not"], untested),
        causes="\n\n".join(cause(results) for cause in CAUSES),
        contradictions="\n".join(f"- {each(results)}" for each in CONTRADICTIONS),
        examples=_table(["Where", "Kind", "The paper has", "Ours", "Verdict"], examples),
    )


def headlines(results: Results, claims: dict[str, Claim]) -> str:
    """The findings that the README quotes. A test keeps the two the same."""

    def by_reading(name: str) -> str:
        figures = [spread.ours for spread in claims[name].spreads.values()]
        return f"{min(figures):.0f} to {max(figures):.0f}"

    optima = results.raw("optima").set_index("case")
    grid, free = (optima[optima["starts"] == kind] for kind in ("grid", "free"))
    own = [claim for claim in claims.values() if claim.kind == "result"]
    cost = (grid["fleet_size"] - free["fleet_size"]).max()
    found, same = claims["finds_the_optima"], claims["same_fleet"]
    return (
        f"- **{grid['optimal'].sum()} of the {len(grid)} cases are proved optimal.** The paper's "
        f"60 s grid itself costs up to {cost} vehicles.\n"
        f"- Of the paper's {len(own)} results: {_tally(own)}.\n"
        f"- By the reading, our FSEA finds the optimum in {by_reading('finds_the_optima')}% of the "
        f"small cases (there: {found.paper:.0f}%), and MC12 matches our simulation in "
        f"{by_reading('same_fleet')} {same.measure} (there: {same.paper}).\n"
    )


def _tally(claims: list[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    return ", ".join(f"{counts[each]} {each.replace('depends', 'depending')}" for each in VERDICTS)


def _row(claim: Claim) -> list[str]:
    ours = (
        f"{'✓' if claim.holds[reading] else '✗'} {reading}: {_spread(spread)}"
        for reading, spread in claim.spreads.items()
    )
    verdict = f"**{claim.verdict}**"
    if claim.verdict == DEPENDS:
        verdict += f": holds under {'; '.join(each for each in claim.holds if claim.holds[each])}"
    elif not any(claim.holds.values()) and _between_readings(claim):
        verdict += ": the paper's figure lies between our readings"
    rule = f"`{claim.rule and claim.rule.__name__}`; {claim.measure}: {_range(*claim.accepted)}"
    says = claim.says + (f"<br>*{claim.note}*" if claim.note else "")
    return [claim.where, says, rule, "<br>".join(ours), verdict]


def _between_readings(claim: Claim) -> bool:
    figures, (low, high) = [each.ours for each in claim.spreads.values()], claim.accepted
    return min(figures) < low and high < max(figures)


def _spread(spread: Spread) -> str:
    return f"{_number(spread.ours)} ({_range(spread.low, spread.high)}; {spread.ships})"


def _range(low: float, high: float) -> str:
    if math.isinf(low) or math.isinf(high):
        return f"up to {_number(high)}" if math.isinf(low) else f"from {_number(low)} up"
    return _number(low) if low == high else f"{_number(low)} to {_number(high)}"


def _number(value: float) -> str:
    return f"{round(value, 2 if abs(value) < 10 else 0):zg}"


def _table(headings: list[str], rows: Iterable[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cell.strip() for cell in line)} |" for line in lines)


if __name__ == "__main__":
    main()
