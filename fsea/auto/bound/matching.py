"""Fixed start times. Every job that can be given a successor saves a vehicle, so the fewest
routes come from a maximum bipartite matching. It is found as a flow along the timelines."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from fsea.auto.bound.network import Network
from fsea.problem.model import Floats


def match(network: Network) -> tuple[list[list[int]], Floats]:
    """The fewest routes through a network that has one slot per job, and weights that prove it."""
    count, origins = network.land.shape
    slots = np.arange(count)
    # Nodes: the slots, the end of the day, a node for having carried each slot, source and sink.
    carried, source, sink = slots + count + 1, 2 * count + 1, 2 * count + 2
    tails = [np.full(count, source), slots, slots, np.repeat(carried, origins)]
    heads = [carried, np.full(count, sink), network.wait, network.land.ravel()]
    tail, head = np.concatenate(tails).astype(np.int32), np.concatenate(heads).astype(np.int32)
    room = np.where(np.arange(len(tail)) < 2 * count, 1, count).astype(np.int32)
    useful = head != count
    graph = csr_array((room[useful], (tail[useful], head[useful])), shape=(sink + 1, sink + 1))
    flow = maximum_flow(graph, source, sink).flow

    used = (flow > 0).tocoo()
    landing = np.full(sink + 1, count)
    landing[used.row] = used.col
    routes: list[list[int]] = []
    queues: dict[int, list[list[int]]] = {}  # the vehicles that wait at a slot
    for slot, (job, wait) in enumerate(
        zip(network.job.tolist(), network.wait.tolist(), strict=True)
    ):
        queue = queues.pop(slot, [])
        if not queue:
            routes.append([])
        route = queue.pop() if queue else routes[-1]
        route.append(job)
        queue += queues.get(wait, [])
        queues[wait] = queue
        queues.setdefault(int(landing[carried[slot]]), []).append(route)

    # König's theorem: the minimum cut touches every pair of jobs that can follow each other.
    # A job weighs 1, less 1 for each of its two ends in the cut, so no route weighs more than 1.
    reached = np.zeros(sink + 1)
    reached[breadth_first_order((graph - flow) > 0, source, return_predecessors=False)] = 1
    return routes, np.bincount(network.job, reached[carried] - reached[slots]).astype(float)
