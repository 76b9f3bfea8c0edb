"""Repeated runs of FSEA on every case (Section VII-D)."""

from study.setup.cases import Params, cases
from study.setup.repeats import repeat_and_save


def run(params: Params) -> None:
    repeat_and_save("fsea", cases(params), params["fsea"]["runs"], params)
