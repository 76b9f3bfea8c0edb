"""How long a person waits for the command line: whole processes, with the kernels compiled."""

import statistics
import subprocess
import sys
import tempfile
import time

REPEATS = 7
FACTORY = "factory/jobs.csv --travel factory/travel.csv"
TARGETS = {
    "--help": 0.3,
    f"solve {FACTORY}": 2,
    "solve port/terminal.yaml": 2,
    f"solve {FACTORY} --out answer": None,
}


def seconds(arguments: str, folder: str) -> float:
    command = [sys.executable, "-m", "fsea", *arguments.split()]
    started = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    print(f"| Command | Median of {REPEATS} (s) | Slowest (s) | Target (s) |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for example in "factory", "port":
            seconds(f"example {example}", folder)
        for arguments, target in TARGETS.items():
            _, *times = (seconds(arguments, folder) for _ in range(1 + REPEATS))
            middle, slowest = statistics.median(times), max(times)
            print(f"| `fsea {arguments}` | {middle:.2f} | {slowest:.2f} | {target or ''} |")


if __name__ == "__main__":
    main()
