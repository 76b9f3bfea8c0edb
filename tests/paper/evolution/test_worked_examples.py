"""The paper's Figs. 2-4."""

import numpy as np
import pytest
import yaml

from fsea.paper.evolution.chromosome import blank_chromosome, broken_constraints, decode, encode
from fsea.paper.evolution.individual import (
    Settings,
    blank_population,
    context_of,
    member,
    population_of,
    routes_of,
)
from fsea.paper.evolution.local_search import reduce_job_sequences
from fsea.paper.evolution.mutation import mutate
from fsea.paper.evolution.repair import repair
from study.course.notation import from_genes, genes
from study.course.tracing import snapshot
from tests.problems import ROOT, figure_1, make

PAPER = yaml.safe_load((ROOT / "instances" / "published.yaml").read_text())
JOBS = figure_1().arrays()


def repaired(pairs, seed=0):
    chromosome = from_genes(pairs, JOBS)
    repair(chromosome, JOBS, np.random.default_rng(seed))
    return genes(chromosome, JOBS)


def test_figure_2_decodes_to_the_paths_of_figure_1():
    chromosome = from_genes(PAPER["fig02"]["chromosome"], JOBS)
    individual = member(blank_population(1, 3), 0)
    decode(chromosome, JOBS, individual)
    assert broken_constraints(chromosome, JOBS) == set()
    assert routes_of(individual) == [[0, 2], [1]]


def test_encoding_starts_each_job_as_early_as_it_can():
    chromosome = blank_chromosome(3)
    encode(member(population_of([[0], [1, 2]], JOBS), 0), chromosome)
    # From job 2 a vehicle is back at 70 + 135 = 205 s, so job 3 takes its second slot, at 210.
    assert genes(chromosome, JOBS) == [["j11", "t"], ["j21", "j32"], ["j32", "t"]]


@pytest.mark.parametrize(
    "pairs, broken",
    [
        ([["j12", "j31"], ["j21", "t"], ["j31", "t"]], {2}),  # back at 195 s, for a slot at 150
        (PAPER["fig03"]["breaks_3"], {3, 4}),  # and j32 is nobody's x
        (PAPER["fig03"]["breaks_4"], {4}),
        (PAPER["fig03"]["repaired"], set()),
    ],
)
def test_constraints(pairs, broken):
    assert broken_constraints(from_genes(pairs, JOBS), JOBS) == broken


def test_figure_3a_keeps_either_claimant():
    outcomes = [repaired(PAPER["fig03"]["breaks_3"], seed) for seed in range(200)]
    # If job 2 keeps job 3, it cannot reach j31, and the second step cuts that link too.
    alone = [["j11", "t"], ["j21", "t"], ["j31", "t"]]
    assert 70 < outcomes.count(PAPER["fig03"]["repaired"]) == 200 - outcomes.count(alone) < 130


def test_figure_3b():
    assert repaired(PAPER["fig03"]["breaks_4"]) == PAPER["fig03"]["repaired"]


def test_figure_4():
    # A round trip takes 135 s. Job 4 can follow job 2 only, and job 3 can follow 1 or 2.
    rows = [(0, 1, start, start, 90) for start in (60, 0, 210, 150)]
    jobs = make(rows, [[0, 45], [45, 0]], step=60).arrays()
    population = population_of([[0], [1, 2], [3]], jobs, doomed=2)
    arguments = population, jobs, context_of(jobs, Settings()), np.random.default_rng(0)
    reduce_job_sequences(*arguments)
    assert snapshot(population).routes == [[0], [1, 2], [3]]
    for _ in range(30):  # nothing moves until the mutation picks vehicle 2
        if snapshot(population).routes[0] == [0]:
            mutate(*arguments)
    assert snapshot(population).routes == [[0, 2], [1], [3]]
    reduce_job_sequences(*arguments)
    assert snapshot(population).routes == [[0, 2], [1, 3]]
