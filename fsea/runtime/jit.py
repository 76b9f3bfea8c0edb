"""Compiling kernels with numba. Set NUMBA_DISABLE_JIT=1 to step through them as plain Python."""

import logging
import os
import tempfile
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
import platformdirs
from numba.core import event
from numba.extending import register_jitable

from fsea.runtime.sources import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_root() -> Path | None:
    """The folder for compiled code, or None if it cannot be written."""
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("fsea"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep the result on disk."""
    # numba notices edits to a kernel's own file only. A folder per digest covers its callees too.
    config: Any = numba.config
    root, before = _cache_root(), config.CACHE_DIR
    if root:
        config.CACHE_DIR = str(root / source_digest(function.__module__))
    try:
        options: dict[str, Any] = {"cache": bool(root), "nogil": True, "_nrt": True}
        return numba.njit(error_model="numpy", **options)(function)
    finally:
        config.CACHE_DIR = before


def inner_kernel(function: Function) -> Function:
    """A function that creates no array, and is compiled into the kernels that call it.

    It is inlined and skips numba's reference counting; otherwise passing named tuples of arrays
    costs more than the work. Called from Python, it is plain Python.
    """
    return register_jitable(_nrt=False, forceinline=True, error_model="numpy")(function)


@inner_kernel
def below(rng: np.random.Generator, count: int) -> int:
    """A random integer in [0, count). In compiled code, `rng.integers` is many times slower."""
    return int(rng.random() * count)


class _CompileNotice(event.Listener):
    """Says once per process why nothing seems to happen."""

    said = False

    def on_start(self, happening: Any) -> None:
        if not self.said and happening.data["dispatcher"].py_func.__module__.startswith("fsea"):
            self.said = True
            how_often = "once" if _cache_root() else "on every run: set NUMBA_CACHE_DIR to keep it"
            logging.getLogger("fsea").info("Compiling the solver (%s) ...", how_often)

    def on_end(self, happening: Any) -> None:
        pass


_compiling = event.TimingListener()
event.register("numba:compile", _CompileNotice())
event.register("numba:compiler_lock", _compiling)


class Stopwatch:
    """Wall-clock seconds, less any spent compiling kernels or loading them from disk."""

    def __init__(self) -> None:
        self._started = self._now()

    @staticmethod
    def _now() -> float:
        return time.perf_counter() - (_compiling.duration if _compiling.done else 0.0)

    @property
    def seconds(self) -> float:
        return self._now() - self._started
