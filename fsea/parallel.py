"""Run independent tasks on this machine's cores, or on a Dask cluster."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, TypeVar

from joblib import Parallel, delayed, parallel_config
from tqdm import tqdm

from fsea.errors import InputError

Result = TypeVar("Result")


def run_all(
    function: Callable[..., Result],
    tasks: Sequence[dict[str, Any]],
    workers: int = -1,
    scheduler: str | None = None,
    label: str | None = None,
) -> Iterator[Result]:
    """Yield `function(**task)` for each task, in order. A label shows progress on a terminal.

    Each task carries its own seed, so the results do not depend on who runs them.
    """
    with ExitStack() as stack:
        if scheduler:
            stack.enter_context(_connect(scheduler))
            stack.enter_context(parallel_config("dask", n_jobs=-1))
        else:
            stack.enter_context(parallel_config("loky", n_jobs=workers, inner_max_num_threads=1))
        results = Parallel(return_as="generator")(delayed(function)(**task) for task in tasks)
        pause = 0.5 if sys.stderr.isatty() else 30
        yield from tqdm(results, label, len(tasks), disable=not label, mininterval=pause)


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a Dask scheduler needs the extra: install fsea[dask]") from None
    try:
        return Client(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {scheduler}: {error}") from None
