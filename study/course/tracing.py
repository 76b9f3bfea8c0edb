"""Looking inside a run: individuals in plain lists, and the same run with and without learning."""

from typing import NamedTuple

import numpy as np

from fsea.paper.evolution.individual import DOOMED, FLEET, REMEMBERED, Population, member, routes_of
from fsea.paper.evolution.learning import adaptive_learning
from fsea.paper.evolution.local_search import reduce_job_sequences
from fsea.paper.evolution.mutation import mutate
from fsea.paper.evolution.run import Operator, Run, evolve
from fsea.paper.evolution.start import Start, random_genes
from fsea.problem.model import Problem


class Snapshot(NamedTuple):
    routes: list[list[int]]
    doomed: int  # s_delete
    difficult: list[int]


def snapshot(population: Population) -> Snapshot:
    """The first of the individuals with the fewest vehicles."""
    members = (member(population, index) for index in range(len(population)))
    best = min(members, key=lambda individual: individual.state[FLEET])
    difficult = best.difficult[: best.state[REMEMBERED]]
    return Snapshot(routes_of(best), int(best.state[DOOMED]), difficult.tolist())


def fork(
    problem: Problem, seed: int, at: int, until: int, start: Start = random_genes
) -> tuple[Snapshot, Snapshot, Snapshot]:
    """Fig. 5: a run without learning at generation `at`, and at `until` without and with it."""

    def branch(more: list[Operator]) -> tuple[Snapshot, Snapshot]:
        operators: list[Operator] = [mutate, reduce_job_sequences]
        seen = []

        def watch(run: Run) -> None:
            if run.generation == at:
                seen.append(snapshot(run.population))
                operators.extend(more)

        rng = np.random.default_rng(seed)
        run = evolve(problem, rng, until, start=start, operators=operators, watch=watch)
        return seen[0], snapshot(run.population)

    return *branch([]), branch([adaptive_learning])[1]
