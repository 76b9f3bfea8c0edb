"""How soon `auto` proves its answers, by the clock and on two cores.

python benchmarks/proofs.py cases [--ships 0 1 2]   the 165 cases; ships 0 are the committed ones
python benchmarks/proofs.py scale FOLDER            each family, and ten times its size
python benchmarks/proofs.py limits                  how late the time limit and Ctrl-C end a solve
"""

import argparse
import signal
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from families import families, ten_times

import fsea
from fsea.problem.model import Problem
from study.setup.cases import case, cases

SCALED = "1000 bus trips", "4140 bus trips", "1000 orders", "8 cranes", "12 cranes, seed 1"


def load_kernels():
    fsea.solve(case("A", containers=1000).terminal.instance(), iterations=0)


def solved(problem, **options):
    """The bound is the one that `check` verifies."""
    solution = fsea.solve(problem, **options)
    began = time.perf_counter()
    assert (verdict := fsea.check(problem, solution))
    return {
        "fleet": solution.fleet_size,
        "bound": verdict.verified_bound or solution.certificate.bound,
        "seconds": round(solution.solve_seconds, 3),
        "check (s)": round(time.perf_counter() - began, 1),
    }


def all_cases(options):
    for step, ships in product((60, 0), options.ships):
        runs = []
        for each in cases(yaml.safe_load(Path("params.yaml").read_text())):
            terminal = each.terminal.changed(seed=each.terminal.seed + 100 * ships, step=step)
            runs.append({"case": each.name} | solved(terminal.instance(), time_limit=10))
        runs = pd.DataFrame(runs).eval("gap = fleet - bound")
        yield {
            "starts": "grid" if step else "free",
            "ships": ships,
            "proved": (runs["gap"] == 0).sum(),
            "median (s)": runs["seconds"].median(),
            "slowest proof (s)": runs.loc[runs["gap"] == 0, "seconds"].max().round(1),
            "largest gap": runs["gap"].max(),
            "open": " ".join(runs.loc[runs["gap"] > 0, "case"]),
        }


def one_size(problem, seconds):
    def peak():
        """On Linux. `getrusage` would count the parent's peak too."""
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    load_kernels()
    before, steps = peak(), []
    fsea.solve(problem, time_limit=seconds, progress=lambda *step: steps.append(step))
    return steps, round(peak() - before)


def scale(options):
    """The larger problem has ten times as long, and is timed to the smaller one's final gap."""
    problems = families(options.folder)
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh_process:
        for name, hours in [*product(SCALED, [24]), ("1000 orders", 30)]:
            row, wanted = {"problem": name + f", {hours} h apart" * (hours != 24)}, None
            for times, problem in (1, problems[name]), (10, ten_times(problems[name], hours)):
                steps, memory = fresh_process.submit(one_size, problem, 10 * times).result()
                _, fleet, bound = steps[-1]
                wanted = fleet - bound if wanted is None else wanted
                at = next((f"{s:.1f}" for s, n, least in steps if n - least <= wanted), "never")
                row |= {f"{times}×: fleet, bound": f"{fleet}, {bound}"}
                row |= {f"{times}×: s to the gap": at, f"{times}×: MB": memory}
            yield row


def scattered(count, places, window):
    """Trips of up to an hour between random places, over a day."""
    rng = np.random.default_rng(0)
    spots = rng.uniform(0, 1200, (places, 2))
    empty = np.linalg.norm(spots[:, None] - spots, axis=2).astype(np.int64) * 1000
    origin, destination = rng.integers(places, size=(2, count))
    release, duration = (rng.integers(60, top, count) * 1000 for top in (86_400, 3600))
    names = (tuple(map(str, range(size))) for size in (count, places))
    return Problem(*names, origin, destination, release, release + 1000 * window, duration, empty)


def limits(options):
    """Whole calls of `solve`, with its check of the schedule."""
    load_kernels()
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    sizes = (50_000, 300, 0), (50_000, 300, 600), (50_000, 30, 14_400), (500_000, 3000, 600)
    for count, places, window in sizes:
        problem = scattered(count, places, window)
        row = {"jobs": count, "places": places, "window (s)": window}
        for name, limit, alarm in ("time limit of 2 s", 2, 0), ("Ctrl-C at 3 s", 600, 3):
            began = time.perf_counter()
            signal.alarm(alarm)
            solution = fsea.solve(problem, time_limit=limit)
            signal.alarm(0)
            row[name] = f"{time.perf_counter() - began:.1f}" + " (proved)" * solution.optimal
        yield row


if __name__ == "__main__":
    parts = {"cases": all_cases, "scale": scale, "limits": limits}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("folder", nargs="?")
    parser.add_argument("--ships", type=int, nargs="+", default=[0, 1, 2])
    options = parser.parse_args()
    load_kernels()
    print(pd.DataFrame(parts[options.part](options)).to_markdown(index=False))
