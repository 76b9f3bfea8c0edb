"""A notebook's view of the repository: it reads results, and shows or publishes its own."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython import get_ipython
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from fsea.problem.model import Problem
from fsea.report.plots.theme import THEME, figure_bytes
from fsea.runtime.atomic import write_files
from study.course.marking import Wrong, is_blank
from study.results import Results
from study.setup.cases import case


class Study(Results):
    """Only the pipeline sets FSEA_PUBLISH. Without it nothing is written, so play freely."""

    def __init__(self) -> None:
        here = Path.cwd()
        depth = [(folder / "params.yaml").exists() for folder in (here, *here.parents)].index(True)
        super().__init__(Path(*[".."] * depth))  # relative, so that no output shows a local path
        self.publishing = bool(os.environ.get("FSEA_PUBLISH"))
        plt.rcParams.update(THEME)
        if shell := get_ipython():  # or a figure that pyplot did not make would show as text
            shell.display_formatter.formatters["image/png"].for_type(Figure, _picture)

    def ship(self, port: str, **changes: Any) -> Problem:
        """The jobs of port "A" or "B". Keywords replace the keys of its file."""
        return case(port, self.root, **changes).terminal.instance()

    def say(self, markdown: str) -> None:
        """Show a sentence that was built from a result."""
        display(Markdown(markdown))

    def table(self, name: str, table: pd.DataFrame) -> None:
        """Show a table with flat columns, without its index, and publish results/NAME.csv, .md
        and .tex. Round its numbers first."""
        text = table.astype(object).map(_cell)
        align = ["left" if _is_text(text[column]) else "right" for column in text]
        markdown = text.to_markdown(index=False, disable_numparse=True, colalign=align)
        latex = text.to_latex(index=False, escape=True, column_format="".join(a[0] for a in align))
        for sign, command in {"±": "pm", "×": "times", "β": "beta", "γ": "gamma"}.items():
            latex = latex.replace(sign, f"$\\{command}$")
        self.say(markdown)
        self.publish(f"results/{name}.csv", table.to_csv(index=False, lineterminator="\n"))
        self.publish(f"results/{name}.md", markdown + "\n")
        self.publish(f"results/{name}.tex", latex)

    def figure(self, name: str, figure: Figure) -> None:
        """Show a figure, and publish figures/NAME.png and .pdf."""
        png, size = _picture(figure)
        if self.publishing:
            self.publish(f"figures/{name}.png", png)
            self.publish(f"figures/{name}.pdf", figure_bytes(figure, "pdf"))
        display(Image(png, **size))
        plt.close(figure)

    def mark(self, answer: Any, is_right: Callable[[Any], Any], hint: str) -> None:
        """Check the answer to an exercise, which is None until the student gives one."""
        if answer is None:
            print("Not answered yet.")
        else:
            print("Correct." if is_right(answer) else f"Not yet. {hint}")

    def examine(self, answer: Any, marker: Callable[..., str | None], *given: Any) -> None:
        """As `mark`, with a marker that raises `Wrong` to say why, or else may add a remark."""
        if is_blank(answer):
            print("Not answered yet.")
            return
        try:
            print(f"Correct. {marker(answer, *given) or ''}".strip())
        except Wrong as fault:
            print(f"Not yet. {fault}")

    def publish(self, path: str, content: bytes | str) -> None:
        if self.publishing:
            write_files({self.root / path: content})


def _picture(figure: Figure) -> tuple[bytes, dict[str, Any]]:
    return figure_bytes(figure, "png"), {"width": round(figure.get_figwidth() * 96)}


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _is_text(column: pd.Series) -> bool:
    return bool(column.str.match(r"[^\d+-]").any())
