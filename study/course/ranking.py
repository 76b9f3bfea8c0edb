"""`rank(operator)`: a student's operator against FSEA, its ablations and the proved minimum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd
from IPython.display import Markdown, display
from matplotlib.figure import Figure

import fsea
from fsea.paper.evolution.learning import adaptive_learning
from fsea.paper.evolution.local_search import reduce_job_sequences
from fsea.paper.evolution.mutation import mutate
from fsea.paper.evolution.run import Operator, evolve, reproduce
from fsea.planning.confidence import half_width
from fsea.runtime.jit import Stopwatch
from study.course.marking import Wrong
from study.course.moves import Guarded, Move, as_operator
from study.plots.static import ranked_fleets
from study.setup.cases import case
from study.setup.variants import VARIANTS

YOURS, CONTROL = "with your operator", "with a second mutation"
ABLATIONS = "no adaptive learning", "no local search", "no mutation", "no mutation, no learning"
RIVALS: dict[str, Sequence[Operator]] = {
    "FSEA": VARIANTS["FSEA"],
    CONTROL: (mutate, reproduce),  # or an added operator could win by the extra step alone
} | {name: VARIANTS[name] for name in ABLATIONS}
FEWEST_RUNS = 3


@dataclass(frozen=True)
class Ranking:
    """In a notebook it shows as a picture, a table and a sentence."""

    title: str
    fleets: pd.DataFrame  # a row for each seed, and a column for each method
    bound: int  # no schedule has fewer vehicles
    proved: bool  # and one has that many
    note: str = ""

    def against(self, rival: str, method: str = YOURS) -> tuple[float, float]:
        """The mean of the vehicles more than the rival, seed by seed, and its 95% margin."""
        more = self.fleets[method] - self.fleets[rival]
        return float(more.mean()), float(half_width(more.std(), len(more)))

    def beats(self, rival: str) -> bool:
        return sum(self.against(rival)) < 0

    def table(self) -> pd.DataFrame:
        """The best first. Equals share a place."""
        means = self.fleets.mean().sort_values(kind="stable")
        margins = half_width(self.fleets.std(), len(self.fleets))
        hits = (self.fleets == self.bound).sum()
        rows = [
            {
                "place": int((means < mean).sum()) + 1,
                "method": name,
                "vehicles": f"{mean:.2f} ± {margins[name]:.2f}",
                "more than FSEA": "{:+z.2f} ± {:.2f}".format(*self.against("FSEA", str(name))),
                f"runs at {self.bound}": f"{hits[name]} of {len(self.fleets)}",
            }
            for name, mean in means.items()
        ]
        return pd.DataFrame(rows)

    def figure(self) -> Figure:
        label = "proved minimum" if self.proved else "proved lower bound"
        ax = ranked_fleets(self.fleets[self.table()["method"]], YOURS, self.bound, label)
        ax.set_xlabel(f"vehicles ({self.title})")
        return ax.get_figure(root=True)  # type: ignore[return-value]

    def __str__(self) -> str:
        more, margin = self.against("FSEA")
        if self.beats("FSEA"):
            verdict = "beats FSEA" + ", but not a second mutation" * (not self.beats(CONTROL))
        else:
            verdict = "does worse than FSEA" if more > margin else "cannot be told from FSEA"
        hits = (self.fleets[[YOURS, "FSEA"]] == self.bound).sum()
        return (
            f"Your operator {verdict}: {more:+z.2f} ± {margin:.2f} vehicles. It reached the proved "
            f"{'minimum' if self.proved else 'lower bound'} of {self.bound} in {hits[YOURS]} of "
            f"{len(self.fleets)} runs, and FSEA in {hits['FSEA']}.{self.note}"
        )

    def _ipython_display_(self) -> None:
        table = self.table().to_markdown(index=False, disable_numparse=True)
        display(self.figure(), Markdown(f"{table}\n\n{self}"))


def rank(
    operator: Move,
    ship: fsea.Problem | None = None,
    *,
    replace_mutation: bool = False,
    runs: int = 10,
    generations: int = 300,
    seed: int = 0,
    seconds: float = 50,
) -> Ranking:
    """Run FSEA with `operator(routes, jobs, rng)` applied to each individual in each generation.

    The operator changes `routes` in place, or returns new ones. `Wrong` says so if they are not a
    schedule. Every method has the same loop, first populations and generations. The operator has
    its own `rng`, so one that does nothing gets exactly FSEA's results. Time is not compared,
    since only the operator is not compiled.

    ship: B1-100-b00 unless given, on which FSEA stops a vehicle short of the minimum.
    replace_mutation: the operator takes the place of Algorithm 3, and does not come before it.
    seed: of the first run. Check an operator on seeds that you did not develop it on.
    seconds: after this long, compiling aside, the ranking is of the runs that are complete.
    """
    if runs < FEWEST_RUNS:
        raise Wrong(f"An interval takes at least {FEWEST_RUNS} runs, and not {runs}.")
    problem = _usual_ship() if ship is None else ship
    problem.refuse_vehicles("rank")
    clock, best = Stopwatch(), _solved(problem)
    bound = best.lower_bound or 1
    rest = (reduce_job_sequences, adaptive_learning) if replace_mutation else (reproduce,)

    def fleet(operators: Sequence[Operator], seed: int) -> int:
        run = evolve(
            problem,
            np.random.default_rng(seed),
            generations,
            operators=operators,
            watch=lambda run: run.fitness <= bound or clock.seconds > seconds,
        )
        return fsea.Solution(problem, run.schedule, "fsea", "iteration budget", 0).fleet_size

    rows = []
    for each in range(seed, seed + runs):
        yours = as_operator(Guarded(operator, problem, Random(each)))
        methods = {YOURS: (yours, *rest)} | RIVALS
        row = {method: fleet(operators, each) for method, operators in methods.items()}
        if clock.seconds > seconds:
            break
        rows.append(row)
    note = f" Only {len(rows)} of {runs} runs ended within {seconds:g} s." * (len(rows) < runs)
    if len(rows) < FEWEST_RUNS:
        raise Wrong(f"The operator is too slow.{note} Try fewer moves, or pass more `seconds`.")
    title = f"{problem.name}, {generations} generations"
    return Ranking(title, pd.DataFrame(rows), bound, best.optimal, note)


@cache
def _usual_ship() -> fsea.Problem:
    usual = case("B", Path(__file__).parents[2], cranes=1, containers=100, buffer=0)
    return replace(usual.terminal.instance(), name=usual.name)


@lru_cache(maxsize=8)
def _solved(problem: fsea.Problem) -> fsea.Solution:
    """Kept, since a student ranks many times, and repeated solves would compile `auto`."""
    return fsea.solve(problem, iterations=20_000)
