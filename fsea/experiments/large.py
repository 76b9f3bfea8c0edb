"""FSEA on the large cases that close Section VII-D."""

from fsea.experiments.cases import Params, case
from fsea.experiments.fsea import repeat_and_save


def run(params: Params) -> None:
    large = params["large"]
    chosen = [
        case(port, containers=containers, buffer=large["buffer"])
        for containers in large["containers"]
        for port in params["cases"]["cranes"]
    ]
    repeat_and_save("large", chosen, large["runs"], params)
