"""The options that the Monte Carlo and the simulation have in common, and their limits."""

import math
from numbers import Integral, Real
from typing import Any, NamedTuple, Self

from fsea.errors import InputError
from fsea.problem.clock import SECOND
from fsea.problem.instance import Instance

MOST = 100_000  # vehicles, replications or draws, and breakdowns of one vehicle in one call
HOPELESS = 14  # breakdowns per trip, at which fewer than one trip in a million has none


def whole(name: str, value: Any, least: int, most: int = MOST) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value}")
    return int(value)


def amount(name: str, value: Any) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1e9:
        raise InputError(f"{name} must be a number from 0 to 1e9, not {value}")
    return float(value)


def share(name: str, value: Any) -> float:
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise InputError(f"{name} must lie between 0 and 1, as 0.95 does, not {value}")
    return float(value)


def draw_number(seed: int, index: int) -> int:
    """The terminal's draw for a call. Seed 0 begins with the file's own cycle times."""
    return seed * MOST + index


class Breakdowns(NamedTuple):
    """A vehicle works for an exponential time, busy or idle, and is then down for a fixed time."""

    rate: float = 0.0  # per millisecond in working order
    repair: int = 0  # milliseconds

    @classmethod
    def of(cls, problem: Instance, failure_rate: float, repair_time: float | None) -> Self:
        """From a rate per second and a time in seconds, if the problem can be done under them."""
        rate = amount("the failure rate", failure_rate) / SECOND
        if rate and repair_time is None:
            raise InputError("a failure rate needs a repair time")
        repair = math.ceil(amount("the repair time", repair_time or 0) * SECOND)
        if not (rate and repair and len(problem)):
            return cls()
        trip = problem.duration.mean()
        if rate * trip > HOPELESS:
            raise InputError(
                f"no trip can finish: at {failure_rate:g} failures a second a vehicle lasts "
                f"{1 / failure_rate:.3g} s, and the mean trip takes {trip / SECOND:.3g} s"
            )
        if (problem.due.max() - problem.release.min()) / (1 / rate + repair) > MOST:
            raise InputError(
                f"at {failure_rate:g} failures a second each vehicle breaks down more than "
                f"{MOST:,} times: lower the rate or shorten the period"
            )
        return cls(rate, repair)

    def __str__(self) -> str:
        if not self.rate:
            return "no breakdowns"
        return f"{self.rate * SECOND:g} failures a second, repaired in {self.repair / SECOND:g} s"
