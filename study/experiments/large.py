"""FSEA on the large cases that close Section VII-D."""

from study.setup.cases import Params, large_cases
from study.setup.repeats import repeat_and_save


def run(params: Params) -> None:
    repeat_and_save("large", large_cases(params), params["large"]["runs"], params)
