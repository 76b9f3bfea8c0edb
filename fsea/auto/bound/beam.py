"""A beam search along a single timeline, for the tightest problems with one origin.

A state is where each vehicle will next be, and which open jobs are carried. Its promise is the
weight that it has collected plus the most that its vehicles can still collect. A state that
promises less than the total weight cannot carry every job.
"""

from collections.abc import Generator

import numpy as np

from fsea.auto.bound.network import Network, longest_paths, restrict, whole_weights
from fsea.problem.model import Floats

BITS = 62  # the jobs that can be open at once


def beam_search(
    network: Network, weights: Floats, fleet: int, width: int, rng: np.random.Generator
) -> Generator[int, None, Network | None]:
    """Yields its effort as it goes, and returns the network with one slot per job if it can."""
    whole = whole_weights(weights)
    ahead = longest_paths(network, whole)[1]
    last_slot = dict(zip(network.job.tolist(), range(len(network.job)), strict=True))
    salt = rng.integers(2**62, size=len(ahead))
    spare, bits = [1 << bit for bit in range(BITS)], {}
    at, carried = np.zeros((1, fleet), np.int64), np.zeros(1, np.int64)
    missing, history = whole.sum(keepdims=True), []

    for slot, job in enumerate(network.job.tolist()):
        if job not in bits:
            if not spare:
                return None
            bits[job] = spare.pop()
        # Each state has a child in which every vehicle waits, and perhaps one that takes the slot.
        count = len(at)
        takers = np.flatnonzero((at[:, 0] == slot) & (carried & bits[job] == 0))
        parent = np.concatenate([np.arange(count), takers])
        at, carried, missing = np.maximum(at, slot + 1)[parent], carried[parent], missing[parent]
        at[count:, 0] = network.land[network.hub[slot], 0]
        at[count:].sort(axis=1)
        carried[count:] |= bits[job]
        missing[count:] -= whole[job]

        promise = ahead[at].sum(axis=1) - missing
        if slot == last_slot[job]:
            promise[carried & bits[job] == 0] = -1
            carried &= ~bits[job]
            spare.append(bits[job])
        kept = np.flatnonzero(promise >= 0)
        kept = kept[np.unique((salt[at].sum(axis=1) ^ carried)[kept], return_index=True)[1]]
        if len(kept) > width:
            kept = kept[np.argpartition(-promise[kept], width)[:width]]
        if not len(kept):
            return None
        at, carried, missing = at[kept], carried[kept], missing[kept]
        history.append((parent[kept].astype(np.int32), kept >= count))
        yield 5 + len(parent) // 50

    taken, state = np.zeros(len(history), bool), 0
    for slot, (parent, took) in reversed(list(enumerate(history))):
        taken[slot], state = took[state], parent[state]
    return restrict(network, taken)
