"""Programs and files of the first release still work. Nothing under v1/ is ever edited."""

import importlib
import json
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import fsea
from fsea.moved import MOVED
from tests.problems import ROOT

V1 = Path(__file__).parent / "v1"


def test_a_program_of_the_first_release_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(V1 / "program.py"))
    for name in "port", "factory", "warehouse":
        then, now = (json.loads((at / name / "solution.json").read_text()) for at in (V1, tmp_path))
        assert then.keys() <= now.keys() and then["fleet_size"] == now["fleet_size"]


@pytest.mark.parametrize(
    ("folder", "files", "options"),
    [
        ("port", ["terminal.yaml"], {}),
        ("factory", ["jobs.csv", "travel.csv"], {}),
        ("warehouse", ["jobs.csv", "travel.csv"], {"empty_speed": 2, "loaded_speed": 1.5}),
    ],
)
def test_the_files_that_it_stored_open_whole(folder, files, options):
    problem = fsea.Problem.from_files(*(V1 / folder / name for name in files), **options)
    stored = json.loads((V1 / folder / "solution.json").read_text())
    verdict = fsea.check(problem, V1 / folder / "solution.json")
    assert verdict.ok and verdict.verified_bound == verdict.fleet_size == stored["fleet_size"]


def test_what_its_notebooks_taught_still_runs_and_says_where_things_went():
    student = subprocess.run(
        [sys.executable, "-W", "always::DeprecationWarning", V1 / "student.py"],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert student.returncode == 0, student.stderr
    warned = [line for line in student.stderr.splitlines() if " has moved to " in line]
    assert all("student.py" in line for line in warned)
    assert any(
        line.endswith("fsea.evolution.run has moved to fsea.paper.evolution.run") for line in warned
    )


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_an_old_name_is_the_new_module_itself():
    for old, new in MOVED.items():
        module = importlib.import_module(old)
        assert hasattr(module, "__path__") or module is importlib.import_module(new)


def test_a_module_that_never_existed_is_missed_under_its_own_name():
    with pytest.raises(ModuleNotFoundError, match="fsea.evolution.nothing"):
        importlib.import_module("fsea.evolution.nothing")
