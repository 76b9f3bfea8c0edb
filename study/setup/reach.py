"""The cases that are small enough for the integer programme."""

from fsea.paper.ip.graph import count_arcs
from study.setup.cases import Case, Params, cases


def small_cases(params: Params) -> list[Case]:
    cap = params["ip"]["most_arcs"]
    return [c for c in cases(params) if count_arcs(c.terminal.instance().arrays(), cap) <= cap]
