"""Savings at start-up that suit a command, but would surprise a program that imports us."""

import atexit
import gc
import sys
from contextlib import suppress

_BLAS = "scipy.linalg.cython_blas"
_ours = False


def claim() -> None:
    """Say that no other program shares this process."""
    global _ours
    _ours = True
    # Looking for garbage among the objects that numba makes as it loads, and again at exit,
    # would take a quarter of the time of a small solve.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def spare_numba_blas() -> None:
    """numba imports SciPy's linear algebra just to choose how it would do `np.correlate`, which
    no kernel calls. That is a fifth of its loading, so for a moment it is told there is none."""
    if _ours and _BLAS not in sys.modules:
        sys.modules[_BLAS] = None  # type: ignore[assignment]
        try:
            with suppress(ImportError):
                import numba.np.arraymath  # noqa: F401
        finally:
            del sys.modules[_BLAS]
