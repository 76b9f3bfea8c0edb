"""How many vehicles do we need? The names in ``__all__`` are the public API; the rest is not."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fsea.errors import InputError
    from fsea.io.problem import Problem
    from fsea.io.solution_file import check
    from fsea.planning.sweeps import sweep
    from fsea.problem.solution import Solution
    from fsea.solver import solve
    from fsea.uncertainty.robustness import robust
    from fsea.uncertainty.service import simulate

__version__ = "0.1.0"
__all__ = ["InputError", "Problem", "Solution", "check", "robust", "simulate", "solve", "sweep"]

# Imported on first use, so that `fsea --help` does not wait for numba and pandas.
_HOMES = {
    "InputError": "errors",
    "Problem": "io.problem",
    "Solution": "problem.solution",
    "check": "io.solution_file",
    "robust": "uncertainty.robustness",
    "simulate": "uncertainty.service",
    "solve": "solver",
    "sweep": "planning.sweeps",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fsea' has no attribute {name!r}")
    return getattr(import_module(f"fsea.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
