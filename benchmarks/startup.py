"""How long a person waits for a small solve: whole processes, with an empty and a filled cache."""

import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from fsea.io.examples import EXAMPLES, write_example

REPEATS = 5
README = Path(__file__).parent.parent / "README.md"


def seconds(arguments, folder, cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": cache or tempfile.mkdtemp(dir=folder)}
    started = time.perf_counter()
    command = [sys.executable, *shlex.split(arguments)]
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def main():
    with tempfile.TemporaryDirectory() as folder:
        runs = {
            "Importing pandas, numba and SciPy": "-c 'import pandas, numba, scipy'",
            "`fsea --help`": "-m fsea --help",
            "The README's four jobs": "-m fsea solve jobs.csv --travel travel.csv",
        }
        for name, text in re.findall(r'title="(.*?)"\n(.*?)```', README.read_text(), re.DOTALL):
            Path(folder, name).write_text(text)
        for name, files in EXAMPLES.items():
            write_example(name, Path(folder, name))
            runs[f"The example `{name}`"] = f"-m fsea solve {files.format(folder=name)}"
        filled = str(Path(folder, "cache"))
        port = (README.parent / "instances" / "port_a.yaml").read_text()
        Path(folder, "large.yaml").write_text(port.replace("containers: 100", "containers: 1000"))
        large = "-m fsea solve large.yaml --iterations 0"
        compiling = seconds(large, folder, filled)
        print(f"| Median of {REPEATS} | Empty cache (s) | Filled cache (s) |\n|---|--:|--:|")
        for name, arguments in runs.items():
            cold, warm = (
                statistics.median(seconds(arguments, folder, cache) for _ in range(REPEATS))
                for cache in (None, filled)
            )
            print(f"| {name} | {cold:.2f} | {warm:.2f} |")
        loading = seconds(large, folder, filled)
        print(f"| A first schedule for 1,000 jobs, once | {compiling:.2f} | {loading:.2f} |")


if __name__ == "__main__":
    main()
