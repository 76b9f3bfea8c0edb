"""Lesson 3: the chromosome and its repair."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fsea.paper import plain
from fsea.paper.plain import Gene, Jobs
from study.course.lessons.lists import three_jobs
from study.course.marking import Wrong
from study.course.session import Study
from study.plots.graphs import chromosome_strip, slot_graph
from study.plots.static import fleet_histogram

Genes = Sequence[Gene]


def named(genes: Genes, jobs: Jobs) -> list[list[str]]:
    """In the paper's notation, which counts jobs and slots from 1."""

    def name(job: int, time: int) -> str:
        return f"j{job + 1}{jobs.slots[job].index(time) + 1}"

    return [[name(job, x), name(*y) if y else "t"] for job, (x, y) in enumerate(genes)]


def figure_2(genes: Genes, jobs: Jobs) -> Figure:
    figure = Figure(figsize=(8, 2.2))
    top, bottom = figure.subplots(2)
    general = [[f"x{i}", f"y{i}"] for i in "123"]
    chromosome_strip(general, top, paths=False).set_title("(a) In general")
    chromosome_strip(named(genes, jobs), bottom).set_title("(b) The solution of Fig. 1")
    return figure


def paths(study: Study, jobs: Jobs, panels: dict[str, Genes]) -> Figure:
    """Titled chromosomes of the three jobs, each as paths through their graph."""
    three = three_jobs(study.root)
    figure = Figure(figsize=(max(3.2 * len(panels), 6), 2.8))
    for (title, genes), ax in zip(
        panels.items(), figure.subplots(1, len(panels), squeeze=False)[0], strict=True
    ):
        slot_graph(three, named(genes, jobs), ax, arcs=len(panels) == 1).set_title(title)
    return figure


def histogram(fleets: Sequence[int], evolved: int) -> Any:
    return fleet_histogram(fleets, evolved).figure


def check_genes(genes: Any, jobs: Jobs) -> None:
    """Constraints (2)-(4), in words for a student."""

    def is_pair(value: Any) -> bool:
        return isinstance(value, tuple | list) and len(value) == 2

    def is_whole(*values: Any) -> bool:
        return all(isinstance(value, int | np.integer) for value in values)

    count, leaders = len(jobs.slots), dict[int, int]()
    if not isinstance(genes, list) or len(genes) != count or not all(map(is_pair, genes)):
        raise Wrong(f"A list of {count} genes (x, y) is wanted, and not {genes!r:.60}.")
    for job, (x, y) in enumerate(genes):
        if not is_whole(x) or int(x) not in jobs.slots[job]:
            raise Wrong(f"Constraint (2): {x!r} is not a slot of job {job}.")
        if y is None:
            continue
        if not (is_pair(y) and is_whole(*y) and y[0] in range(count)):
            raise Wrong(f"A y is (next job, its start) or None, and not {y!r:.60}.")
        if int(y[1]) not in plain.reachable(job, x, y[0], jobs):
            raise Wrong(f"Constraint (2): from job {job} at {x}, no vehicle can reach {y}.")
        if leaders.setdefault(y[0], job) != job:
            raise Wrong(f"Constraint (3): jobs {leaders[y[0]]} and {job} both lead to job {y[0]}.")
        if y[1] != genes[y[0]][0]:
            raise Wrong(f"Constraint (4): job {job} leads to {y}, but that is not that job's x.")


def mark_by_hand(genes: Any, jobs: Jobs) -> None:
    check_genes(genes, jobs)
    if (routes := plain.decode(genes)) != [[0], [1, 2]]:
        raise Wrong(f"That is a schedule, but its routes are {routes}.")


def mark_encode(encode: Callable[..., Any], study: Study) -> None:
    for port, buffer in ("A", 0), ("A", 4), ("B", 10):
        ship = study.ship(port, containers=40, buffer=buffer)
        routes = plain.fsea(plain.jobs_of(ship), Random(0), generations=20, size=1)
        genes = encode([list(route) for route in routes], plain.jobs_of(ship))
        check_genes(genes, plain.jobs_of(ship))
        if lost := [route for route in routes if route not in plain.decode(genes)]:
            raise Wrong(f"The genes are valid, but decoding does not give back {lost[0]}.")


def mark_link(link: Callable[..., Any], study: Study) -> str:
    ship, rng = study.ship("A", containers=100), Random(0)
    jobs, fleets, by_repair = plain.jobs_of(ship), [], []
    for _ in range(10):
        drawn = [plain.random_gene(job, jobs, rng) for job in range(len(ship))]
        starts = [x for x, _ in drawn]
        genes = link(list(starts), plain.jobs_of(ship), rng)
        check_genes(genes, jobs)
        if [x for x, _ in genes] != starts:
            raise Wrong("Keep the starts that you were given, and choose only the y values.")
        routes = plain.decode(genes)
        for last, first in ((one[-1], other[0]) for one in routes for other in routes):
            if starts[first] in plain.reachable(last, starts[last], first, jobs):
                raise Wrong(f"Job {last} goes to the sink, though job {first} could follow it.")
        fleets.append(len(routes))
        by_repair.append(len(plain.decode(plain.repair(drawn, jobs, rng))))
    return (
        f"From the same starts you need {np.mean(fleets):.1f} vehicles on average, and random "
        f"genes with repair need {np.mean(by_repair):.1f}."
    )
