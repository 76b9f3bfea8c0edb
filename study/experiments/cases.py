"""The test cases as job lists, so that anyone can check a stored proof or try another solver."""

from pathlib import Path

import pandas as pd

from fsea.problem.clock import SECOND
from fsea.problem.model import Problem
from fsea.runtime.atomic import write_files
from study.setup.cases import Params, case, cases


def run(params: Params) -> None:
    folder = Path("instances/cases")
    files: dict[Path, bytes | str] = {}
    for each in cases(params):
        files[folder / f"{each.name}.csv"] = _job_list(each.terminal.instance())
    for port in params["cases"]["cranes"]:
        whole = case(port).terminal.instance()
        travel = pd.DataFrame(whole.empty / SECOND, whole.places, whole.places)
        files[folder / f"travel-{port}.csv"] = travel.to_csv(
            index_label="from", lineterminator="\n"
        )
    write_files(files)


def _job_list(problem: Problem) -> str:
    columns = {
        "job": problem.jobs,
        "origin": [problem.places[place] for place in problem.origin],
        "destination": [problem.places[place] for place in problem.destination],
    } | {name: getattr(problem, name) / SECOND for name in ("release", "due", "duration")}
    return pd.DataFrame(columns).to_csv(index=False, lineterminator="\n")
