"""Weights for a certificate, without an LP solver.

The best weights are the dual of the network's LP relaxation: they maximise sum(w) / F(w), where F
is the longest path. That has the same maximisers, up to scale, as sum(w) - c/2 F(w)^2. With F
smoothed at a temperature, L-BFGS can climb it, and the temperature is lowered by stages.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from fsea.auto.bound.network import Network, soft_longest_path
from fsea.problem.model import Floats


def improve_weights(
    network: Network,
    weights: Floats,
    fleet: int,
    temperature: float,
    iterations: int,
    should_stop: Callable[[], bool] = lambda: False,
) -> Floats:
    """`fleet` is a rough fleet size. It only sets c, so that the weights average about 1."""
    stiffness = fleet**2 / len(weights)

    def loss(weights: Floats) -> tuple[float, Floats]:
        longest, taken = soft_longest_path(network, weights, temperature)
        carried = np.bincount(network.job, taken, len(weights))
        return stiffness / 2 * longest**2 - weights.sum(), stiffness * longest * carried - 1

    def watch(_: Floats) -> None:
        if should_stop():
            raise StopIteration

    options = {"maxiter": iterations, "ftol": 0, "gtol": 1e-3}
    return minimize(loss, weights, jac=True, method="L-BFGS-B", callback=watch, options=options).x


def effort(network: Network, iterations: int) -> int:
    """What `improve_weights` costs, in iterations of the search, which take about as long."""
    return iterations * (20 + (network.land.size + 3 * len(network.job)) // 1200)
