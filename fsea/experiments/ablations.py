"""Section VII-F and beyond: FSEA with other operators, and with other values of its parameters."""

from fsea.evolution.ablation import VARIANTS
from fsea.experiments.cases import Case, Params, case
from fsea.experiments.fsea import repeat
from fsea.experiments.runs import Rows, collect, save


def repeat_variant(case: Case, runs: int, evolution: Params, variant: str, change: Params) -> Rows:
    """`change` holds the one parameter that differs from `evolution`, if any does."""
    parameter, value = next(iter(change.items()), (None, None))
    labels = {"variant": variant, "parameter": parameter, "value": value}
    return [labels | row for row in repeat(case, runs, evolution | change, VARIANTS[variant])]


def run(params: Params) -> None:
    setup, evolution = params["ablations"], params["evolution"]
    trials: list[Params] = [{"variant": variant, "change": {}} for variant in VARIANTS]
    trials += [
        {"variant": "FSEA", "change": {parameter: value}}
        for parameter, values in setup["sensitivity"].items()
        for value in values
        if value != evolution[parameter]
    ]
    shared = {"runs": setup["runs"], "evolution": evolution}
    tasks = [{"case": case(**each)} | shared | trial for each in setup["cases"] for trial in trials]
    runs = collect(repeat_variant, tasks)
    save("ablations", runs.drop(columns=["seconds", "total_seconds"]))
