import re
from dataclasses import replace

from fsea import solve
from fsea.planning import slack
from fsea.planning.slack import least_slack
from tests.electric import AGV, yard
from tests.planning.test_sweeps import QUICK, electric, shuttle
from tests.problems import awkward, exhaustive_optimum


def sentence(problem, fleet):
    return least_slack(solve(problem, fleet=fleet, **QUICK), **QUICK)


def test_the_least_slack_worked_on_paper():
    found = sentence(shuttle(), 1)
    assert found.startswith("With 40 s more") and found.endswith("39 s is proved too little.")
    assert sentence(shuttle(), 2).endswith("with no extra time.")
    # At 36 kW the AGV needs 100 s at the charger, and has 50.
    assert sentence(electric(charge=36), 1).startswith("With 50 s more")


def test_no_slack_makes_up_for_a_shift():
    problem = yard(replace(AGV, opens=0, closes=200_000), releases=(50, 50))
    assert sentence(problem, 1).startswith("No extra time would")


def test_every_claim_agrees_with_exhaustive_search():
    claims = 0
    for problem in (awkward(seed, most_jobs=5) for seed in range(15)):
        text = sentence(problem, 1)
        for pattern, does in (r"With (\S+) s more", True), (r"(\S+) s is proved too little", False):
            for seconds in re.findall(pattern, text):
                later = replace(problem, due=problem.due + 1000 * int(seconds.replace(",", "")))
                assert (exhaustive_optimum(later) == 1) == does, text
                claims += 1
        assert "No extra time would" not in text
    assert claims >= 10


def test_without_a_bound_nothing_is_called_proved(monkeypatch):
    def unproved(problem, **options):
        return replace(solve(problem, **options), served_bound=len(problem))

    monkeypatch.setattr(slack, "solve", unproved)
    shift = yard(replace(AGV, opens=0, closes=200_000), releases=(50, 50))
    for problem in shuttle(), shift:
        text = least_slack(unproved(problem, fleet=1, **QUICK), **QUICK)
        assert "one may exist" in text and "proved" not in text
