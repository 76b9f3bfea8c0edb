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

REPEATS = 9
ROOT = Path(__file__).parent.parent
IMPORTS = "-c 'import pandas, numba, scipy'"


def seconds(arguments, folder, cache=None):
    environment = os.environ | {"NUMBA_CACHE_DIR": cache or tempfile.mkdtemp(dir=folder)}
    started = time.perf_counter()
    command = [sys.executable, *shlex.split(arguments)]
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def beside_imports(arguments, folder, cache=None, repeats=REPEATS):
    """Each run follows one of the imports, so that a drift in the machine's speed hits both."""
    runs = [(seconds(IMPORTS, folder), seconds(arguments, folder, cache)) for _ in range(repeats)]
    ratio = statistics.median(ours / imports for imports, ours in runs)
    return f"{statistics.median(ours for _, ours in runs):.2f} | {ratio:.2f}"


def resized(path, containers, copy):
    copy.write_text(re.sub(r"containers: \d+", f"containers: {containers}", path.read_text()))
    return f"-m fsea solve {shlex.quote(str(copy))}"


def main():
    with tempfile.TemporaryDirectory() as name:
        folder, readme = Path(name), (ROOT / "README.md").read_text()
        runs = {
            "`fsea --help`": "-m fsea --help",
            "The README's four jobs": "-m fsea solve jobs.csv --travel travel.csv",
        }
        for name, text in re.findall(r'title="(.*?)"\n(.*?)```', readme, re.DOTALL):
            (folder / name).write_text(text)
        for name, files in EXAMPLES.items():
            write_example(name, folder / name)
            runs[f"The example `{name}`"] = f"-m fsea solve {files.format(folder=name)}"
        port, electric = ROOT / "instances" / "port_a.yaml", folder / "electric" / "terminal.yaml"
        harder = {  # these may have to compile
            "Port A with 80 jobs": resized(port, 80, folder / "80.yaml"),
            "A first schedule for 1,000 jobs": resized(port, 1000, folder / "1000.yaml")
            + " --iterations 0",
        }
        filled = str(folder / "cache")
        seconds(
            resized(electric, 700, electric.with_stem("700")) + " --iterations 0", folder, filled
        )
        print(f"| Median of {REPEATS} | Empty cache (s) | ÷ imports | Filled (s) | ÷ imports |")
        print("|:--|--:|--:|--:|--:|")
        for name, arguments in (runs | harder).items():
            cold = beside_imports(arguments, folder, repeats=1 if name in harder else REPEATS)
            print(f"| {name} | {cold} | {beside_imports(arguments, folder, filled)} |", flush=True)


if __name__ == "__main__":
    main()
