import os
import sys
import tempfile

import pulp
import pytest

import fsea
from fsea.paper.ip import cbc
from fsea.paper.ip import model as ip
from fsea.paper.ip.graph import build_graph, count_arcs
from study.course.notation import node_name
from tests.problems import awkward, exhaustive_optimum, figure_1, make, port

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and shell scripts")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Put a shell script in CBC's place. Afterwards, no process or file of it may be left."""
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))

    def install(script):
        (tmp_path / "cbc").write_text(f"#!/bin/sh\necho $$ > '{tmp_path}/pid'\n{script}\n")
        (tmp_path / "cbc").chmod(0o755)
        monkeypatch.setattr(cbc, "find_cbc", lambda: str(tmp_path / "cbc"))

    yield install
    assert not list(folder.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def stopped(*names):
    """A script that answers as a CBC stopped by its limit does, with these variables at 1."""
    rows = "".join(f"{row} {name} 1 0\n" for row, name in enumerate(names))
    answer = f"printf 'Stopped on time - objective value 3\n{rows}' > solution"
    return f"{answer}; echo 'Lower bound:     1.500'"


def test_the_graph_of_figure_1():
    jobs = figure_1().arrays()
    graph = build_graph(jobs)
    names = [node_name(jobs, *node) for node in zip(graph.job, graph.time, strict=True)]
    arcs = {(names[a], names[b]) for a, b in zip(graph.tail, graph.head, strict=True)}
    assert names == ["j11", "j12", "j21", "j31", "j32"]
    assert arcs == {("j11", "j31"), ("j11", "j32"), ("j12", "j32"), ("j21", "j32")}
    solution = fsea.solve(figure_1(), "ip")
    assert (solution.fleet_size, solution.optimal, solution.stopped_by) == (2, True, "proof")


def test_arcs_are_the_compatible_pairs_and_are_counted_exactly():
    for seed in range(60):
        jobs = awkward(seed, step=60).arrays()
        graph = build_graph(jobs)
        job, time = graph.job, graph.time
        empty = jobs.empty[jobs.destination[job]][:, jobs.origin[job]]
        pairs = ((time + jobs.duration[job])[:, None] + empty <= time) & (job[:, None] != job)
        assert pairs[graph.tail, graph.head].all() and len(graph.tail) == pairs.sum()
        assert count_arcs(jobs) == pairs.sum() + 2 * len(job)


def test_it_equals_exhaustive_search():
    problems = [awkward(seed, step=60, most_jobs=6) for seed in range(70)]
    for problem in (each for each in problems if count_arcs(each.arrays()) < 1000):
        solution = fsea.solve(problem, "ip", time_limit=60)
        assert solution.fleet_size == solution.lower_bound == exhaustive_optimum(problem)


def test_jobs_that_take_no_time_still_need_a_vehicle():
    # Two pairs at two distant places. Each pair could form a ring, and cost nothing.
    rows = [(place, place, 0, 0, 0) for place in (0, 0, 1, 1)]
    solution = fsea.solve(make(rows, [[0, 99], [99, 0]], step=60), "ip")
    assert solution.fleet_size == solution.lower_bound == 2


def test_no_jobs():
    assert fsea.solve(make([], [[0]], step=60), "ip").optimal


@pytest.mark.parametrize(
    "problem",
    [port("A", containers=3000), make([(0, 0, 0, 1e9, 1)], [[0]], step=0.001)],
    ids=["arcs", "slots"],
)
def test_too_large_is_refused_before_building(problem, monkeypatch):
    monkeypatch.delattr(ip, "build_graph")
    with pytest.raises(fsea.InputError, match="too large.*auto"):
        fsea.solve(problem, "ip")


def test_it_says_that_it_ignores_a_target(caplog):
    assert fsea.solve(figure_1(), "ip", target=3).fleet_size == 2
    assert "ignores the target" in caplog.text


def test_a_missing_cbc_names_the_extra(monkeypatch):
    monkeypatch.setattr(pulp.COIN_CMD, "executable", staticmethod(lambda path: None))
    with pytest.raises(fsea.InputError, match=r"fsea\[cbc\]"):
        fsea.solve(figure_1(), "ip")


@posix
def test_a_stopped_run_is_feasible_and_its_logged_bound_counts_for_nothing(stand_in):
    stand_in(stopped("s0", "s2", "s3"))
    status, solution = ip.attempt(figure_1(), 10)
    assert (status, solution.fleet_size, solution.lower_bound) == ("feasible", 3, 1)
    assert solution.stopped_by == "time limit"


@posix
def test_a_run_that_outlasts_its_limit_proves_nothing_whatever_it_says(stand_in):
    claim = stopped("s0", "s2", "s3") + "; sed -i '1c Optimal - objective value 3' solution"
    stand_in(claim)
    assert ip.attempt(figure_1(), 60).status == "proved"
    stand_in(f"sleep 0.6; {claim}")
    assert ip.attempt(figure_1(), 0.5).status != "proved"


@posix
@pytest.mark.parametrize("script", [stopped("s0", "s2"), stopped("s0", "s1", "s2", "s3"), "true"])
def test_values_that_are_no_schedule_are_no_solution(stand_in, script):
    stand_in(script)
    with pytest.raises(fsea.InputError, match="no solution in the limit"):
        fsea.solve(figure_1(), "ip")


@posix
def test_a_cbc_that_ignores_its_limit_is_ended(stand_in):
    stand_in("exec sleep 600")
    assert ip.attempt(figure_1(), 0.5).status == "no solution"


@posix
def test_a_crash_is_not_called_a_time_out(stand_in):
    stand_in("exit 3")
    with pytest.raises(fsea.InputError, match="CBC failed with status 3"):
        fsea.solve(figure_1(), "ip")


@posix
@pytest.mark.parametrize("has_schedule", [True, False])
def test_ctrl_c(stand_in, has_schedule):
    answer = stopped("s0", "s2", "s3") if has_schedule else "true"
    stand_in(
        f"{answer}\ntrap 'exit 0' INT; sleep 0.3; kill -INT $PPID; while :; do sleep 0.05; done"
    )
    try:
        outcome = fsea.solve(figure_1(), "ip").stopped_by
    except KeyboardInterrupt:
        outcome = "raised"
    assert outcome == ("interrupt" if has_schedule else "raised")
