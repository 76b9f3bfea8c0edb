"""The benchmark of Section VII-A: the integer programme on every case, under a cap and a limit."""

from fsea.paper.ip.graph import count_arcs, slots
from fsea.paper.ip.model import attempt
from fsea.runtime.jit import Stopwatch
from study.setup.cases import Case, Params, cases
from study.setup.runs import Rows, collect, save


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
    runs = collect("ip", solve_case, [{"case": case} | params["ip"] for case in cases(params)])
    save("ip", runs, keys=["case"], timed=["status", "fleet", "lower_bound", "seconds"])
