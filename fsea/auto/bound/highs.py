"""HiGHS in a process of its own, because nothing else stops it promptly at a limit or Ctrl-C."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import Any

import numpy as np


def run_highs(model: dict[str, Any], should_stop: Callable[[], bool]) -> Any:
    """The columns' values in the first solution found, or "impossible", or "unknown"."""
    command, pipe = [sys.executable, "-P", __file__], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child:
        try:
            assert child.stdin
            child.stdin.write(pickle.dumps(model))
            child.stdin.flush()
            while not should_stop():
                try:
                    answer, _ = child.communicate(timeout=0.02)
                except subprocess.TimeoutExpired:
                    continue
                return pickle.loads(answer) if child.returncode == 0 else "unknown"
        finally:
            child.kill()
    return "unknown"


def _solve(model: dict[str, Any]) -> Any:
    import highspy

    lp, highs = highspy.HighsLp(), highspy.Highs()
    lp.num_row_, lp.num_col_ = len(model["row_lower"]), len(model["cost"])
    lp.row_lower_, lp.row_upper_ = model["row_lower"], model["row_upper"]
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model["cost"], 0 * model["upper"], model["upper"]
    lp.integrality_ = [highspy.HighsVarType.kInteger] * lp.num_col_
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = model["columns"]
    options = {"output_flag": False, "threads": 1, "mip_max_improving_sols": 1} | model["options"]
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return "impossible"
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return "unknown"
    return np.array(highs.getSolution().col_value)


if __name__ == "__main__":
    pickle.dump(_solve(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
