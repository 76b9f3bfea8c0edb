"""The paper's test cases, regenerated from its two ports. The stage writes them as job lists."""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from fsea.io.atomic import write_files
from fsea.io.terminal_file import read_terminal
from fsea.problem.clock import SECOND
from fsea.problem.instance import Instance
from fsea.problem.terminal import Terminal

Params = dict[str, Any]


class Case(NamedTuple):
    port: str
    terminal: Terminal

    @property
    def name(self) -> str:
        """A3-100-b10 is port A with 3 cranes, 100 containers and a buffer of 10."""
        terminal = self.terminal
        return f"{self.port}{len(terminal.cranes)}-{terminal.containers}-b{terminal.buffer:02}"

    @property
    def labels(self) -> dict[str, Any]:
        """The columns that name this case in a table of runs."""
        terminal = self.terminal
        sizes = {"containers": terminal.containers, "buffer": terminal.buffer}
        return {"case": self.name, "port": self.port, "cranes": len(terminal.cranes)} | sizes


def case(port: str, root: Path = Path(), **changes: Any) -> Case:
    """Port "A" or "B" from its file, with other `cranes`, `containers` or `buffer` if given."""
    terminal = read_terminal(root / "instances" / f"port_{port.lower()}.yaml")
    return Case(port, terminal.changed(**changes))


def cases(params: Params, root: Path = Path()) -> list[Case]:
    """The grid under `cases` in params.yaml: 165 at the paper's scale."""
    grid = params["cases"]
    return [
        case(port, root, cranes=cranes, containers=containers, buffer=buffer)
        for port, crane_counts in grid["cranes"].items()
        for cranes in crane_counts
        for containers in grid["containers"]
        for buffer in grid["buffers"]
    ]


def large_cases(params: Params) -> list[Case]:
    """Those under `large`, with all of each port's cranes."""
    return [
        case(port, containers=containers, buffer=params["large"]["buffer"])
        for containers in params["large"]["containers"]
        for port in params["cases"]["cranes"]
    ]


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


def _job_list(instance: Instance) -> str:
    columns = {
        "job": instance.jobs,
        "origin": [instance.places[place] for place in instance.origin],
        "destination": [instance.places[place] for place in instance.destination],
    } | {name: getattr(instance, name) / SECOND for name in ("release", "due", "duration")}
    return pd.DataFrame(columns).to_csv(index=False, lineterminator="\n")
