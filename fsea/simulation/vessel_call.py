"""One vessel call, or one pass through a job list, as the simulation sees it. Times are ticks."""

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from fsea.problem.model import Problem
from fsea.problem.schedule import Schedule


class Crane(NamedTuple):
    """A quay crane, or the machine at an origin of a job list, with its jobs in order."""

    place: int
    loads: bool
    jobs: list[int]
    handovers: list[int]  # when it would set down (or, loading, take) each, if it never waited
    forecast: list[int]  # the same moments as a dispatcher expects them
    tail: int = 0  # from its last handover to the end of its work


class Call(NamedTuple):
    problem: Problem
    cranes: list[Crane]
    buffer: int
    service: list[int]  # for each place, the time that its stack crane takes
    begin: int  # when work begins, and vehicles begin to wear
    zero: int  # the moment from which the discharge time counts


def rebuffered(problem: Problem, buffer: int) -> Problem:
    """The problem with another buffer. Due times that came from the old one follow the new."""
    old = problem.buffer
    if old is not None and np.array_equal(problem.due, problem.with_buffer(old).due):
        return problem.with_buffer(buffer)
    return replace(problem, buffer=buffer)


def vessel_call(problem: Problem, draw: int | None = None, plan: Schedule | None = None) -> Call:
    """The problem as it stands, or with another draw of its terminal's cycle times.

    Jobs that an origin releases together come in the order of the list, or of the `plan` if any.
    """
    buffer = len(problem) if problem.buffer is None else problem.buffer
    terminal = problem.terminal
    if terminal:
        if draw is not None:
            problem = terminal.instance(draw)
        cranes = _quay_cranes(problem, draw or 0)
        service = [0] * len(terminal.cranes)
        service += [int(block.service_time * problem.clock.second) for block in terminal.blocks]
        begin = int(min(crane.start for crane in terminal.cranes) * problem.clock.second)
    else:
        ties = (np.argsort(list(chain(*plan.routes))), plan.start) if plan else ()
        order = np.lexsort((*ties, problem.release, problem.origin))
        cranes = []
        for jobs in np.split(order, np.flatnonzero(np.diff(problem.origin[order])) + 1):
            if len(jobs):
                place, releases = int(problem.origin[jobs[0]]), problem.release[jobs].tolist()
                cranes.append(Crane(place, False, jobs.tolist(), releases, releases))
        service = [0] * len(problem.places)
        begin = min(problem.release.tolist(), default=0)
    zero = min(begin, 0) if problem.clock.form == "number" else begin
    return Call(problem, cranes, buffer, service, begin, zero)


def _quay_cranes(problem: Problem, draw: int) -> list[Crane]:
    terminal = problem.terminal
    moves, bands = terminal.moves(draw), terminal.cycle_times
    middles = [(band.low + band.high) / 2 * problem.clock.second for band in bands]
    mean_cycle = round(np.average(middles, weights=[band.percent for band in bands]))
    cranes = []
    for place, crane in enumerate(terminal.cranes):
        jobs, loads = np.flatnonzero(moves.crane == place), crane.operation == "load"
        if len(jobs):
            handovers = (problem.due + problem.duration if loads else problem.release)[jobs]
            first = handovers[0] if loads else int(crane.start * problem.clock.second) + mean_cycle
            forecast = first + mean_cycle * np.arange(len(jobs))
            tail = int(moves.cycle[jobs[-1]]) * problem.clock.scale if loads else 0
            lists = jobs.tolist(), handovers.tolist(), forecast.tolist()
            cranes.append(Crane(place, loads, *lists, tail))
    return cranes
