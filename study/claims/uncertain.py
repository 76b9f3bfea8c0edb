"""The claims of Section VIII with their rules, as arguments for `Study.verdict`."""

from typing import Any

import pandas as pd

Verdict = dict[str, Any]


def _verdict(where: str, claim: str, measured: str, rule: str, full: Any, part: Any) -> Verdict:
    outcome = "reproduced" if full else "partly" if part else "not reproduced"
    return {"where": where, "claim": claim, "measured": measured, "rule": rule, "outcome": outcome}


def _untested(where: str, claim: str, why: str) -> Verdict:
    return _verdict(where, claim, why, "It takes such runs.", 0, 0) | {"outcome": "not testable"}


def replications(lengths: pd.DataFrame, enough: int, limit: float) -> Verdict:
    where = "Fig. 8"
    claim = f"{enough} replications give confidence intervals shorter than {limit} vehicles."
    at = lengths[lengths["replications"] == enough]
    if at.empty:
        return _untested(where, claim, f"No pilot run had {enough} replications.")
    means = at.groupby(["disruption", "confidence"], sort=False)["length"].mean()
    spans = means.groupby("disruption", sort=False).agg(["min", "max"])
    each = [
        f"{low:.2f} to {high:.2f} at {level} disruption" for level, low, high in spans.itertuples()
    ]
    measured = (
        f"From {at['confidence'].min()}% to {at['confidence'].max()}% confidence, "
        f"{' and '.join(each)}. If half the interval is meant, at most {means.max() / 2:.2f}."
    )
    rule = (
        "Reproduced if every mean length is under the limit; partly if that holds at one level of "
        "disruption, since the paper does not say which it drew."
    )
    under = spans["max"] < limit
    return _verdict(where, claim, measured, rule, under.all(), under.any())


def table_five(ours: pd.DataFrame, paper: pd.DataFrame) -> Verdict:
    where, claim = "Table V", "The fleets of FSEA, MC2, MC1 and MC12 for six cases."
    apart = (ours - paper).dropna(how="all").filter(regex="(?<!_sd)$").dropna(axis=1)
    if apart.empty:
        return _untested(where, claim, "None of its cases was run.")
    close = (apart.abs() <= 0.1 * paper.loc[apart.index, apart.columns] + 1e-9).to_numpy()
    measured = f"{close.sum()} of {close.size} values are within a tenth of the paper's."
    for name, columns in {"no": "static|mc2", "rare": "low", "frequent": "high"}.items():
        if (part := apart.filter(regex=columns).to_numpy()).size:
            measured += (
                f" With {name} failures ours differ by {part.min():+.1f} to {part.max():+.1f}."
            )
    rule = (
        "Reproduced if every value is within a tenth, which allows for regenerated cases; partly "
        "if half are."
    )
    return _verdict(where, claim, measured, rule, close.all(), close.mean() >= 0.5)


def effects(ours: pd.DataFrame, paper: pd.DataFrame) -> list[Verdict]:
    """Section VIII-D's three conclusions, each from the difference of two columns of Table V."""
    small = (
        "Reproduced if the cases change by less than one vehicle on average; partly if one does."
    )
    large = "Reproduced if every case needs at least two more vehicles; partly if one does."
    verdicts = []
    for claim, name, column, base, rule in [
        ("Varying cycle times hardly change the fleet.", "MC2 less FSEA", "mc2", "static", small),
        ("Rare failures hardly change the fleet.", "MC12 less MC2", "mc12_low", "mc2", small),
        ("Frequent failures call for more vehicles.", "MC12 less MC2", "mc12_high", "mc2", large),
    ]:
        if column not in ours:
            verdicts.append(_untested("Section VIII-D", claim, "That level was not run."))
            continue
        change, theirs = ours[column] - ours[base], paper[column] - paper[base]
        measured = (
            f"{name} is {change.min():+.1f} to {change.max():+.1f} vehicles, and in the paper's "
            f"table {theirs.min():+.1f} to {theirs.max():+.1f}."
        )
        if rule == small:
            tests = change.abs().mean() < 1, change.abs().min() < 1
        else:
            tests = change.min() >= 2, change.max() >= 2
        verdicts.append(_verdict("Section VIII-D", claim, measured, rule, *tests))
    return verdicts


