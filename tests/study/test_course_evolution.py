"""Lessons 3, 4, 5 and 7: their plain code, their markers on wrong answers, and `rank`."""

import ast
import math
import re
from itertools import pairwise
from random import Random
from statistics import mean, stdev
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fsea.paper import plain
from fsea.paper.evolution.individual import DOOMED, member, population_of, routes_of
from fsea.paper.evolution.run import evolve
from study.course import ranking
from study.course.lessons import ablations, chromosome, contest, operators
from study.course.marking import Wrong
from study.course.moves import Guarded, as_operator
from study.course.ranking import CONTROL, YOURS, Ranking, rank
from study.course.session import Study
from tests.problems import ROOT, make, port

THREE = plain.Jobs([[0, 60], [70], [150, 210]], [[135] * 3] * 3)
FOUR = plain.Jobs([[60], [0], [210], [150]], [[135] * 4] * 4)
QUICK = {"runs": 3, "generations": 40}


@pytest.fixture
def study(monkeypatch):
    monkeypatch.chdir(ROOT)
    return Study()


def code(lesson):
    (path,) = (ROOT / "notebooks").glob(f"{lesson}_*.ipynb")
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def run_cells(lesson, /, *holding, **names):
    """The names that these cells of a lesson define."""
    for cell in code(lesson):
        if any(text in cell.source for text in holding):
            exec(cell.source, names)
    return names


def solution(lesson, name, right="", wrong=""):
    """A name from a lesson's solutions, with one piece of its text changed."""
    (path,) = (ROOT / "notebooks" / "solutions").glob(f"{lesson}_*.py")
    blocks = path.read_text(encoding="utf-8").split("# %%")
    (block,) = (block for block in blocks if f"def {name}(" in block)
    assert not right or block.count(right) == 1
    exec(block.replace(right, wrong), names := vars(plain) | {"plain": plain})
    return names[name]


def definitions(source):
    """Functions and classes, without annotations or docstrings."""
    found = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            node.body = node.body[bool(ast.get_docstring(node)) :]
            for argument in node.args.args if isinstance(node, ast.FunctionDef) else []:
                argument.annotation = node.returns = None
            found[node.name] = re.sub(r"(?m)^(\s+\w+): [\w\[\]]+", r"\1", ast.unparse(node))
    return found


def test_lessons_3_and_4_write_out_the_whole_of_plain_py():
    written = definitions("\n".join(cell.source for cell in code("03") + code("04")))
    whole = definitions((ROOT / "fsea" / "paper" / "plain.py").read_text(encoding="utf-8"))
    del whole["Jobs"], whole["jobs_of"]  # they are imported
    assert {name: written.get(name) for name in whole} == whole


def test_lesson_3_s_examples_are_the_paper_s(study):
    names = run_cells("03", "genes = [(0", "shared = ", study=study, jobs=THREE, lesson=chromosome)
    named = [chromosome.named(names[name], THREE) for name in ("genes", "shared", "mismatched")]
    fig03 = study.paper["fig03"]
    assert named == [study.paper["fig02"]["chromosome"], fig03["breaks_3"], fig03["breaks_4"]]


def test_the_lessons_statistics_agree_with_scipy():
    sign_test = run_cells("05", "def sign_test", comb=math.comb)["sign_test"]
    for wins, runs in (0, 5), (3, 6), (21, 30), (9, 30):
        assert sign_test(wins, runs) == pytest.approx(stats.binomtest(wins, runs).pvalue)
    names = run_cells("07", "def paired_interval", stats=stats, mean=mean, stdev=stdev)
    ours, theirs = [14, 15, 17, 15], [14, 14, 15, 14]
    high = stats.ttest_rel(ours, theirs).confidence_interval().high
    assert names["paired_interval"](ours, theirs) == f"+1.00 ± {high - 1:.2f} vehicles"


@pytest.mark.parametrize(
    "genes, reply",
    [
        ([["j11", "t"], ["j21", "j32"], ["j32", "t"]], "'j11' is not a slot"),
        ([(0, None), (70, None)], "A list of 3 genes"),
        ([(0, None), (70, 2), (210, None)], "A y is"),
        ([(0, None), (70, (2, 150)), (150, None)], r"Constraint \(2\): from job 1"),
        ([(0, (2, 210)), (70, (2, 210)), (210, None)], r"Constraint \(3\)"),
        ([(0, None), (70, (2, 210)), (150, None)], r"Constraint \(4\)"),
        ([(0, (2, 210)), (70, None), (210, None)], "its routes are"),
    ],
)
def test_a_wrong_chromosome(genes, reply):
    with pytest.raises(Wrong, match=reply):
        chromosome.mark_by_hand(genes, THREE)


