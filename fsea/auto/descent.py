"""The work from above: ever cheaper mixes of vehicles, or ever more jobs for a fixed fleet."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from fsea.auto.race import Race
from fsea.auto.search.attempt import Attempt
from fsea.auto.search.greedy import Habit
from fsea.auto.search.nodes import Plan

REPAIR_ITERATIONS = 3000
PATIENCE = 60  # iterations for each job, in the shortest of the attempts that may be given up


def descend(race: Race, rng: np.random.Generator, budget: int | None = None) -> Iterator[int]:
    """Take a vehicle away from the best plan, place its jobs again, and repeat.

    Where another mix or another order might do, an attempt is given up in time: after 1, 2, 1, 4,
    1, 2, 1, 8 ... spells of patience.
    """
    left, chunk, goal = math.inf if budget is None else budget, 20, race.goal
    for turn in count(1):
        if not left:
            break
        if race.nodes.has_batteries:
            yield from _try_habits(race, rng, 40 if turn == 1 else 2)
        score, optional = race.score, goal.fleet is not None and turn % 2 == 1
        mix = goal.next_mix(race.nodes.counts(race.plan), score, race.certificate, rng)
        attempt, spells = race.attempt(race.plan, mix), (turn + 1) // 2
        patience = (
            math.inf if goal.simple else PATIENCE * (len(race.problem) + 5) * (spells & -spells)
        )
        if goal.fleet is not None:
            attempt.shuffle(rng)
        while left and patience > 0 and race.score == score:
            made = attempt.search(int(min(chunk, left)), race.weights, rng, optional)
            left, chunk = left - made, min(chunk + chunk // 4, chunk_size(race))
            race.obstacle, patience = attempt.obstacle, patience - made
            if _offer(race, attempt):
                score, patience = race.score, patience * bool(attempt.left_out)
            yield made
        yield 0
    race.halted = "iteration budget"
    yield 0


def _offer(race: Race, attempt: Attempt) -> bool:
    if news := attempt.left_out < max(race.left_out, 1):
        race.offer_plan(attempt.plan())
    return news


def _try_habits(race: Race, rng: np.random.Generator, habits: int) -> Iterator[int]:
    """Who charges when is settled far from where a job is left out, so whole days are tried too."""
    trip = race.problem.duration.mean() + 1
    for _ in range(habits):
        race.offer_greedy(
            Habit(trip * 10 ** rng.uniform(-1, 1.3), trip * 10 ** rng.uniform(-1.5, 1))
        )
        yield len(race.problem) * race.fleet // 10


def adopt(race: Race, plan: Plan, rng: np.random.Generator) -> Iterator[int]:
    """Offer routes from a relaxation. Some jobs may break a true rule, or their vehicles cost too
    much, so the search has a moment to place those again."""
    goal, mix = race.goal, race.nodes.counts(plan)
    if goal.cost(mix) > goal.budget(race.score) or (mix > goal.available).any():
        mix = goal.next_mix(np.minimum(mix, goal.available), race.score, race.certificate, rng)
    attempt = race.attempt(plan, mix)
    made = attempt.search(REPAIR_ITERATIONS, race.weights, rng, goal.fleet is not None)
    _offer(race, attempt)
    yield made


def chunk_size(race: Race) -> int:
    """Iterations between looks at the clock and at Ctrl-C. At worst, one passes over every job."""
    return max(
        min(500, (500_000 if race.nodes.has_batteries else 10_000_000) // len(race.problem)), 20
    )
