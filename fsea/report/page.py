"""One self-contained HTML page for any result. It has no script and fetches nothing."""

from base64 import b64encode
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import jinja2
import matplotlib as mpl
import pandas as pd

from fsea import __version__
from fsea.problem.model import NEVER, Problem
from fsea.report.plots.theme import THEME, figure_bytes
from fsea.report.text import printable

# The browser draws the text, since it has fonts for scripts that matplotlib lacks.
_STYLE: Any = THEME | {"svg.fonttype": "none", "font.family": ["DejaVu Sans", "sans-serif"]}


@dataclass(frozen=True)
class Section:
    title: str
    text: Sequence[str] = ()  # paragraphs
    pictures: Sequence[str] = ()
    table: pd.DataFrame | None = None
    points: Sequence[str] = ()


def picture(plot: Callable[..., Any], *data: Any, **options: Any) -> str:
    """The axes that `plot` returns, as the address of an image. No matplotlibrc has a say."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        svg = figure_bytes(plot(*data, **options).figure, "svg")
    return "data:image/svg+xml;base64," + b64encode(svg).decode()


def page(problem: Problem, question: str, answer: str, sections: Sequence[Section]) -> str:
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(str(value)),
    )
    template = environment.from_string((files("fsea.report") / "page.html").read_text("utf-8"))
    return template.render(
        problem=problem, question=question, answer=answer, sections=sections, version=__version__
    )


def assumptions(problem: Problem, *more: str, planned: bool = True) -> Section:
    """What the reader of the files filled in, what the command assumed, and the model's limits."""
    starts = "at any moment"
    if problem.step:
        starts = f"at its release or a multiple of {problem.step_seconds:g} s later,"
    points = [
        *problem.assumptions,
        *more,
        *[f"A pickup may start {starts} up to its due time. An early vehicle waits."] * planned,
        "The vehicles are alike, carry one load at a time, and begin and end wherever needed.",
        "Traffic, charging and drivers' breaks count only as far as the given times include them.",
    ]
    if (problem.empty == NEVER).any():
        points.append("No vehicle makes an empty trip that was left out, or that cannot be made.")
    return Section("Assumptions", points=points)
