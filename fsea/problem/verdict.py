"""The verdict on all that a solution claims: its schedule, its certificate and its bounds."""

import json
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from fsea.errors import InputError
from fsea.problem.certificate import Certificate, TooMuchWork, certificate_faults
from fsea.problem.checker import schedule_faults
from fsea.problem.clock import SECOND
from fsea.problem.limits import MAX_JOBS
from fsea.problem.model import PAPER_STEP, Problem, missing_trip
from fsea.problem.record import FORMAT_VERSION, Record
from fsea.problem.solution import Printable
from fsea.problem.ticks import in_milliseconds

MAX_MATCHED = 5_000  # jobs; matching them again takes memory for each pair


@dataclass(frozen=True, repr=False)
class Verdict(Printable):
    """What `check` found. It is true if there are no faults."""

    faults: tuple[str, ...]
    fleet_size: int  # the vehicles in the schedule
    verified_bound: int | None  # what was proved again here, which may be less than was claimed
    step: float
    buffer: int | None
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.faults

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        lists = {"faults": list(self.faults), "notes": list(self.notes)}
        return {"format_version": FORMAT_VERSION, "ok": self.ok} | asdict(self) | lists

    def __str__(self) -> str:
        if self.faults:
            more = [f"and {len(self.faults) - 10} more"] if self.faults[10:] else []
            lines = ["The check FAILED:", *(f"- {fault}" for fault in (*self.faults[:10], *more))]
        else:
            fleet = f"{self.fleet_size} vehicle{'s' * (self.fleet_size != 1)}"
            lines = [f"The schedule is valid: every job is carried on time by {fleet}."]
            if self.verified_bound == self.fleet_size:
                lines.append("The proof is valid: no smaller fleet can do it.")
            elif self.verified_bound is not None:
                lines.append(f"The lower bound of {self.verified_bound} is verified.")
        return "\n".join([*lines, *self.notes])


def verify(problem: Problem, saved: Record) -> Verdict:
    if (version := saved.need("format_version", int)) != FORMAT_VERSION:
        cause = "needs a newer fsea" if version > FORMAT_VERSION else "does not exist"
        raise InputError(f"{saved.name}: format_version {version} {cause}; this one reads 1")
    faults: list[str] = []
    problem, notes = as_solved(problem, saved, faults)

    found, fleet = _schedule_faults(problem, saved)
    finer = problem.clock.scale > 1  # than the first release, whose files must still pass
    if found and finer and not _schedule_faults(in_milliseconds(problem), saved)[0]:
        notes.append("Its starts keep to windows that are rounded to whole milliseconds.")
    else:
        faults += found
    if (claimed := saved.need("fleet_size", int)) != fleet:
        faults.append(f"fleet_size is {claimed}, but the schedule uses {fleet}")

    bound, proof = saved.get("lower_bound", int), saved.get("proof", str)
    unchecked = "is from branch and bound" if proof == "branch and bound" else ""
    gave_up = False
    try:
        certified = _certified(problem, saved, faults)
    except TooMuchWork as limit:
        certified, unchecked, gave_up = None, "rests on it", True
        notes.append(f"The certificate is not verified: {limit}.")
    verified = max(certified or 0, min(len(problem), 1))  # any job needs a vehicle
    fixed = (problem.last_start == problem.release).all()
    if proof == "matching" and (bound or 0) > verified and fixed:
        if len(problem) > MAX_MATCHED:
            unchecked = "is from matching"
        else:
            verified = max(verified, _matching_bound(problem.relaxed()))
    if bound is None:
        notes.append("No lower bound is claimed, so a smaller fleet may exist.")
    elif bound > fleet:
        faults.append(f"lower_bound is {bound}, above the fleet of {fleet}")
    elif bound < (certified or 0):
        faults.append(f"lower_bound is {bound}, but the certificate gives {certified}")
    elif bound > verified and unchecked:
        notes.append(f"The lower bound of {bound} {unchecked}: NOT verified here.")
    elif bound > verified:
        faults.append(f"lower_bound is {bound}, but no valid certificate proves over {verified}")
    if (optimal := saved.get("optimal", bool)) not in (None, bound == fleet):
        faults.append(f"optimal is {json.dumps(optimal)}, with {fleet} vehicles and bound {bound}")
    if (gap := saved.get("gap", int)) is not None and (bound is None or gap != fleet - bound):
        faults.append(f"gap is {gap}, with {fleet} vehicles and bound {bound}")
    shown = tuple(dict.fromkeys(f if f.isprintable() else repr(f)[1:-1] for f in faults))
    unproved = certified is None and (gave_up or verified not in (fleet, bound))
    proved = None if faults or unproved else verified
    return Verdict(shown, fleet, proved, problem.step_seconds, problem.buffer, tuple(notes))


