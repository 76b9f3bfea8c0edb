"""How soon `auto` proves its answers, by the clock and on two cores.

    python benchmarks/proofs.py cases [--free] [--seed N] [--ships N] [--seconds S]
    python benchmarks/proofs.py scale
    python benchmarks/proofs.py iterations
    python benchmarks/proofs.py files JOBS TRAVEL [JOBS TRAVEL ...] [--seconds S]

`--seed` seeds the solver, and `--ships` generates another set of 165 cases.
"""

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

import fsea
from fsea.auto.search.attempt import Attempt
from fsea.auto.search.fleet import with_sentinels
from fsea.auto.search.greedy import greedy_routes
from study.setup.cases import case, cases


def solved(problem, **options):
    solution = fsea.solve(problem, **options)
    assert fsea.check(problem, solution)
    bounds = {"fleet": solution.fleet_size, "bound": solution.lower_bound, "gap": solution.gap}
    return bounds | {"seconds": round(solution.solve_seconds, 2)}


def all_cases(options):
    rows = []
    for each in cases(yaml.safe_load(Path("params.yaml").read_text())):
        terminal = each.terminal.changed(seed=each.terminal.seed + 100 * options.ships)
        problem = terminal.instance().with_step(0 if options.free else terminal.step)
        limits = {"time_limit": options.seconds, "seed": options.seed}
        rows.append({"case": each.name} | solved(problem, **limits))
    runs = pd.DataFrame(rows)
    proved = runs[runs["gap"] == 0]
    return [
        {
            "starts": "free" if options.free else "grid",
            "ships": options.ships,
            "seed": options.seed,
            "limit (s)": options.seconds,
            "proved": len(proved),
            "within 10 s": (proved["seconds"] <= 10).sum(),
            "median (s)": runs["seconds"].median(),
            "slowest proof (s)": proved["seconds"].max(),
            "largest gap": runs["gap"].max(),
            "open": " ".join(runs.loc[runs["gap"] > 0, "case"]),
        }
    ]


def one_size(port, containers, seconds):
    def peak():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts in KB

    fsea.solve(case(port, containers=30).terminal.instance(), iterations=1000)
    before, problem = peak(), case(port, containers=containers).terminal.instance()
    row = {"port": port, "jobs": containers} | solved(problem, time_limit=seconds)
    return row | {
        "peak MB": round(peak()),
        "KB a job": round((peak() - before) * 1024 / containers, 1),
    }


def iterations(options):
    """Timed on a fleet too small for the search to end. Sizes take turns, to share any noise."""
    rows = []
    for port, vehicles in ("A", 12), ("B", 15):
        ships = [case(port, containers=n).terminal.instance().arrays() for n in (300, 3000, 30_000)]
        for seed, jobs in product(range(5), ships):
            routes, weights = greedy_routes(jobs), np.ones(len(jobs.due))
            attempt = Attempt(with_sentinels(jobs, len(routes)), routes, vehicles)
            began = time.perf_counter()
            made = attempt.search(50_000, weights, np.random.default_rng(seed))
            each = (time.perf_counter() - began) / made * 1e6
            rows.append({"port": port, "jobs": len(weights), "µs an iteration": each})
    return pd.DataFrame(rows).groupby(["port", "jobs"], as_index=False).median().round(1)


def scale(options):
    sizes = [(p, n, limit) for n, limit in ((3000, 20), (30_000, options.seconds)) for p in "AB"]
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh_process:
        return list(fresh_process.map(one_size, *zip(*sizes, strict=True)))


def files(options):
    problems = map(fsea.Problem.from_files, options.paths[::2], options.paths[1::2])
    return [{"problem": p.name} | solved(p, time_limit=options.seconds) for p in problems]


if __name__ == "__main__":
    parts = {"cases": all_cases, "scale": scale, "iterations": iterations, "files": files}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("paths", nargs="*")
    parser.add_argument("--free", action="store_true")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--ships", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=120)
    options = parser.parse_args()
    print(pd.DataFrame(parts[options.part](options)).to_markdown(index=False))
