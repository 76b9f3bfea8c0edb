"""The minimum fleet of other ships, and with the blocks in turn, by `auto`.

Its table also repeats those of the stage `optima`, so that it holds every minimum that is known.
"""

import math

import pandas as pd

from fsea.auto.run import solve_auto
from study.setup.cases import Params, large_cases
from study.setup.reach import small_cases
from study.setup.runs import Rows, collect, save
from study.setup.trials import Trial, chosen, trials, trials_of

KEYS = ["case", "ship", "block_order"]


def _labels(trial: Trial) -> Params:
    order = chosen(trial.reading, "block_order")
    return trial.case.labels | {"ship": trial.ship, "block_order": order}


def minimise(trial: Trial, iterations: int, seed: int) -> Rows:
    found = solve_auto(trial.problem(), math.inf, iterations, None, seed, workers=1, progress=None)
    if found.stopped_by == "interrupt":  # it was meant for the whole stage
        raise KeyboardInterrupt
    return [_labels(trial) | {"fleet_size": found.fleet_size, "lower_bound": found.lower_bound}]


def run(params: Params) -> None:
    setup = params["minima"]
    wanted = [trial for design in setup["designs"] for trial in trials_of(design)]
    wanted += trials_of(params["ablations"]["design"])
    wanted += trials(small_cases(params), params["fsea"]["readings"])
    wanted += trials(large_cases(params), params["large"]["readings"])

    known = pd.concat(pd.read_csv(f"results/raw/{name}.csv") for name in ("optima", "large_optima"))
    known = known[known["starts"] == "grid"].assign(ship=0, block_order="shuffled")
    distinct = {tuple(_labels(trial)[key] for key in KEYS): trial for trial in wanted}
    done = set(known[KEYS].itertuples(index=False, name=None))
    shared = {"iterations": setup["iterations"], "seed": setup["seed"]}
    tasks = [{"trial": trial} | shared for key, trial in distinct.items() if key not in done]
    found = collect("minima", minimise, tasks)
    save("minima", pd.concat([known[found.columns], found]).drop_duplicates(KEYS))