def _schedule_faults(problem: Problem, saved: Record) -> tuple[list[str], int]:
    """The faults of the schedule, and its number of vehicles."""
    pickups, faults = [], []
    latest, second = int(problem.due.max(initial=0)), problem.clock.second
    tick = "millisecond" if second == SECOND else f"1/{second} s"
    for number, entry in enumerate(saved.need("schedule", list), start=1):
        pickup = Record(entry, f"{saved.name}, schedule entry {number}")
        job, seconds = pickup.need("job", str), pickup.need("start", float)
        start = round(seconds * second)
        pickups.append((pickup.need("vehicle", int, str), job, start))
        if start / second != seconds:
            faults.append(f"job {job} starts at {seconds} s, which is no whole {tick}")
        elif (time := pickup.get("time", float, str)) is not None and not (
            0 <= start <= latest and time == problem.clock.written(start)
        ):
            faults.append(f"job {job} has the time {time}, which is not its start")
    return faults + schedule_faults(problem, pickups), len({pickup[0] for pickup in pickups})


def as_solved(problem: Problem, saved: Record, faults: list[str]) -> tuple[Problem, list]:
    """The problem on the solution's grid and, unless the caller fixed one, with its buffer."""
    notes, own = [], problem.step_seconds
    if (buffer := saved.get("buffer", int)) not in (None, problem.buffer):
        if not 0 <= buffer <= MAX_JOBS:
            raise InputError(f"{saved.name}: buffer must be 0 to {MAX_JOBS:,}, not {buffer}")
        if problem.open_buffer:
            problem = problem.with_buffer(buffer)
            notes.append(f"Checked with the solution's buffer of {buffer}.")
            if missing_trip(problem):
                faults.append(f"a buffer of {buffer} needs trips that the travel table lacks")
        elif problem.buffer is not None:
            faults.append(f"it was solved with a buffer of {buffer}, not {problem.buffer}")
    if (step := saved.get("step", float)) is not None:
        try:
            problem = problem.with_step(step)
        except InputError as error:
            raise InputError(f"{saved.name}: {error}") from None
        needs_grid = saved.get("method", str) in ("fsea", "ip") and (own, step) == (0, PAPER_STEP)
        if step != own and not problem.open_step and not needs_grid:
            faults.append(f"it was solved with a step of {step:g} s, not {own:g} s")
    grid = f"on a {problem.step_seconds} s grid" if problem.step else "with free start times"
    other = f", as it was solved, not on the problem's {own} s grid"
    notes.append(f"Checked {grid}{other if own not in (0, problem.step_seconds) else ''}.")
    if problem.step and saved.get("lower_bound", int):
        notes.append("A bound on a grid is no bound for free start times, which may need fewer.")
    return problem, notes


def _certified(problem: Problem, saved: Record, faults: list[str]) -> int | None:
    """The bound that the certificate proves, if there is one and it holds."""
    if (values := saved.get("certificate", dict)) is None:
        return None
    part = Record(values, f"{saved.name}, certificate")
    weights = Record(part.need("weights", dict), f"{part.name} weights")
    capacity, seconds = part.need("capacity", int), part.get("resolution", float)
    resolution = problem.clock.scale if seconds is None else round(seconds * problem.clock.second)
    found = [
        f"job {job} is not in both the problem and its weights"
        for job in sorted(map(str, set(problem.jobs) ^ set(weights.values)))
    ]
    if not found:
        given = tuple(weights.need(job, int) for job in problem.jobs)
        certificate = Certificate(given, capacity, resolution)
        found = certificate_faults(problem, certificate)
        if found and problem.clock.scale > 1 and _survives_rounding(problem, certificate):
            found = []
    faults += (f"certificate: {fault}" for fault in found)
    return None if found else certificate.bound


def _survives_rounding(problem: Problem, certificate: Certificate) -> bool:
    """The first release found capacities in whole milliseconds. On the exact times a vehicle may
    collect a little more, and the bound still stands if that is too little to lower it."""
    then = replace(certificate, resolution=certificate.resolution // problem.clock.scale)
    if certificate_faults(in_milliseconds(problem), then):
        return False
    if certificate.bound <= 1:
        return True
    widest = (sum(certificate.weights) - 1) // (certificate.bound - 1)
    return not certificate_faults(problem, replace(certificate, capacity=widest))


def _matching_bound(problem: Problem) -> int:
    """With fixed starts, a fleet of k links all but k jobs to a successor of their own."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    ends = zip(problem.release + problem.duration, problem.destination, strict=True)
    follows = np.array([t + problem.empty[at, problem.origin] <= problem.release for t, at in ends])
    np.fill_diagonal(follows, False)
    return int((maximum_bipartite_matching(csr_array(follows)) < 0).sum())
