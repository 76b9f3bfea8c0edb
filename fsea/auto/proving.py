"""What runs beside the search: matching, weighing, dives, and branch and bound."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from fsea.auto.bound.beam import beam_search
from fsea.auto.bound.capacity import certify, workload_certificate
from fsea.auto.bound.dive import dive
from fsea.auto.bound.matching import match
from fsea.auto.bound.mip import choose_slots, reduce
from fsea.auto.bound.network import Network, build_network, fixed_at
from fsea.auto.bound.weights import Climb, Spells, effort
from fsea.auto.race import Race, by_effort
from fsea.auto.search.attempt import Attempt
from fsea.auto.weighing import MOST_ARCS, spacing, weigh, weigh_again
from fsea.problem.model import Ints

MOST_BEAM_STATES = 30_000_000
REPAIR_ITERATIONS = 3000
LARGE_FLEET = 60  # from which a dive draws its slots


def prove(race: Race, rng: np.random.Generator) -> Iterator[int]:
    jobs = race.relaxed
    if np.array_equal(jobs.release, jobs.due):
        routes, weights, complete = yield from match(jobs)
        race.offer_certificate(certify(jobs, weights), "matching")
        if complete:
            race.offer_bound(len(routes), "matching")
        yield from _adopt(race, routes, rng)
    race.offer_certificate(workload_certificate(jobs))
    yield 0
    hope = yield from weigh(race)
    yield from by_effort(_close_gap(race, rng), weigh_again(race, hope))


def _close_gap(race: Race, rng: np.random.Generator) -> Iterator[int]:
    """Dive for a smaller fleet, ever more slowly. Branch and bound joins in once that has cost as
    much as it is likely to: at once, if it is small."""
    jobs, spent, nodes = race.relaxed, 0, 100
    if len(jobs.due) * len(np.unique(jobs.origin)) > MOST_ARCS:
        return
    network = build_network(jobs, spacing(jobs, 40, MOST_ARCS), favour=0.3)
    relaxed = network if network.exact else build_network(jobs, spacing(jobs, 120, MOST_ARCS))
    small = relaxed.complete and len(relaxed.job) * len(relaxed.first) <= MOST_ARCS
    spells, noise = (Spells(jobs), 1.0) if race.lower >= LARGE_FLEET else (None, 0.02)
    for turn in count():
        pace = 0.05 / (1 + turn)
        fixed = yield from dive(network, Climb(race.prices, race.lower, spells), pace, noise, rng)
        yield from _adopt_starts(race, fixed, rng)
        spent += effort(network) * int(40 / pace)

        width = min(2000 * 2**turn, MOST_BEAM_STATES // (len(network.job) + 100 * race.lower))
        if len(network.first) == 1 and turn < 5 and race.lower < LARGE_FLEET:
            found = yield from beam_search(network, race.prices, race.lower, width, rng)
            if found:
                yield from _adopt_starts(race, found, rng)

        if small:
            reduced = reduce(relaxed, race.prices, race.lower)
            cost = (2 * len(reduced.usable) + int(reduced.usable.sum())) ** 2 // 10
            if cost * nodes // 100 <= spent:
                yield cost  # paid in advance, so that an iteration budget bounds it
                seconds = max(race.time_limit - race.watch.seconds, 0)
                answer = choose_slots(reduced, nodes, seconds, race.is_over)
                if answer == "impossible":
                    race.offer_bound(reduced.fleet + 1, "branch and bound")
                    yield 0
                    continue
                if isinstance(answer, Network):
                    yield from _adopt_starts(race, answer, rng)
                nodes *= 10


def _adopt_starts(race: Race, fixed: Network, rng: np.random.Generator) -> Iterator[int]:
    matching = yield from match(fixed_at(race.relaxed, fixed))
    yield from _adopt(race, matching.routes, rng)


def _adopt(race: Race, routes: list[Ints], rng: np.random.Generator) -> Iterator[int]:
    """Offer routes from a network. Rounded slots can leave a few jobs late on the
    true times, so the search has a moment to place those again."""
    attempt = Attempt(race.nodes, routes, max(min(len(routes), race.fleet - 1), 1))
    made = attempt.search(REPAIR_ITERATIONS, race.weights, rng)
    if attempt.complete:
        race.offer_routes(attempt.routes())
    yield made