def sturdiness(pairs: pd.DataFrame) -> Verdict:
    where = "Sections V-A and V-B"
    claim = "The Monte Carlo guides FSEA to more robust schedules (argued, but not measured)."
    if (pairs := pairs.dropna()).empty:
        return _untested(where, claim, "Too few pairs of runs ended with equal fleets.")
    each = [
        f"{row['mean']:.3f} ± {row['ci']:.3f} of {row['fsea_added']:.2f} at {level} disruption"
        for level, row in pairs.iterrows()
    ]
    measured = (
        f"Of the vehicles added to an equal fleet on fresh draws, it saves {' and '.join(each)}."
    )
    rule = (
        "Reproduced if the 95% interval of the saving lies above 0 at every level, however small "
        "the saving; partly if it does at one."
    )
    saves = pairs["mean"] > pairs["ci"]
    return _verdict(where, claim, measured, rule, saves.all(), saves.any())


def plateaus(choices: pd.DataFrame, tolerance: float) -> Verdict:
    claim = "In every scenario the discharge time falls with the fleet, then is almost unchanged."
    knees = choices["simulation"]
    measured = f"{knees.count()} of {len(knees)} curves level off"
    measured += f", at {knees.min():.0f} to {knees.max():.0f} vehicles." if knees.count() else "."
    rule = (
        f"Reproduced if every curve comes within {tolerance * 100:g}% of its least mean before the "
        "largest fleet; partly if some do. The heights of the paper's curves are not compared."
    )
    return _verdict("Fig. 9", claim, measured, rule, knees.notna().all(), knees.count())


def agreement(choices: pd.DataFrame, paper: dict[str, Any]) -> Verdict:
    identical, scenarios = paper["identical"], paper["scenarios"]
    claim = f"MC12 and the simulation give the same fleet in {identical} of {scenarios} scenarios."
    apart = choices["vehicles_apart"].abs()
    same, near = apart == 0, apart <= 1
    measured = (
        f"The same in {same.sum()} of {len(apart)}, and within one vehicle in {near.sum()}, on our "
        "own simulator, which is not validated, and with the discharge ending at the last crane."
    )
    rule = "Reproduced if as large a share is the same; partly if that share is within one vehicle."
    share = identical / scenarios
    return _verdict(
        "Section VIII-E", claim, measured, rule, same.mean() >= share, near.mean() >= share
    )


def differences(choices: pd.DataFrame, paper: dict[str, Any]) -> Verdict:
    (least, most), minutes = paper["vehicles_apart"], paper["minutes_apart_under"]
    claim = (
        f"Where they differ, MC12 is {least} to {most} vehicles too low, and the discharge times "
        f"are less than {minutes} minutes apart."
    )
    apart, longer = choices["vehicles_apart"], choices["minutes_apart"].abs()
    if longer.isna().all():
        return _untested("Section VIII-E", claim, "No scenario has both fleets on its curve.")
    measured = (
        f"MC12 is lower in {(apart < 0).sum()} scenarios and higher in {(apart > 0).sum()}, by at "
        f"most {apart.abs().max():.0f} vehicles and {longer.max():.1f} minutes, with the "
        "discharge ending at the last crane."
    )
    rule = (
        "Reproduced if every difference is within both limits and MC12 is never the higher; "
        "partly if at least the minutes hold."
    )
    in_time = longer.max() < minutes
    full = in_time and apart.between(-most, 0).all()
    return _verdict("Section VIII-E", claim, measured, rule, full, in_time)
