"""Time and memory to read files of growing size, and to refuse those past the limits.

Each file is read by a process of its own, under a cap on its address space. Linux only.

    python benchmarks/reading.py [--quick]
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from ast import literal_eval
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import chain
from pathlib import Path

import openpyxl

CAP_MB = 1500
HEAD = ["job", "origin", "destination", "release", "due", "duration"]


def jobs(count: int, places: int, dated: bool = False) -> Iterator[list]:
    rng = random.Random(0)
    yield HEAD
    for job in range(count):
        window: list = [job, job + 600]
        if dated:
            window = [datetime(2025, 3, 4) + timedelta(seconds=moment) for moment in window]
        ends = [f"P{job % places}", f"P{rng.randrange(places)}"]
        yield [f"J{job}", *ends, *window, rng.randrange(600, 6000) / 10]


def matrix(places: int) -> Iterator[list]:
    yield ["from", *(f"P{b}" for b in range(places))]
    for a in range(places):
        yield [f"P{a}", *(abs(a - b) * 15 / 10 for b in range(places))]


def pairs(places: int) -> Iterator[list]:
    trips = ([f"P{a}", f"P{b}", abs(a - b) * 15 / 10] for a in range(places) for b in range(places))
    return chain([["from", "to", "seconds"]], trips)


def grid(side: int) -> Iterator[list]:
    """Two-way roads, 12.5 s from one crossing to the next."""
    yield ["from", "to", "seconds"]
    for a in range(side * side):
        for b in [a + 1] * bool((a + 1) % side) + [a + side] * (a + side < side * side):
            yield from ([f"P{a}", f"P{b}", 12.5], [f"P{b}", f"P{a}", 12.5])


def points(places: int) -> Iterator[list]:
    rng = random.Random(0)
    rows = ([f"P{a}", rng.uniform(47, 48), rng.uniform(-123, -122)] for a in range(places))
    return chain([["place", "lat", "lon"]], rows)


def csv(name: str, rows: Iterable[list]) -> str:
    with open(name, "w") as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in rows)
    return name


def xlsx(count: int) -> str:
    book = openpyxl.Workbook(write_only=True)
    for rows in jobs(count, 20), matrix(20):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def cases(scale: int) -> Iterator[tuple[str, list[str]]]:
    """Each case's files are written just before it is read."""
    small = csv("small.csv", matrix(20))
    for count in 10_000 // scale, 100_000 // scale, 500_000 // scale:
        yield f"{count:,} jobs, CSV", [csv("jobs.csv", jobs(count, 20)), small]
    for count in 10_000 // scale, 100_000 // scale:
        yield f"{count:,} jobs, CSV with dates", [csv("jobs.csv", jobs(count, 20, True)), small]
    for count in 10_000 // scale, 100_000 // scale:
        yield f"{count:,} jobs, xlsx", [xlsx(count)]
    for layout in matrix, pairs:
        for places in 632 // scale, 2000 // scale:  # the second has ten times the trips
            files = [csv("jobs.csv", jobs(places, places)), csv("travel.csv", layout(places))]
            yield f"{places:,} places, {layout.__name__}", files

    files = [csv("jobs.csv", jobs(2000 // scale, 2000 // scale)), csv("at.csv", points(2000))]
    yield f"{2000 // scale:,} places, coordinates", [*files, "empty_speed=10"]
    roads = csv("roads.csv", grid(200))
    for places in 600 // scale, 3000:
        files = [csv("jobs.csv", jobs(places, places)), roads, "network=True"]
        yield f"{places:,} places on a network of 159,200 links", files
    flows = csv("flows.csv", [["origin", "destination", "per_hour"], ["P0", "P1", 1000]])
    for hours in 100 // scale, 100_000:
        yield f"flows of {1000 * hours:,} loads", [flows, small, f"hours={hours}"]

    yield "1,000,000 jobs", [csv("jobs.csv", jobs(1_000_000, 20)), small]
    yield "10,000 places", [csv("jobs.csv", jobs(10_000, 10_000)), small]
    with open("huge.csv", "wb") as file:
        file.truncate(5 * 10**9)  # sparse, so it takes no room
    yield "a file of 5 GB", ["huge.csv", small]
    with (
        zipfile.ZipFile("packed.xlsx", "w", zipfile.ZIP_DEFLATED) as book,
        book.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(1000):
            part.write(b" " * 10**6)
    yield "an xlsx that unpacks to 1 GB", ["packed.xlsx"]
    levels = (f"k{n + 1}: &k{n + 1} [{f'*k{n},' * 10}]\n" for n in range(12))
    Path("aliases.yaml").write_text("k0: &k0 x\n" + "".join(levels))
    yield "YAML aliases for 10^12 values", ["aliases.yaml"]


def measure(arguments: list[str]) -> None:
    """The arguments are files, and then keywords such as hours=8."""
    files = [argument for argument in arguments if "=" not in argument]
    pairs = (argument.split("=") for argument in arguments[len(files) :])
    options = {name: literal_eval(value) for name, value in pairs}
    resource.setrlimit(resource.RLIMIT_AS, (CAP_MB * 10**6,) * 2)
    from fsea import InputError, Problem

    start, outcome = time.process_time(), "read"
    try:
        Problem.from_files(*files, **options)
    except InputError as error:
        outcome = f"refused: {error}"
    seconds = time.process_time() - start
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1000
    print(f"{seconds:.2f} | {peak:.0f} | {outcome}")


def main() -> None:
    script, home = Path(__file__).resolve(), Path.cwd()
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    print(f"| Input | CPU seconds | Peak MB | Outcome, under a cap of {CAP_MB} MB |")
    print("|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, files in cases(10 if "--quick" in sys.argv else 1):
            command = [sys.executable, str(script), "--measure", *files]
            row = subprocess.check_output(command, text=True, env=environment)
            print(f"| {name} | {row.strip()} |", flush=True)
        os.chdir(home)


if __name__ == "__main__":
    measure(sys.argv[2:]) if "--measure" in sys.argv else main()
