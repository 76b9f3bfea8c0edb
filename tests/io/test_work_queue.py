"""A vessel's own moves in a terminal file."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fsea
from fsea.cli import main
from tests.problems import port

TERMINAL = """format_version: 1
buffer: 1
cranes: [{name: QC1}]
blocks: [{name: Y1}]
distances: {QC1: {Y1: 100}}
speeds: {empty: 1, loaded: 1}
cycle_times: [{low: 120, high: 120, percent: 100}]
moves: """


@pytest.fixture
def terminal(tmp_path):
    shutil.copy(Path(__file__).with_name("cases") / "crane-sequence-no-times/jobs.csv", tmp_path)

    def terminal(moves, table=""):
        (tmp_path / "schedule.csv").write_text(table)
        (tmp_path / "terminal.yaml").write_text(TERMINAL + moves)
        return tmp_path / "terminal.yaml"

    return terminal


@pytest.mark.parametrize(
    ("moves", "table", "options"),
    [
        ("jobs.csv", "", {}),
        ("[[QC1, DI, Y1], {crane: QC1, operation: load, block: Y1}]", "", {}),
        ("schedule.csv", "Crane;Seq;Operation;Block\nQC1;10;LOAD;Y1\nQC1;9;DSCH;Y1", {}),
        (
            "schedule.csv",
            "Kran,Art,block\nQC1,D,Y1\nQC1,L,Y1",
            {"columns": "crane=Kran,operation=Art"},
        ),
        ("[]", "", {"moves": pd.DataFrame({"crane": "QC1", "type": ["DI", "LO"], "block": "Y1"})}),
    ],
)
def test_a_discharge_and_then_a_load(terminal, caplog, moves, table, options):
    # The first cycle ends at 120 s. The second begins then, so its container leaves Y1 by 20 s.
    problem = fsea.Problem.from_terminal(terminal(moves, table), **options)
    assert (problem.origin.tolist(), problem.destination.tolist()) == ([0, 1], [1, 0])
    assert (problem.release.tolist(), problem.due.tolist()) == ([120_000, 0], [120_000, 20_000])
    assert fsea.solve(problem, workers=1).lower_bound == 1 and not caplog.text


@pytest.mark.parametrize(
    ("moves", "table", "message"),
    [
        ("\n  - [QC1, DI, Y1]\n  - [QC2, DI, Y1]", "", "line 10: moves #2 crane: .*mean 'QC1'"),
        ("[[QC1, shift, Y1]]", "", "line 8: moves #1 operation"),
        ("[{crane: QC1, operation: L, blok: Y1}]", "", "did you mean 'block'"),
        ("none.csv", "", "cannot read"),
        ("schedule.csv", "crane,block\nQC1,Y1", "no column 'operation'"),
        ("schedule.csv", "crane,type,block\nY1,DI,Y1\nQC1,SH,Y1", "row 2: crane .*; row 3: type"),
    ],
)
def test_faults(terminal, moves, table, message):
    with pytest.raises(fsea.InputError, match=message):
        fsea.Problem.from_terminal(terminal(moves, table))


def test_containers_give_way_and_the_table_is_never_overwritten(terminal, tmp_path, capsys):
    table = "crane,operation,block\nQC1,DI,Y1"
    path = terminal("schedule.csv\ncontainers: 60", table)
    assert main(["solve", str(path), "--out", str(tmp_path)]) == 2
    assert "containers is not used" in capsys.readouterr().err
    assert (tmp_path / "schedule.csv").read_text() == table


def mixed(seed, buffer):
    rng, drawn = np.random.default_rng(seed), port("A").terminal
    choices = drawn.places[:2], ["DI", "LO"], [block.name for block in drawn.blocks]
    moves = [[str(rng.choice(names)) for names in choices] for _ in range(20)]
    return port("A", moves=moves, buffer=buffer, step=0, speeds={"loaded": 1.5})


def test_the_drawn_moves_as_a_queue_are_the_same_problem():
    cranes = [{"name": "QC1"}, {"name": "QC2", "operation": "load"}, {"name": "QC3"}]
    drawn = port("A", cranes=cranes, containers=20, buffer=2)
    terminal, moves = drawn.terminal, drawn.terminal.moves()
    rows = zip(moves.crane, moves.loads, moves.block, strict=True)
    queue = [
        [terminal.places[c], "LO" if up else "DI", terminal.blocks[b].name] for c, up, b in rows
    ]
    queued = terminal.changed(moves=queue).instance()
    assert all(map(np.array_equal, queued.arrays(), drawn.arrays()))


@pytest.mark.parametrize("buffer", [0, 1, 3])
@pytest.mark.parametrize("seed", range(3))
def test_cranes_that_mix_never_wait_for_a_plan_and_never_lock_a_dispatcher(seed, buffer):
    problem = mixed(seed, buffer)
    solution = fsea.solve(problem, iterations=300, workers=1)
    assert fsea.check(problem, solution)
    assert fsea.simulate(problem, replay=solution).runs["machine_wait"].tolist() == [0]
    calls = fsea.simulate(problem, fleet=[1, 2, 20], replications=2).to_frame()["machine_wait"]
    assert calls[0] > calls[1] > calls[2] == 0
    broken = fsea.simulate(problem, fleet=2, replications=2, failure_rate=1e-3, repair_time=99)
    assert (broken.events(2)["event"] == "delivered").sum() == 20


def test_sweeps_and_draws_keep_the_queue():
    problem, budget = mixed(0, 1), {"iterations": 300, "workers": 1}
    for lever in "buffer", "speed":
        changed = fsea.sweep(problem, lever, [4], **budget).solutions
        assert changed[4].problem.origin.tolist() == problem.origin.tolist()
        assert changed[4].fleet_size < changed[1].fleet_size
    other = problem.redrawn(1)
    assert (other.origin == problem.origin).all() and (other.due != problem.due).any()
    assert fsea.robust(problem, draws=2, method="auto", **budget).needed.shape[0] == 2
    with pytest.raises(fsea.InputError, match="work queue says which cranes"):
        fsea.sweep(problem, "cranes", **budget)
