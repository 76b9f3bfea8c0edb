"""A user's program, written against commit 6f5f79f. Never edit it: every release must run it.

It works in the current folder, and leaves there the files that are stored beside it.
"""

import contextlib
import io
import json
from pathlib import Path

import pandas as pd

import fsea
from fsea.cli import main

# Fixed pickups at 0, 100 and 200 s, and a round trip of 120 s: two vehicles, or one with 40 s more.
jobs = pd.DataFrame({"job": ["a", "b", "c"], "release": [0, 100, 200]})
jobs = jobs.assign(origin="Saw", destination="Store", duration=80)
travel = pd.DataFrame({"from": ["Store"], "to": ["Saw"], "seconds": [40]})
shuttle = fsea.Problem.from_frames(jobs=jobs, travel=travel)
assert isinstance(shuttle, fsea.Problem)

steps = []
solution = fsea.solve(
    shuttle, "auto", step=0, time_limit=60, seed=1, workers=1, progress=lambda *s: steps.append(s)
)
assert isinstance(solution, fsea.Solution) and steps[-1][1:] == (2, 2)
assert (solution.fleet_size, solution.lower_bound, solution.gap) == (2, 2, 0)
assert solution.optimal and solution.proof and solution.stopped_by == "proof"
assert solution.solve_seconds >= 0 and "2 vehicles" in str(solution)
columns = {"vehicle", "job", "origin", "destination", "start", "end", "release", "due"}
assert columns <= set(solution.to_frame())
verdict = fsea.check(problem=shuttle, solution=solution)
assert verdict and verdict.ok and not verdict.faults and verdict.to_dict()["verified_bound"] == 2
assert fsea.solve(shuttle, method="fsea", step=20, iterations=20).lower_bound is None
assert fsea.solve(shuttle, method="ip", step=20).optimal
assert fsea.solve(shuttle, target=3, iterations=10).fleet_size <= 3

slack = fsea.sweep(shuttle, over="slack", values=[20, 40], iterations=1000, seed=0, workers=1)
assert (slack.current, slack.saving, slack.solutions[40].fleet_size) == (0, 40, 1)
assert slack.to_frame()["fleet_size"].tolist() == [2, 2, 1] and slack.to_dict()["saving"] == 40
assert fsea.simulate(shuttle, replay=solution).to_frame()["machine_wait"].tolist() == [0]
try:
    fsea.sweep(shuttle, "cranes")
except fsea.InputError as error:
    assert isinstance(error, ValueError)
else:
    raise AssertionError("a job list has no cranes")


def command(line):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main(line.split()) == 0, line
    return json.loads(out.getvalue()) if "--json" in line else None


for name in "port", "factory", "warehouse":
    command(f"example {name}")
port = fsea.Problem.from_terminal("port/terminal.yaml", buffer=2, containers=20, cranes=1)
breakdowns = {"failure_rate": 2.5e-5, "repair_time": 500, "service_level": 0.9, "workers": 1}
robust = fsea.robust(port, draws=2, method="fsea", iterations=20, replications=5, **breakdowns)
assert robust.recommended >= robust.static_fleet - 1 and robust.robust_fleet > 0
assert 0 <= robust.confidence <= 1 and robust.to_frame()["service"].max() == 1
calls = fsea.simulate(port, fleet=range(1, 9), max_wait=60, replications=3, **breakdowns)
assert calls.recommended == calls.to_dict()["recommended"] and calls.confidence is not None
assert len(calls.events(fleet=5, replication=0))

problems = {
    "port": "port/terminal.yaml --buffer 2",
    "factory": "factory/jobs.csv --travel factory/travel.csv",
    "warehouse": "warehouse/jobs.csv --travel warehouse/travel.csv --empty-speed 2 "
    "--loaded-speed 1.5",
}
for name, files in problems.items():
    answer = command(f"solve {files} --iterations 200000 --seed 0 --json")
    assert answer["optimal"] and answer["format_version"] == 1 and answer["bottleneck"]
    assert {"vehicle", "job", "start"} <= answer["schedule"][0].keys()
    Path(name, "solution.json").write_text(json.dumps(answer) + "\n")
    checked = command(f"check {files} {name}/solution.json --json")
    assert checked["ok"] and checked["verified_bound"] == answer["lower_bound"]

factory = fsea.Problem.from_files("factory/jobs.csv", travel="factory/travel.csv", step=None)
assert fsea.check(factory, "factory/solution.json")
small = f"{problems['factory']} --workers 1 --json"
assert command(f"sweep {small} --over speed --values 1,2 --iterations 99")["rows"]
assert command(f"robust {small} --failure-rate 1e-5 --repair-time 60")["fleets"]
assert command(f"simulate {small} --replay factory/solution.json")["fleets"]