@pytest.mark.parametrize(
    "routes, reply",
    [
        ([[0], [1, 2], [3]], r"leaves \[3\]"),
        ([[0, 2], [1, 3]], "three routes"),
        ([[0, 2], [1, 3], []], "three routes"),
        ([[0, 3], [1], [2]], "too late for job 3"),
        ([[1, 3], [2], [4]], "no job 4"),
    ],
)
def test_wrong_routes(routes, reply):
    with pytest.raises(Wrong, match=reply):
        operators.mark_easy(routes, FOUR)


@pytest.mark.parametrize(
    "marker, answer, reply",
    [
        (contest.mark_fewest, 5, "above 5%"),
        (contest.mark_fewest, 7, "so are fewer"),
        (contest.mark_fewest, 6.5, "whole number"),
        (contest.mark_best_of, lambda fleets, k: min(fleets[:k]), "should be 11.5"),
        (contest.mark_best_of, lambda fleets, k: str(k), "A number"),
        (ablations.mark_enough, 96, "That gives"),
        (ablations.mark_enough, 98, "so are fewer"),
        (ablations.mark_enough, 96.04, "whole number"),
        (lambda f: ablations.mark_flips(f, None), lambda d: 1 / 2 ** len(d), "should be 0.25"),
        (lambda f: ablations.mark_flips(f, None), lambda d: 2 / 2 ** len(d), "should be 0.5"),
    ],
)
def test_a_wrong_number(marker, answer, reply):
    with pytest.raises(Wrong, match=reply):
        marker(answer)


MARKERS = {
    "encode": ("03", chromosome.mark_encode),
    "link": ("03", chromosome.mark_link),
    "trades": ("04", operators.mark_trades),
    "referee": ("05", contest.mark_referee),
    "nudge": ("07", ablations.mark_nudge),
}


@pytest.mark.parametrize(
    "name, right, wrong, reply",
    [
        ("encode", "reachable(job, x, follower, jobs)", "jobs.slots[follower]", "can reach"),
        ("encode", "(x, (follower, then))", "(x, None)", "does not give back"),
        ("link", "unclaimed.remove(follower)", "pass", r"Constraint \(3\)"),
        ("link", "return genes", "return [(x, None) for x in starts]", "could follow it"),
        ("link", "    genes, ", "    starts = [s[0] for s in jobs.slots]; genes, ", "Keep the"),
        ("trades", "and on_time([*b", "or on_time([*b", "does not leave both on time"),
        ("trades", "range(len(a))", "range(1, len(a))", "you miss"),
        ("trades", "    return [", "    a.pop()\n    return [", "Leave the two routes"),
        ("referee", "whole and ", "", "leave jobs out"),
        ("referee", "plain.on_time(route, jobs)", "True", "too late"),
        ("referee", "sum(1 for route in routes if route)", "len(routes)", "empty routes"),
        ("referee", "== list(range(len(jobs.slots)))", "[29:30] and 1", "twice"),
        ("nudge", "route.insert(k, job)", "pass", "is in no route"),
        ("nudge", "giver.remove(job)", "pass", "carried 2 times"),
        ("nudge", "plain.on_time([*route[:k], job, *route[k:]], jobs)", "True", "too late"),
        ("nudge", "rng.shuffle(places)", "return", "only 0 different jobs"),
    ],
)
def test_a_solution_with_a_mistake(study, name, right, wrong, reply):
    lesson, marker = MARKERS[name]
    with pytest.raises(Wrong, match=reply):
        marker(solution(lesson, name, right, wrong), study)


def test_a_nudge_moves_one_job(study):
    def mutation(routes, jobs, rng):
        plain.mutate(plain.Individual(routes, []), jobs, rng)

    with pytest.raises(Wrong, match="more than one job"):
        ablations.mark_nudge(mutation, study)


def idle(routes, jobs, rng):
    """Valid, and of no use."""


def widen(routes, jobs, rng):
    jobs.gap[:] = [[0] * len(jobs.gap)] * len(jobs.gap)
    assert plain.on_time(route := list(range(len(jobs.gap))), jobs)
    return [route]


