"""All that the notebooks of commit 6f5f79f imported, and a student's operators. Never edit it."""

import numpy as np

from fsea.evolution import insertion
from fsea.evolution.ablation import VARIANTS
from fsea.evolution.chromosome import SINK, blank_chromosome, broken_constraints, decode
from fsea.evolution.individual import Settings
from fsea.evolution.individual import context_of, population_of
from fsea.evolution.individual import blank_population, member, routes_of
from fsea.evolution.learning import adaptive_learning
from fsea.evolution.local_search import reduce_job_sequences
from fsea.evolution.mutation import mutate
from fsea.evolution.notation import from_genes
from fsea.evolution.notation import genes
from fsea.evolution.repair import randomise, repair
from fsea.evolution.run import evolve
from fsea.evolution.selection import select
from fsea.evolution.tracing import fork, snapshot
from fsea.exact.capacity import certify
from fsea.exact.graph import build_graph, count_arcs, slots
from fsea.exact.ip import build_model
from fsea.exact.network import build_network
from fsea.exact.weights import improve_weights
from fsea.experiments import breakdown_tables as tables
from fsea.experiments import comparison
from fsea.experiments import simulation_tables as tables
from fsea.experiments import uncertain_claims as claims
from fsea.experiments.cases import case
from fsea.experiments.comparison import ablation_table, against_fsea, pooled
from fsea.experiments.inputs import cycle_shares, distances
from fsea.experiments.scenarios import uncertain_case
from fsea.experiments.simulation import service_scenario
from fsea.experiments.study import Study
from fsea.io.examples import write_example
from fsea.planning.bottleneck import bottleneck
from fsea.plots.animation import discharge_gif
from fsea.plots.fleets import against_fleet
from fsea.plots.graphs import chromosome_strip, slot_graph
from fsea.plots.graphs import paths_of
from fsea.plots.graphs import route_panels
from fsea.plots.planning import buffer_occupancy, fleet_against, proof_weights
from fsea.plots.proofs import excess_against_buffer, proved_curves, time_against_size
from fsea.plots.schedule import gantt
from fsea.plots.static import arc_growth
from fsea.plots.static import buffer_curves
from fsea.plots.static import convergence
from fsea.plots.static import sensitivity, variant_bars
from fsea.plots.static import times_against_arcs
from fsea.plots.theme import COLOURS
from fsea.plots.theme import axes
from fsea.plots.theme import figure_bytes
from fsea.plots.uncertainty import discharge_figure, service_figure
from fsea.plots.uncertainty import interval_figure, repaired_schedule
from fsea.problem.certificate import Certificate, certificate_faults
from fsea.problem.checker import schedule_faults
from fsea.problem.schedule import Schedule
from fsea.uncertainty.confidence import half_width
from fsea.uncertainty.mc_fsea import fresh_draws, mc1_fsea
from fsea.uncertainty.monte_carlo import plan_of
from fsea.uncertainty.options import Breakdowns
from fsea.uncertainty.service import simulate
from fsea.uncertainty.simulated import Simulated


def eager(population, jobs, context, rng):
    for operator in mutate, *[reduce_job_sequences] * 3, adaptive_learning:
        operator(population, jobs, context, rng)


def look(population, jobs, context, rng):
    routes = routes_of(member(population, 0))
    assert sorted(job for route in routes for job in route) == list(range(len(jobs.release)))


problem = case("A", containers=100, buffer=10).terminal.instance()
run = evolve(problem, np.random.default_rng(0), 10, settings=Settings(), operators=[eager, look])
assert run.fitness <= 30 and not schedule_faults(problem, run.schedule.pickups(problem))
assert len(snapshot(run.best).routes) == run.fitness
