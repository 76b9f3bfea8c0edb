import shlex
from typing import NamedTuple

import pytest

from fsea.cli import main

# Fixed pickups at 0, 100 and 200 s, and a round trip of 120 s: two vehicles.
JOBS = "job,origin,destination,release,duration\n007,A,B,0,80\n2,A,B,100,80\n3,A,B,200,80\n"
TRAVEL = "from,to,seconds\nA,B,40\nB,A,40\n"


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The current folder, which holds jobs.csv and travel.csv."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(JOBS)
    (tmp_path / "travel.csv").write_text(TRAVEL)
    return tmp_path


@pytest.fixture
def fsea(capsys):
    """Runs a command line, in which FILES stands for those two files."""

    def run(line):
        status = main(shlex.split(line.replace("FILES", "jobs.csv --travel travel.csv")))
        return Run(status, *capsys.readouterr())

    return run
