"""Section VII-F and beyond: FSEA with other operators, and with other values of its parameters.

Each variant runs many times on a few cases, as in the paper. Two cases can hide an effect, so
each variant and each value also runs once on every case of a sweep.
"""

from study.setup.cases import Case, Params, case, cases
from study.setup.repeats import repeat
from study.setup.runs import Rows, collect, save
from study.setup.variants import VARIANTS


def repeat_variant(case: Case, runs: int, evolution: Params, variant: str, change: Params) -> Rows:
    """`change` holds the one parameter that differs from `evolution`, if any does."""
    parameter, value = next(iter(change.items()), (None, None))
    labels = {"variant": variant, "parameter": parameter, "value": value}
    return [labels | row for row in repeat(case, runs, evolution | change, VARIANTS[variant])]


def run(params: Params) -> None:
    setup, evolution = params["ablations"], params["evolution"]
    variants: list[Params] = [{"variant": variant, "change": {}} for variant in VARIANTS]
    changes: list[Params] = [
        {"variant": "FSEA", "change": {parameter: value}}
        for parameter, values in setup["sensitivity"].items()
        for value in values
        if value != evolution[parameter]
    ]
    sweep = cases({"cases": params["cases"] | setup["sweep"]})
    parts = {
        "ablations": ([case(**each) for each in setup["cases"]], setup["runs"], variants),
        "ablation_sweep": (sweep, 1, variants + changes),
    }
    for name, (chosen, runs, trials) in parts.items():
        shared = {"runs": runs, "evolution": evolution}
        tasks = [{"case": each} | shared | trial for each in chosen for trial in trials]
        rows = collect("ablations", repeat_variant, tasks)
        save(name, rows.drop(columns=["seconds", "total_seconds"]))
