"""FSEA on the large cases that close Section VII-D."""

from study.setup.cases import Params, large_cases
from study.setup.repeats import KEYS, TIMED, repeat
from study.setup.runs import collect, save
from study.setup.trials import trials


def run(params: Params) -> None:
    shared = {"runs": params["large"]["runs"], "evolution": params["evolution"]}
    wanted = trials(large_cases(params), params["large"]["readings"])
    save("large", collect("large", repeat, [{"trial": t} | shared for t in wanted]), KEYS, TIMED)
