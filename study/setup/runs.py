"""Running a stage's tasks, so that it can be interrupted and go on, and saving its raw runs.

FSEA_WORKERS caps the local workers, and FSEA_SCHEDULER names a Dask scheduler to use instead.
Neither changes a result, which is why they are not in params.yaml.
"""

import os
import pickle
import platform
import re
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import joblib
import pandas as pd

from fsea.runtime.atomic import write_files
from fsea.runtime.parallel import run_all
from fsea.runtime.sources import source_digest

CHECKPOINTS = Path(".checkpoints")
Rows = list[dict[str, Any]]


def collect(
    stage: str, function: Callable[..., Rows], tasks: Sequence[dict[str, Any]]
) -> pd.DataFrame:
    """The rows that `function(**task)` returns for all tasks, in task order.

    A finished task is kept until its stage ends, under a key made of its arguments, the code
    that it imports and the libraries' versions. So a task must be handed everything it reads.
    """
    libraries = [version(name) for name in ("numpy", "numba", "scipy", "pulp", "highspy", "simpy")]
    code = (function.__name__, source_digest(function.__module__), libraries)
    folder = CHECKPOINTS / stage
    paths = [folder / joblib.hash(repr((code, joblib.hash(task)))) for task in tasks]
    waiting = {path: task for path, task in zip(paths, tasks, strict=True) if not path.exists()}
    results = run_all(
        function,
        list(waiting.values()),
        workers=int(os.environ.get("FSEA_WORKERS", -1)),
        scheduler=os.environ.get("FSEA_SCHEDULER"),
        label=function.__name__,
    )
    for path, rows in zip(waiting, results, strict=True):
        write_files({path: pickle.dumps(rows)})
    return pd.DataFrame([row for path in paths for row in pickle.loads(path.read_bytes())])


def save(
    name: str, runs: pd.DataFrame, keys: Sequence[str] = (), timed: Sequence[str] = ()
) -> None:
    """Write results/raw/NAME.csv. The `timed` columns, which depend on the clock, go instead to
    results/timings/NAME.csv, with the `keys` that name their rows, under a line on the hardware."""
    files: dict[Path, bytes | str] = {}
    files[Path(f"results/raw/{name}.csv")] = _csv(runs.drop(columns=list(timed)))
    if timed:
        table = _csv(runs[[*keys, *timed]])
        files[Path(f"results/timings/{name}.csv")] = f"# {hardware()}\n{table}"
    write_files(files)


def hardware() -> str:
    if os.environ.get("FSEA_SCHEDULER"):
        return "a Dask cluster"
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {joblib.cpu_count()} cores, {system}"


def _csv(table: pd.DataFrame) -> str:
    return table.to_csv(index=False, float_format="%.7g", lineterminator="\n")
