"""From the relaxation to a schedule: fix the start times that the soft flow is surest of, let the
weights adjust, and repeat while cooling. Once every start is fixed, a matching gives the routes.

This finds the schedules that have almost no time to spare anywhere, which local search misses.
"""

from collections.abc import Callable, Generator

import numpy as np

from fsea.exact.network import Network, restrict, soft_longest_path
from fsea.exact.weights import effort, improve_weights
from fsea.problem.instance import Floats

P = dict(T=.025, rho=.7, its=20, noise=.02, cut=1e-6, sure=.98)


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
    jobs, iterations = len(weights), 5 * P["its"]
    warmth = P["T"] * rng.uniform(0.6, 1.2)
    while len(network.job) > jobs:
        slots = np.bincount(network.job)
        undecided = np.flatnonzero(slots > 1)
        temperature = warmth * (1 - P["rho"] + P["rho"] * len(undecided) / jobs)
        weights, _ = improve_weights(network, weights, fleet, temperature, iterations, should_stop)
        yield effort(network, iterations)
        iterations = P["its"]

        flow = soft_longest_path(network, weights, temperature)[1]
        share = flow / np.maximum(np.bincount(network.job, flow), 1e-30)[network.job]
        score = share * np.exp(rng.normal(0, P["noise"], len(share)))
        best = np.zeros(jobs)
        np.maximum.at(best, network.job, score)
        favourite = np.empty(jobs, np.int64)
        tops = np.flatnonzero(score == best[network.job])
        favourite[network.job[tops]] = tops
        fixed = share[favourite] > P["sure"]
        unsure = undecided[~fixed[undecided]]
        fixed[unsure[np.argsort(-best[unsure])[: max(1, int(pace * len(undecided)))]]] = True
        keep = ~fixed[network.job] & (share > P["cut"])
        keep[favourite] = True
        network = restrict(network, keep)
    return network
