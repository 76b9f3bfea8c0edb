"""A solution as plain values: what its JSON holds, and the typed reading of such values."""

from typing import Any

from fsea.errors import InputError
from fsea.problem.model import NEVER
from fsea.problem.solution import Solution
from fsea.problem.wording import quoted

FORMAT_VERSION = 1
_KINDS = {int: "a whole number", float: "a number", str: "text", bool: "true or false"}


def solution_dict(solution: Solution) -> dict[str, Any]:
    problem = solution.problem
    certificate: dict[str, Any] | None = None
    if (proof := solution.certificate) is not None:
        weights = dict(zip(problem.jobs, map(int, proof.weights), strict=True))
        certificate = {"weights": weights, "capacity": int(proof.capacity)}
        if proof.resolution != problem.clock.scale:
            certificate["resolution"] = problem.clock.seconds(proof.resolution)
    schedule = [
        {"vehicle": vehicle, "job": job, "start": problem.clock.seconds(start)}
        | ({} if problem.clock.is_seconds else {"time": problem.clock.written(start)})
        for vehicle, job, start in solution.schedule.pickups(problem)
    ]
    bound = None if solution.lower_bound is None else int(solution.lower_bound)
    return {
        "format_version": FORMAT_VERSION,
        "method": solution.method,
        "step": problem.clock.seconds(problem.step),
        "buffer": problem.buffer,
        "fleet_size": solution.fleet_size,
        "lower_bound": bound,
        "gap": None if bound is None else solution.fleet_size - bound,
        "optimal": bool(solution.optimal),
        "proof": solution.proof,
        "stopped_by": solution.stopped_by,
        "solve_seconds": float(solution.solve_seconds),
        "assumptions": list(problem.assumptions),
        "schedule": schedule,
        "certificate": certificate,
    }


class Record:
    """A JSON object whose values are taken by type."""

    def __init__(self, values: Any, name: str) -> None:
        if not isinstance(values, dict):
            raise InputError(f"{name} must be a JSON object, not {quoted(values)}")
        self.values, self.name = values, name

    def get(self, key: str, *kinds: type) -> Any:
        value: Any = self.values.get(key)
        if int in kinds and type(value) is float and value.is_integer():
            value = int(value)
        if float in kinds and type(value) in (int, float):
            if not abs(value) < NEVER:
                raise InputError(f"{self.name}: {key} is out of range: {quoted(value)}")
        elif value is not None and type(value) not in kinds:
            kind = _KINDS.get(kinds[0], "a list" if list in kinds else "an object")
            raise InputError(f"{self.name}: {quoted(key)} must be {kind}, not {quoted(value)}")
        return value

    def need(self, key: str, *kinds: type) -> Any:
        if (value := self.get(key, *kinds)) is None:
            raise InputError(f"{self.name}: {quoted(key)} is missing")
        return value
