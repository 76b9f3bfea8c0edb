"""The minimum fleet of every case by `auto`, with solution files that `fsea check` can verify."""

import json
from pathlib import Path

from fsea.experiments.cases import Case, Params, case, cases
from fsea.experiments.runs import Rows, collect, save
from fsea.io.atomic import write_files
from fsea.io.solution_file import check, solution_dict
from fsea.solver import solve


def prove(case: Case, starts: str, iterations: int, seed: int) -> Rows:
    problem = case.terminal.instance()
    problem = problem.with_step(0) if starts == "free" else problem
    solution = solve(problem, iterations=iterations, seed=seed, workers=1)
    if not (verdict := check(problem, solution)):
        raise RuntimeError(f"{case.name}: {verdict}")
    saved, certificate = solution_dict(solution), solution.certificate
    seconds = saved.pop("solve_seconds")
    outcome = {key: saved[key] for key in ("fleet_size", "lower_bound", "optimal", "proof")}
    ratio = sum(certificate.weights) / certificate.capacity if certificate else 0
    extra = {"ratio": round(ratio, 3), "seconds": round(seconds, 3)}
    file = json.dumps(saved, separators=(",", ":")) + "\n"
    return [case.labels | {"starts": starts} | outcome | extra | {"file": file}]


def run(params: Params) -> None:
    budgets, seed, large = params["optima"]["iterations"], params["optima"]["seed"], params["large"]
    large_cases = [
        case(port, containers=containers, buffer=large["buffer"])
        for containers in large["containers"]
        for port in params["cases"]["cranes"]
    ]
    tasks = [
        (each, starts, budgets[starts]) for starts in ("grid", "free") for each in cases(params)
    ]
    groups = {"optima": tasks, "large_optima": [(c, "grid", budgets["large"]) for c in large_cases]}
    for name, group in groups.items():
        runs = collect(
            prove, [{"case": c, "starts": s, "iterations": n, "seed": seed} for c, s, n in group]
        )
        paths = "results/proofs/" + runs["starts"] + "/" + runs["case"] + ".json"
        files: dict[Path, bytes | str] = dict(zip(map(Path, paths), runs.pop("file"), strict=True))
        write_files(files)
        save(name, runs, keys=["case", "starts"], timed=["seconds"])
