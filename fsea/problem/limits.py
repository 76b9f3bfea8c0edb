"""The most that fsea takes from a file, a terminal or an option."""

from numbers import Integral, Real
from typing import Any

from fsea.errors import InputError

MAX_JOBS = 500_000
MAX_PLACES = 3_000  # the travel matrix takes 8 bytes for each pair
MAX_WAYPOINTS = 500  # cranes, blocks and junctions of a terminal: shortest ways take cubic time
MAX_TYPES = 100  # in a vehicle table
MAX_RUNS = 50_000_000  # its types times the places squared: each type has its own travel matrix
MAX_TIME = 10**13  # milliseconds, over 300 years: far below NEVER, and exact as seconds in a float
MAX_HOURS = 100_000  # of flows
MOST_VALUES = 1000  # in a sweep, or in a range of fleet sizes
MOST = 100_000  # vehicles, replications or draws, and breakdowns of one vehicle in one call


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
