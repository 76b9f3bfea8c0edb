"""The work from below: weights and their certificate, then dives, then branch and bound.

Each step yields its effort in search iterations, so that one core can share its time between
this and the search without looking at the clock.
"""

from collections.abc import Generator, Iterator
from functools import cache, partial
from itertools import count

import numpy as np

from fsea.auto.bound.beam import beam_search
from fsea.auto.bound.capacity import certify
from fsea.auto.bound.dive import dive
from fsea.auto.bound.matching import match
from fsea.auto.bound.mip import choose_slots, reduce
from fsea.auto.bound.network import Network, build_network, exact_spacing, spacing_for, subset
from fsea.auto.bound.weights import effort, improve_weights
from fsea.auto.race import Race
from fsea.auto.search.attempt import Attempt
from fsea.problem.model import Floats, Ints, Jobs

MOST_ARCS = 2_000_000  # in a network for the weights; wider windows get coarser slots
MOST_MATCHING_ARCS = 20_000_000
MOST_BEAM_STATES = 30_000_000
MOST_SLOTS_PER_JOB = 250
STAGES = ((0.1, 8), (0.03, 12), (0.01, 25), (0.003, 50), (0.001, 120))  # temperature, fineness
STAGE_ITERATIONS = 100
REPAIR_ITERATIONS = 3000


def prove(race: Race, rng: np.random.Generator) -> Iterator[int]:
    jobs = race.relaxed
    if np.array_equal(jobs.release, jobs.due) and _arcs(jobs) <= MOST_MATCHING_ARCS:
        network = build_network(jobs, exact_spacing(jobs))
        routes, weights = match(network)
        spent = sum(_adopt(race, routes, rng))
        if network.complete:
            race.offer_bound(len(routes), "matching")
        race.offer_certificate(certify(jobs, weights), "matching")
        yield spent
    yield from _weigh_peaks(race)
    if _arcs(jobs) <= MOST_ARCS:
        weights = yield from _weigh(race, np.arange(len(jobs.release)))
        race.weights = np.maximum(weights, 0.05)
        yield from _close_gap(race, weights, rng)


def _arcs(jobs: Jobs) -> int:
    """The arcs of a network with one slot per job."""
    return len(jobs.origin) * len(np.unique(jobs.origin))


def _spacing(jobs: Jobs, fineness: float) -> int:
    """A `fineness`-th of a typical trip, or of two typical windows, as far as the caps allow."""
    exact, count = exact_spacing(jobs), len(jobs.release)
    wanted = min(jobs.duration.mean(), 2 * (jobs.due - jobs.release).mean()) / fineness
    slots = count * min(MOST_SLOTS_PER_JOB, MOST_ARCS // _arcs(jobs))
    return max(int(wanted // exact) * exact, spacing_for(jobs, slots))


def _weigh_peaks(race: Race) -> Iterator[int]:
    """One busy spell sets the fleet of a long problem, and the search gets stuck in it. So weigh
    only the jobs around the obstacle, more of them each time, and afresh when it is overcome."""
    order = np.argsort(race.relaxed.release, kind="stable")
    fleet = size = 0
    while True:
        fleet, size = race.fleet, 3 * size if fleet == race.fleet else max(400, 20 * race.fleet)
        if 3 * size > len(order):
            return
        middle = int(
            np.searchsorted(race.relaxed.release[order], race.relaxed.release[race.obstacle])
        )
        chosen = order[max(middle - size // 2, 0) :][:size]
        if _arcs(subset(race.relaxed, chosen)) > MOST_ARCS:
            return
        yield from _weigh(race, chosen)


def _weigh(race: Race, chosen: Ints) -> Generator[int, None, Floats]:
    """Weights for the chosen jobs. Each stage's are certified on the whole problem."""
    jobs, weights = subset(race.relaxed, chosen), race.weights[chosen]
    for temperature, fineness in STAGES:
        network = build_network(jobs, _spacing(jobs, fineness), favour=0.5)
        weights = improve_weights(
            network, weights, race.fleet, temperature, STAGE_ITERATIONS, race.is_over
        )
        _offer_weights(race, chosen, weights)
        yield effort(network, STAGE_ITERATIONS)
    return weights


def _offer_weights(race: Race, chosen: Ints, weights: Floats) -> None:
    if race.halted != "interrupt":
        padded = np.zeros(len(race.relaxed.release))
        padded[chosen] = weights
        resolution = race.certificate.resolution if race.certificate else 1
        race.offer_certificate(certify(race.relaxed, padded, resolution))


def _close_gap(race: Race, weights: Floats, rng: np.random.Generator) -> Iterator[int]:
    """By turns, dive for a smaller fleet and sharpen the weights for a higher bound. Branch and
    bound joins in once these have cost as much as it is likely to: at once, if it is small."""
    jobs, spent, nodes = race.relaxed, 0, 100
    finest = _spacing(jobs, STAGES[-1][1])
    built, exact = cache(partial(build_network, jobs)), exact_spacing(jobs)
    relaxed, fine, network = (
        built(spacing, 1.0 if spacing == exact else favour)  # exact slots need no favour
        for spacing, favour in ((finest, 1.0), (finest, 0.5), (_spacing(jobs, 25), 0.3))
    )
    for turn in count():
        pace = 0.015 / (1 + turn) ** 0.5
        fixed = yield from dive(network, weights, race.lower, pace, rng, race.is_over)
        yield from _adopt(race, match(fixed)[0], rng)
        dived = effort(network, round(50 / pace))
        spent += dived

        if turn < 6:
            iterations, temperature = min(dived // effort(fine, 1), 1000), 0.001 / (1 + turn)
            weights = improve_weights(
                fine, weights, race.fleet, temperature, iterations, race.is_over
            )
            _offer_weights(race, np.arange(len(weights)), weights)
            yield effort(fine, iterations)

        width = min(2000 * 2**turn, MOST_BEAM_STATES // (len(network.job) + 100 * race.lower))
        if len(network.first) == 1 and turn < 4:
            found = yield from beam_search(network, weights, race.lower, width, rng)
            if found:
                yield from _adopt(race, match(found)[0], rng)

        reduced = reduce(relaxed, weights, race.lower)
        cost = (2 * len(reduced.usable) + int(reduced.usable.sum())) ** 2 // 10
        if relaxed.complete and cost * nodes // 100 <= spent:
            yield cost  # paid in advance, so that an iteration budget bounds it
            seconds = max(race.time_limit - race.watch.seconds, 0)
            answer = choose_slots(reduced, nodes, seconds, race.is_over)
            if answer == "impossible":
                race.offer_bound(reduced.fleet + 1, "branch and bound")
                yield 0
                continue
            if isinstance(answer, Network):
                yield from _adopt(race, match(answer)[0], rng)
            nodes *= 10


def _adopt(race: Race, found: list[list[int]], rng: np.random.Generator) -> Iterator[int]:
    """Offer routes from a network. Rounded slots can leave a few jobs late on the
    true times, so the search has a moment to place those again."""
    routes = [np.array(route) for route in found]
    attempt = Attempt(race.nodes, routes, max(min(len(routes), race.fleet - 1), 1))
    made = attempt.search(REPAIR_ITERATIONS, race.weights, rng)
    if attempt.complete:
        race.offer_routes(attempt.routes())
    yield made
