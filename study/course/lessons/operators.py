"""Lesson 4: the operators."""

from collections.abc import Callable, Sequence
from itertools import combinations
from random import Random
from typing import Any

import numpy as np
from IPython.display import display
from matplotlib.figure import Figure

from fsea.paper import plain
from fsea.paper.evolution.run import evolve
from fsea.paper.evolution.start import STARTS
from fsea.problem.model import Problem
from fsea.report.plots.schedule import gantt
from study.course.marking import Wrong, checked_routes
from study.course.moves import Move, Routes, check_routes
from study.course.ranking import CONTROL, rank
from study.course.session import Study
from study.course.tracing import Snapshot, fork
from study.plots.graphs import move_timelines, route_panels, route_timelines
from study.plots.static import convergence
from study.setup.cases import case
from study.setup.trials import Trial, chosen


def seen(one: Any) -> Snapshot:
    """A copy of an individual, or of bare routes."""
    if isinstance(one, list):
        return Snapshot([list(route) for route in one], -1, [])
    return Snapshot(seen(one.routes).routes, one.routes.index(one.doomed), sorted(one.difficult))


def moves(jobs: plain.Jobs, states: dict[str, Any]) -> Figure:
    """Titled individuals or routes side by side. Each is checked first."""
    shots = {title: seen(state) for title, state in states.items()}
    for shot in shots.values():
        check_routes(shot.routes, jobs)
    return move_timelines(jobs, shots)


def figure_4(original: Any, mutated: Any, reduced: Any) -> Figure:
    figure = Figure(figsize=(8, 2))
    states = {"Original": seen(original), "After mutation": seen(mutated)}
    route_panels(states | {"After local search": seen(reduced.routes)}, figure.subplots(1, 3))
    return figure


def picture(ship: Problem, routes: Routes) -> Any:
    schedule = checked_routes(ship, [[job + 1 for job in route] for route in routes])
    return gantt(ship, schedule).figure


def descents(ship: Problem, runs: int, generations: int) -> Any:
    """The best fleet so far, in runs of the compiled FSEA."""
    rngs = map(np.random.default_rng, range(runs))
    return convergence([evolve(ship, rng, generations).history for rng in rngs], generations).figure


def fork_gains(study: Study, reading: str) -> Any:
    """The vehicles that learning saved, in each of the pipeline's forked runs."""
    forks = study.raw("forks", reading)
    return forks["without"] - forks["learning"]


def figure_5(study: Study, reading: str) -> Figure:
    """The first of the forks in which learning saved most, run again."""
    best = study.raw("forks", reading).to_dict("records")[fork_gains(study, reading).idxmax()]
    port = case(best["port"], study.root, containers=best["containers"], buffer=best["buffer"])
    ship = Trial(port, best["ship"], reading).problem()
    at, until = study.paper["fig05"]["generations"]
    states = fork(ship, best["run"], at, until, STARTS[chosen(reading, "start")])
    titles = [
        f"Generation {at}",
        *(f"Generation {until}, {w} learning" for w in ("without", "with")),
    ]
    pairs = zip(titles, states, strict=True)
    return route_timelines(ship, {f"{t}: {len(s.routes)} vehicles": s for t, s in pairs})


def mark_easy(routes: Any, jobs: plain.Jobs) -> None:
    check_routes(routes, jobs)
    if len(routes) != 3 or not all(routes):
        raise Wrong("That is a schedule, but three routes with jobs are wanted.")
    copy = [list(route) for route in routes]
    plain.reduce_job_sequences(one := plain.Individual(copy, copy[-1]), jobs, Random(0))
    if len(one.routes) == 3:
        raise Wrong(f"Local search leaves {one.doomed} on the last vehicle. Where could it fit?")


def mark_trades(trades: Callable[..., Any], study: Study) -> str:
    ship, count = study.ship("A", containers=40, buffer=3), 0
    jobs = plain.jobs_of(ship)
    for a, b in combinations(plain.fsea(jobs, Random(0), generations=30, size=1), 2):
        lent = list(a), list(b)
        given = trades(*lent, plain.jobs_of(ship))
        if lent != (a, b):
            raise Wrong("Leave the two routes as they are, and only list the trades.")
        if not isinstance(given, list) or not all(isinstance(each, tuple) for each in given):
            raise Wrong(f"A list of pairs (i, k) is wanted, and not {given!r:.60}.")
        wanted = [
            (i, k)
            for i in range(len(a))
            for k in range(len(b))
            if plain.on_time(_put(a, i, b[k]), jobs) and plain.on_time(_put(b, k, a[i]), jobs)
        ]
        if extra := [each for each in given if each not in wanted]:
            raise Wrong(f"With {a} and {b}, the trade {extra[0]} does not leave both on time.")
        if missed := [each for each in wanted if each not in given]:
            raise Wrong(f"With {a} and {b}, you miss the trade {missed[0]}.")
        count += len(wanted)
    return f"You found all {count} trades in a schedule of {len(ship)} jobs."


def mark_operator(operator: Move) -> None:
    display(ranking := rank(operator))
    if not (ranking.beats("FSEA") and ranking.beats(CONTROL)):
        raise Wrong(
            "Every schedule was valid. To pass, the whole interval must lie below FSEA's fleet, "
            "and below that with a second mutation."
        )


def _put(route: Sequence[int], position: int, job: int) -> list[int]:
    return [*route[:position], job, *route[position + 1 :]]
