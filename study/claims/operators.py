"""Fig. 5 and Section VII-F: what each of FSEA's parts is worth."""

import math

import pandas as pd

from study.claims.judging import (
    ABOVE_ZERO,
    Claim,
    Spreads,
    over_resamples,
    over_ships,
    throughout,
    typical,
    under,
    within,
)
from study.results import Results
from study.tables.comparison import by_variant

RIVALS = ["standard mutation", "crossover"]
ALONE = [f"{rival} alone" for rival in RIVALS]


def early_fleet(results: Results) -> Claim:
    paper, runs = results.paper["fig05"], results.raw("forks", None)
    (at, until), (before, after) = paper["generations"], paper["with_learning"]
    says = (
        f"At generation {at} a run has {before} vehicles, and at generation {until} it has {after}."
    )
    spreads = over_ships(runs, runs["before"] - runs["learning"])
    measure = f"vehicles shed after generation {at}"
    return Claim("Fig. 5", says, measure, spreads, within, before - after, (0, before - after))


def learning_frees_a_run(results: Results) -> Claim:
    def net(runs: pd.DataFrame) -> float:
        helps, hurts = runs["learning"] < runs["without"], runs["learning"] > runs["without"]
        return 100 * (helps.mean() - hurts.mean())

    says = "Learning frees a run that is stuck without it."
    spreads = over_resamples(results, results.raw("forks", None), net)
    note = "The paper shows one run, as chance alone could. A random start is not yet stuck there."
    measure = "% of forked runs helped, less % hurt"
    return Claim("Fig. 5", says, measure, spreads, throughout, accept=ABOVE_ZERO, note=note)


def variants_in_order(results: Results) -> Claim:
    def smaller_step(rivals: list[str]) -> Spreads:
        def step(runs: pd.DataFrame) -> float:
            mean = runs[["FSEA", "no adaptive learning", *rivals]].mean().to_numpy()
            return min(mean[1] - mean[0], min(mean[2:]) - mean[1])

        return over_resamples(results, fleets, step)

    fleets = by_variant(results.raw("ablations", None))
    spreads = smaller_step(RIVALS) | under("rivals alone", smaller_step(ALONE))
    says = "FSEA is best, then no learning, then the two rivals."
    measure = "vehicles in the smaller of those steps"
    return Claim("Fig. 7", says, measure, spreads, throughout, accept=ABOVE_ZERO)


def rivals_need_more(results: Results) -> Claim:
    fleets = by_variant(results.raw("ablations", None))
    beside, alone = (fleets[rivals].mean(axis=1) - fleets["FSEA"] for rivals in (RIVALS, ALONE))
    spreads = over_ships(fleets, beside) | under("rivals alone", over_ships(fleets, alone))
    low, high = results.paper["claims"]["operators"]["vehicles"]
    says = f"The rival operators need {low} or {high} more vehicles."
    return Claim("VII-F", says, "vehicles more than FSEA", spreads, within, accept=(low, high))


def learning_saves(results: Results) -> Claim:
    fleets = by_variant(results.raw("ablations", None))
    spreads = over_ships(fleets, fleets["no adaptive learning"] - fleets["FSEA"])
    least = results.paper["claims"]["learning"]["at_least"]
    says = f"Adaptive learning saves at least {least} vehicle, and all cases are alike in this."
    return Claim("VII-F", says, "vehicles saved", spreads, typical, least, (least, math.inf))


CLAIMS = early_fleet, learning_frees_a_run, variants_in_order, rivals_need_more, learning_saves
