"""From the relaxation to a schedule: fix the start times that the soft flow is surest of, let the
weights adjust, and repeat while cooling. Once every start is fixed, a matching gives the routes.

This finds the schedules that have almost no time to spare anywhere, which local search misses.
"""

from collections.abc import Callable, Generator

import numpy as np

from fsea.auto.bound.network import Network, restrict, soft_longest_path
from fsea.auto.bound.weights import effort, improve_weights
from fsea.problem.model import Floats

TEMPERATURES = 0.0075, 0.025  # with no job undecided, and with all
ITERATIONS = 20  # of L-BFGS in a round
NOISE = 0.02  # breaks ties between slots, so that no two dives are alike
CERTAIN, NEGLIGIBLE = 0.98, 1e-6  # shares of a job's flow at which a slot is fixed, or dropped


def dive(
    network: Network,
    weights: Floats,
    fleet: int,
    pace: float,
    rng: np.random.Generator,
    should_stop: Callable[[], bool],
) -> Generator[int, None, Network]:
    """Yields its effort as it goes, and returns the network with one slot per job.

    `pace` is the share of the undecided jobs that are fixed in one round.
    """
    jobs, iterations = len(weights), 5 * ITERATIONS
    warmth = rng.uniform(0.6, 1.2)
    while len(network.job) > jobs:
        slots = np.bincount(network.job)
        undecided = np.flatnonzero(slots > 1)
        temperature = warmth * np.interp(len(undecided), (0, jobs), TEMPERATURES)
        weights = improve_weights(network, weights, fleet, temperature, iterations, should_stop)
        yield effort(network, iterations)
        iterations = ITERATIONS

        flow = soft_longest_path(network, weights, temperature)[1]
        share = flow / np.maximum(np.bincount(network.job, flow), 1e-30)[network.job]
        score = share * np.exp(rng.normal(0, NOISE, len(share)))
        best = np.zeros(jobs)
        np.maximum.at(best, network.job, score)
        favourite = np.empty(jobs, np.int64)
        tops = np.flatnonzero(score == best[network.job])
        favourite[network.job[tops]] = tops
        fixed = share[favourite] > CERTAIN
        unsure = undecided[~fixed[undecided]]
        fixed[unsure[np.argsort(-best[unsure])[: max(1, int(pace * len(undecided)))]]] = True
        keep = ~fixed[network.job] & (share > NEGLIGIBLE)
        keep[favourite] = True
        network = restrict(network, keep)
    return network
