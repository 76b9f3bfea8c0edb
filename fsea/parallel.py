"""Run independent tasks on this machine's cores, or on a Dask cluster."""

import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed, parallel_config
from tqdm import tqdm

from fsea.errors import InputError

Result = TypeVar("Result")
PATIENCE = 10  # seconds to wait for a scheduler, and for its first worker


def run_all(
    function: Callable[..., Result],
    tasks: Sequence[dict[str, Any]],
    workers: int = -1,
    scheduler: str | None = None,
    label: str | None = None,
) -> Iterator[Result]:
    """Yield `function(**task)` for each task, in order. A label shows progress.

    Each task carries its own seed, so the results do not depend on who runs them.
    """
    if not tasks:
        return
    # As arguments, large objects would be scattered over a cluster, and be lost with their worker.
    calls = (delayed(partial(function, **task))() for task in tasks)
    with ExitStack() as stack:
        if scheduler:
            backend = stack.enter_context(_cluster(scheduler))
            parallel = Parallel(-1, backend, return_as="generator", batch_size=1)
        else:
            count = min(workers if workers > 0 else cpu_count(), len(tasks))
            with parallel_config("loky", inner_max_num_threads=1):
                parallel = Parallel(count, return_as="generator")
        pause = 0.5 if sys.stderr.isatty() else 30
        bar = tqdm(desc=label, total=len(tasks), disable=not label, mininterval=pause, delay=pause)
        stack.enter_context(bar)
        with _deaf():
            results = parallel(calls)
        try:
            for result in results:
                bar.update()
                yield result
        except BrokenExecutor:
            raise InputError("a worker died, perhaps for lack of memory: try fewer") from None
        finally:
            with warnings.catch_warnings(action="ignore"):  # of the tasks that this cancels
                results.close()


@contextmanager
def _deaf() -> Iterator[None]:
    """Workers started in here ignore Ctrl-C, so print no traceback. This process ends them."""
    handler = signal.getsignal(signal.SIGINT)
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextmanager
def _cluster(address: str) -> Iterator[Any]:
    """joblib's Dask back end, made to fail where it would hang or run the tasks here instead."""
    try:
        from distributed import Client, KilledWorker
        from joblib._dask import DaskDistributedBackend
    except ImportError:
        raise InputError("a Dask scheduler needs fsea's optional extra [dask]") from None

    class Cluster(DaskDistributedBackend):
        def effective_n_jobs(self, n_jobs: int) -> int:
            return max(sum(self.client.nthreads().values()), 2)  # joblib takes 1 to mean "here"

        def submit(self, func: Any, callback: Any = None) -> Any:
            future = super().submit(func, callback)
            # joblib calls back for a task's own errors, but not for Dask's.
            future.add_done_callback(lambda _: future.exception() and callback(future.exception()))
            return future

        def retrieve_result_callback(self, out: Any) -> Any:
            if isinstance(out, KilledWorker | CancelledError):
                cause = f"{type(out).__name__}: {out}".splitlines()[0]
                raise InputError(f"the Dask cluster at {address} lost a task ({cause})")
            return super().retrieve_result_callback(out)

    try:
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        yield Cluster(client=client)
