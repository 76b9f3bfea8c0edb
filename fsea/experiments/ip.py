"""The benchmark of Section VII-A: the integer programme on every case, under a cap and a limit."""

from fsea.exact.graph import count_arcs, slots
from fsea.exact.ip import attempt
from fsea.experiments.cases import Case, Params, cases
from fsea.experiments.runs import Rows, collect, save
from fsea.jit import Stopwatch


def solve_case(case: Case, most_arcs: int, time_limit: float) -> Rows:
    problem = case.terminal.instance()
    size = {"nodes": int(slots(problem.arrays()).sum()), "arcs": count_arcs(problem.arrays())}
    clock = Stopwatch()
    status, solution = attempt(problem, time_limit, most_arcs)
    outcome = {
        "status": status,
        "fleet": solution and solution.fleet_size,
        "lower_bound": solution and solution.lower_bound,
        "seconds": round(clock.seconds, 3),
    }
    return [case.labels | size | outcome]


def run(params: Params) -> None:
    runs = collect(solve_case, [{"case": case} | params["ip"] for case in cases(params)])
    save("ip", runs, keys=["case"], timed=["status", "fleet", "lower_bound", "seconds"])
