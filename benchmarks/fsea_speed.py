"""FSEA's time to compile, its time for 2,000 generations on one core, and its peak memory.

Run from the repository's root. Each row is a new process; the first fills an empty cache.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time

CASES = [  # port, cranes, containers, buffer, runs
    *[(*port, size, 10, 5) for size in (100, 300) for port in (("A", 3), ("B", 2))],
    ("A", 1, 100, 0, 5),  # few, long routes and many moves: the slowest kind of case
    ("A", 1, 300, 0, 5),
    ("A", 3, 3000, 10, 1),
]


def measure(port: str, cranes: str, containers: str, buffer: str, runs: str) -> None:
    import fsea

    sizes = {"cranes": int(cranes), "containers": int(containers), "buffer": int(buffer)}
    problem = fsea.Problem.from_terminal(f"instances/port_{port.lower()}.yaml", **sizes)
    started = time.process_time()
    fsea.solve(problem, "fsea", iterations=1)
    first = time.process_time() - started
    seconds = []
    for seed in range(int(runs)):
        started = time.process_time()
        fsea.solve(problem, "fsea", iterations=2000, seed=seed)
        seconds.append(time.process_time() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    cells = [port, cranes, containers, buffer, f"{first:.1f}", f"{statistics.median(seconds):.2f}"]
    print("|", " | ".join(cells), f"| {megabytes:.0f} |")


if __name__ == "__main__" and len(sys.argv) > 1:
    measure(*sys.argv[1:])
elif __name__ == "__main__":
    print("| Port | Cranes | Containers | Buffer | Compile or load (s) ", end="")
    print(
        "| 2,000 generations (median s) | Peak memory (MB) |\n|:--" + "|--:" * 6 + "|", flush=True
    )
    with tempfile.TemporaryDirectory() as cache:
        for case in CASES:
            command = [sys.executable, __file__, *map(str, case)]
            subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True)
