import numpy as np
import pytest

import fsea
from fsea.paper.evolution.chromosome import SINK, blank_chromosome, broken_constraints
from fsea.paper.evolution.start import constructive_genes
from tests.problems import awkward, make, port


def constructed(problem, seed):
    chromosome = blank_chromosome(len(problem))
    constructive_genes(chromosome, problem.arrays(), np.random.default_rng(seed))
    return chromosome


def test_a_constructive_chromosome_needs_no_repair():
    for seed in range(100):
        problem = awkward(seed, step=7.5)
        assert not broken_constraints(constructed(problem, seed), problem.arrays())


def test_a_job_draws_evenly_among_its_unclaimed_followers_and_ends_a_route_only_without_one():
    # Three jobs at once, and one before that can reach each of them.
    problem = make([(0, 0, t, t, 10) for t in (0, 50, 50, 50)], [[0]], step=60)
    followers = np.array([constructed(problem, seed).y_job for seed in range(600)])
    assert (followers[:, 1:] == SINK).all()
    assert np.bincount(followers[:, 0]) == pytest.approx([0, 200, 200, 200], abs=46)  # four sd


def test_solve_takes_a_start_for_fsea_alone():
    problem = port("A")
    default, random, constructive = (
        fsea.solve(problem, "fsea", iterations=0, start=start).fleet_size
        for start in (None, "random", "constructive")
    )
    assert default == random > 2 * constructive
    for method, start in ("auto", "random"), ("ip", "constructive"), ("fsea", "greedy"):
        with pytest.raises(fsea.InputError, match="start"):
            fsea.solve(problem, method, start=start)
