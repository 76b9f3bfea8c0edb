"""The work from below: ever sharper weights on ever finer slots, for ever fewer jobs.

Each step yields its effort in search iterations, so that one core can share its time between
this and the search without looking at the clock.
"""

from collections.abc import Generator, Iterator

import numpy as np

from fsea.auto.bound.capacity import certify
from fsea.auto.bound.network import (
    Network,
    build_network,
    exact_spacing,
    longest_paths,
    spacing_for,
    subset,
    whole_weights,
)
from fsea.auto.bound.weights import Climb, Spells, effort
from fsea.auto.race import Race
from fsea.problem.model import Floats, Ints, Jobs
from fsea.problem.timing import least_gaps

MOST_ARCS = 2_000_000  # in a network at first; wider windows get coarser slots
WARMEST = 0.1
COLDEST = 0.005  # times the fleet: about the vehicles that smoothing then hides
# The temperature is halved at either of these. Any sooner, and the weights freeze.
PASSES, IMBALANCE = 100, 0.025
LIGHT = 0.03  # of the heaviest spell: the jobs of a lighter one are weighed no further


def weigh_again(race: Race, hope: float) -> Iterator[int]:
    """Further coolings, while the last one of the whole problem left hope of a higher bound."""
    for turn in range(1, 5):
        if hope <= race.lower:
            return
        last = yield from weigh(race, turn)
        hope = hope if turn % 2 else last


def weigh(race: Race, turn: int = 0) -> Generator[int, None, float]:
    """One cooling. Returns about the most that a more careful one could prove.

    A later turn takes more care, and every other one looks only where the search is stuck.
    """
    most_arcs, passes = MOST_ARCS * min(1 + turn, 3), int(PASSES * 1.7**turn)
    chosen = _to_weigh(race, turn, most_arcs)
    jobs = subset(race.relaxed, chosen)
    spells = Spells(jobs)
    climb, built = Climb(spells.length / spells.length.mean(), race.fleet, spells), None
    for stage in range(1 + turn + int(np.log2(WARMEST * race.fleet / COLDEST))):
        apart = spacing(jobs, 4 * 2.5 ** (stage // 2), most_arcs)
        if built != (apart, len(chosen)):
            network, built = build_network(jobs, apart, favour=0.5), (apart, len(chosen))
            yield 5 * effort(network)
        yield from climb.cool(network, WARMEST / 2**stage, passes, IMBALANCE / 2**turn)
        value = yield from _offer(race, network, chosen, climb.weights)
        whole = len(chosen) == len(race.prices)
        if whole and climb.temperature * race.fleet > 0.03:  # dives begin no colder
            race.offer_prices(climb.weights)
        if stage >= 3 and stage % 2 and network.arcs > most_arcs / 8:
            level = spells.around(np.maximum(climb.weights, 0), (spells.window + spells.trip, 1))
            level /= spells.end - spells.first
            if 0 < len(busy := np.flatnonzero(level > LIGHT * level.max())) < 0.85 * len(chosen):
                chosen, jobs = chosen[busy], subset(jobs, busy)
                climb.keep(busy, spells := Spells(jobs))
    return value + (0.05 if whole and network.exact else 0.5)


def _to_weigh(race: Race, turn: int, most_arcs: int) -> Ints:
    """All the jobs if they fit, or else those around the one that the search cannot place."""
    jobs = race.relaxed
    order = np.argsort(jobs.release, kind="stable")
    size = most_arcs // (2 * (len(np.unique(jobs.origin)) + 3))
    if turn % 2 and 3 * (spell := 20 * race.fleet * (1 + turn)) < len(order):
        size = min(size, spell)
    middle = int(np.searchsorted(jobs.release[order], jobs.release[race.obstacle]))
    return np.sort(order[max(min(middle - size // 2, len(order) - size), 0) :][:size])


def spacing(jobs: Jobs, fineness: float, most_arcs: int) -> int:
    """A `fineness`-th of a typical trip, or of two typical windows, as far as the cap allows."""
    exact, origins = exact_spacing(jobs), len(np.unique(jobs.origin))
    wanted = min(jobs.duration.mean(), 2 * (jobs.due - jobs.release).mean()) / fineness
    fits = spacing_for(jobs, most_arcs // (origins + 3) - len(jobs.due))
    if jobs.step == 1:  # hubs lie on the slots' grid, and many slots can share one
        runs = (
            len(np.unique(jobs.destination)) * origins * float(jobs.due.max() - jobs.release.min())
        )
        fits = min(fits, max(spacing_for(jobs, most_arcs // 6), int(2 * runs / most_arcs)))
    return max(int(max(wanted, fits) // exact), 1) * exact


def _offer(
    race: Race, network: Network, chosen: Ints, weights: Floats
) -> Generator[int, None, float]:
    """Certify the weights on the whole problem, if what they give on their network is news."""
    whole = whole_weights(weights)
    value = whole.sum() / max(longest_paths(network, whole)[1].max(), 1)
    if value > race.lower:
        padded = np.zeros(len(race.prices))
        padded[chosen] = weights
        padded = np.where(least_gaps(race.relaxed) > 0, padded, np.minimum(padded, 0))
        while padded.sum() > 0 and race.largest_weights:
            if certificate := certify(race.relaxed, padded, race.largest_weights[0]):
                race.offer_certificate(certificate)
                break
            del race.largest_weights[0]
            yield 200_000
        yield 10 * effort(network)
    return value