@pytest.mark.parametrize(
    "operator, reply",
    [
        (lambda routes, *_: routes[1:], r"Job \d+ is in no route"),
        (lambda routes, *_: routes.clear(), "Job 0 is in no route"),
        (lambda routes, *_: routes[0].append(routes[1][0]), "carried 2 times"),
        (lambda routes, *_: [sorted(sum(routes, []))], r"does \[0\] is then too late for job 1"),
        (lambda routes, *_: routes[0].extend(routes.pop()), "too late"),
        (lambda *_: 1, "cannot be set in any other way"),
        (lambda routes, *_: np.array(routes[0]), "a list of routes"),
        (lambda routes, *_: [[job + 1 for job in route] for route in routes], "no job 100"),
        (
            lambda routes, *_: [[job / 1 for job in route] for route in routes[::-1]],
            r"no job \d+\.0",
        ),
        (widen, "too late"),
        ([[0]], "An operator is a function"),
    ],
)
def test_rank_catches_a_cheat(operator, reply):
    with pytest.raises(Wrong, match=reply):
        rank(operator, **QUICK)


def test_an_idle_operator_gets_exactly_the_results_of_its_host():
    ship = port("B", containers=40, cranes=1, buffer=0)
    settings = {"runs": 5, "generations": 6, "seed": 7}  # too few to settle, so that runs differ
    fleets = rank(idle, ship, **settings).fleets
    alone = [evolve(ship, np.random.default_rng(seed), 6).fitness for seed in range(7, 12)]
    assert fleets[YOURS].tolist() == fleets["FSEA"].tolist() == alone
    fleets = rank(idle, ship, replace_mutation=True, **settings).fleets
    assert fleets[YOURS].tolist() == fleets["no mutation"].tolist() != alone


def test_an_operator_s_routes_reach_the_compiled_individual():
    problem = make([(0, 0, 20 * job, 20 * job + 5, 18) for job in range(4)], [[0]])
    population = population_of([[0], [1], [2, 3]], problem.arrays(), doomed=2)
    move = Guarded(lambda *_: [[2], [], [0, 1, 3]], problem, Random(0))
    as_operator(move)(population, problem.arrays(), None, None)
    one = member(population, 0)
    fresh = member(population_of([[2], [0, 1, 3]], problem.arrays()), 0)
    assert routes_of(one) == [[2], [0, 1, 3]] and one.state[DOOMED] == 0
    assert (one.earliest == fresh.earliest).all() and (one.latest == fresh.latest).all()


def test_a_slow_operator_is_ranked_on_the_runs_that_ended_or_is_refused(monkeypatch):
    clock = SimpleNamespace(seconds=0)
    monkeypatch.setattr(ranking, "Stopwatch", lambda: clock)

    def slow(routes, jobs, rng):
        clock.seconds += 1  # so a run of 2 generations of 15 takes 30

    result = rank(slow, runs=5, generations=2, seconds=100)
    assert len(result.fleets) == 3 and "Only 3 of 5 runs" in str(result)
    clock.seconds = 0
    with pytest.raises(Wrong, match="too slow. Only 1 of 5"):
        rank(slow, runs=5, generations=2, seconds=40)


@pytest.mark.parametrize(
    "yours, control, verdict, passes",
    [
        ([11, 11, 11, 11, 12], [12] * 5, "beats FSEA: -0.80 ± 0.56", True),  # 2.776 * 0.2
        ([11, 11, 11, 11, 12], [11] * 5, "beats FSEA, but not a second mutation", False),
        ([11, 11, 12, 12, 12], [12] * 5, "cannot be told from FSEA: -0.40 ± 0.68", False),
        ([12] * 5, [12] * 5, "cannot be told", False),
        ([13] * 5, [12] * 5, "does worse", False),
    ],
)
def test_only_a_clear_lead_passes(yours, control, verdict, passes, study, monkeypatch, capsys):
    result = Ranking("", pd.DataFrame({YOURS: yours, "FSEA": 12, CONTROL: control}), 11, True)
    assert verdict in str(result) and f"of 11 in {yours.count(11)} of 5 runs" in str(result)
    table = result.table()
    assert all(a <= b for a, b in pairwise(table["vehicles"])) and table["place"][0] == 1
    monkeypatch.setattr(operators, "rank", lambda operator: result)
    study.examine(print, operators.mark_operator)
    assert ("Correct." in capsys.readouterr().out) == passes


def test_the_score_s_bars_hold_every_case(study):
    match = contest.Contest(study)
    bars = match.score().axes[0].containers
    totals = np.sum([[bar.get_width() for bar in kind] for kind in bars], axis=0)
    assert totals.tolist() == [len(study.raw("ip")), match.paper["cases"]]
