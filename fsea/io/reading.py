"""What `Problem.from_files`, `from_frames` and `from_terminal` do."""

import math
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fsea.errors import InputError
from fsea.io.amounts import Exact
from fsea.io.job_list import JobList
from fsea.io.options import Options
from fsea.io.table import Notes, Table, file_tables, frame_table
from fsea.io.travel import Travel
from fsea.problem.clock import SECOND
from fsea.problem.limits import MAX_TIME
from fsea.problem.model import Problem, missing_trip
from fsea.problem.ticks import in_ticks
from fsea.problem.wording import quoted, suggestion

if TYPE_CHECKING:
    import pandas as pd


def from_files(jobs: str | Path, travel: str | Path | None, **options: Any) -> Problem:
    chosen, notes = Options.checked(options), Notes()
    for path in jobs, "" if travel is None else travel:
        if not isinstance(path, str | PathLike):
            raise InputError(f"from_files takes paths, not a {type(path).__name__}")
    if Path(jobs).suffix.lower() in (".yaml", ".yml"):
        given = {k: v for k, v in ({"travel": travel} | options).items() if v is not None}
        for name in sorted(given.keys() - {"buffer", "step", "encoding"}):
            flag = name.replace("_", "-")
            raise InputError(f"{jobs} is a terminal file, to which --{flag} does not apply")
        return from_terminal(jobs, **given)

    def travel_tables(taken: Table) -> list[Table]:
        if travel is not None and not (taken.sheet and Path(travel) == Path(jobs)):
            return file_tables(travel, chosen.encoding, notes)
        if not taken.sheet or len(tables) == 1:
            raise InputError(f"{jobs} needs travel times: give them with --travel")
        return [table for table in tables if table is not taken]

    try:
        tables = file_tables(jobs, chosen.encoding, notes)
        return _read(Path(jobs).stem, tables, travel_tables, chosen, notes)
    except MemoryError:
        raise InputError(f"there is not enough memory to read {jobs}") from None


def from_frames(jobs: "pd.DataFrame", travel: "pd.DataFrame", **options: Any) -> Problem:
    tables, trips = [frame_table(jobs, "jobs")], [frame_table(travel, "travel")]
    return _read("jobs", tables, lambda _: trips, Options.checked(options), Notes())


def from_terminal(path: str | Path, **changes: Any) -> Problem:
    from fsea.io.terminal_file import read_terminal

    changes = {name: value for name, value in changes.items() if value is not None}
    terminal = read_terminal(path, changes.pop("encoding", None))
    terminal = terminal.changed(**changes) if changes else terminal
    notes = (
        f"Crane cycles and blocks are one random draw, from seed {terminal.seed}.",
        f"Each crane has a buffer of {terminal.buffer}.",
    )
    return replace(
        terminal.instance(),
        assumptions=notes,
        open_buffer="buffer" not in changes,
        open_step="step" not in changes,
    )


def _read(
    name: str,
    tables: list[Table],
    travel_tables: Callable[[Table], list[Table]],
    options: Options,
    notes: Notes,
) -> Problem:
    jobs = JobList(tables, options, notes)
    trips = travel_tables(jobs.table)
    origin, destination = np.array([jobs.origin, jobs.destination], dtype=np.int64)
    duration: list[Exact] = []
    empty = np.zeros((0, 0))
    if jobs.places:
        travel = Travel(trips, jobs.places, options, notes)
        numbers = _place_numbers(jobs, travel)
        duration, empty = _durations(jobs, travel, numbers, notes), travel.empty(numbers)

    last = jobs.due
    if options.deadline is not None:
        notes.add(f"A job is due its duration before {quoted(options.deadline)}.")
        last = [deadline - time for deadline, time in zip(jobs.due, duration, strict=True)]
        for job in (job for job, due in enumerate(last) if due < jobs.release[job]):
            takes = f"{float(duration[job]) / SECOND:g} s"
            raise jobs.fault(job, "due", f"is too soon after release for a job of {takes}")
    buffer = None
    if "due" in jobs.column:
        if options.buffer is not None:
            notes.add("The list has its own due times: --buffer leaves them.", guess=True)
    elif options.buffer is None:
        notes.add("There are no due times and no --buffer, so each job starts at its release.")
    else:
        buffer = int(options.buffer)
        notes.add(f"Due times follow from a buffer of {buffer} at each origin.")

    times = jobs.release, last if "due" in jobs.column else jobs.release, duration
    release, due, takes = np.array(times, dtype=float)
    problem = in_ticks(
        *(tuple(jobs.jobs), tuple(jobs.places), origin, destination, release, due, takes, empty),
        name=name,
        clock=jobs.clock,
        assumptions=tuple(notes),
        open_buffer="due" not in jobs.column and buffer is None,
        open_step=options.step is None,
    ).with_step(options.step or 0)
    if buffer is not None:
        problem = problem.with_buffer(buffer)
        if problem.due.max(initial=0) > 2 * MAX_TIME:
            raise InputError(f"a buffer of {buffer} puts due times centuries away")
    if pair := missing_trip(problem):
        before, after = pair
        a, b = problem.places[destination[before]], problem.places[origin[after]]
        raise InputError(
            f"{travel.table.name} has no trip from {quoted(a)} to {quoted(b)}, which row "
            f"{jobs.rows[after]} of {jobs.table.name} needs to follow row {jobs.rows[before]}"
            + _way_back(travel, a, b)
        )
    return problem


def _place_numbers(jobs: JobList, travel: Travel) -> list[int]:
    """Where each place of the jobs is in the travel table."""
    names = list(jobs.places)
    for job, ends in enumerate(zip(jobs.origin, jobs.destination, strict=True)):
        for role, end in zip(("origin", "destination"), ends, strict=True):
            if names[end] not in travel.places:
                hint = suggestion(names[end], travel.places)
                raise jobs.fault(
                    job, role, f"is an unknown place: not in {travel.table.name}{hint}"
                )
    return [travel.places[name] for name in names]


def _durations(jobs: JobList, travel: Travel, numbers: list[int], notes: Notes) -> list[Exact]:
    if "duration" in jobs.column:
        trips = jobs.spans("duration")
        if jobs.options.loaded_speed is not None:
            notes.add("The list has its own durations: --loaded-speed leaves them.", guess=True)
    else:
        notes.add("There are no durations, so each job takes its travel time.")
        trips, names = [], list(jobs.places)
        for job, (a, b) in enumerate(zip(jobs.origin, jobs.destination, strict=True)):
            if (trip := travel.loaded(numbers[a], numbers[b])) is None:
                raise jobs.table.fault(
                    jobs.rows[job],
                    f"no duration, and {travel.table.name} has no trip from {quoted(names[a])} "
                    f"to {quoted(names[b])}{_way_back(travel, names[a], names[b])}",
                )
            trips.append(trip)
    for role in "load", "unload":
        if role in jobs.column:
            title = jobs.titles[jobs.column[role]]
            notes.add(f"The time to {role}, under {quoted(title)}, is added to each duration.")
        elif time := jobs.handling.get(role):
            notes.add(f"{float(time) / SECOND:g} s to {role} is added to each duration.")
    return list(map(sum, zip(trips, jobs.spans("load"), jobs.spans("unload"), strict=True)))


def _way_back(travel: Travel, a: str, b: str) -> str:
    given = not math.isnan(travel.values[travel.places[b], travel.places[a]])
    return "; --symmetric would take the way back" * given
