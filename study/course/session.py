"""A notebook's view of the repository: it reads results, and shows or publishes its own."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, get_args

import matplotlib.pyplot as plt
import pandas as pd
import yaml
from IPython import get_ipython
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from fsea.report.plots.theme import THEME, figure_bytes
from fsea.runtime.atomic import write_files

Outcome = Literal["reproduced", "partly", "not reproduced", "not testable"]


class Study:
    """Only the pipeline sets FSEA_PUBLISH. Without it nothing is written, so play freely."""

    def __init__(self) -> None:
        here = Path.cwd()
        depth = [(folder / "params.yaml").exists() for folder in (here, *here.parents)].index(True)
        self.root = Path(*[".."] * depth)  # relative, so that no output shows a local path
        self.params = self._yaml("params.yaml")
        self._notebook = os.environ.get("FSEA_PUBLISH")
        self.publishing = bool(self._notebook)
        self._verdicts: list[dict[str, str]] = []
        plt.rcParams.update(THEME)
        if shell := get_ipython():  # or a figure that pyplot did not make would show as text
            shell.display_formatter.formatters["image/png"].for_type(Figure, _picture)

    @property
    def paper(self) -> dict[str, Any]:
        """The published numbers, for comparison only."""
        return self._yaml("instances/published.yaml")

    def raw(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.root / "results" / "raw" / f"{name}.csv")

    def timings(self, name: str) -> pd.DataFrame:
        """The columns that depend on the clock. `attrs["hardware"]` says where they were taken."""
        with open(self.root / "results" / "timings" / f"{name}.csv", encoding="utf-8") as file:
            hardware = file.readline().strip("# \n")
            table = pd.read_csv(file)
        table.attrs["hardware"] = hardware
        return table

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

    def verdict(
        self, *, where: str, claim: str, measured: str, rule: str, outcome: Outcome
    ) -> None:
        """Judge one of the paper's claims, here and on the page of verdicts.

        where: its table, figure or section. rule: what decides the outcome, in a sentence.
        """
        if outcome not in get_args(Outcome):
            raise ValueError(f"unknown outcome {outcome!r}")
        row = {"where": where, "claim": claim, "measured": measured, "rule": rule}
        self._verdicts.append(row | {"outcome": outcome})
        text = json.dumps(self._verdicts, indent=1, ensure_ascii=False)
        self.publish(f"results/verdicts/{self._notebook}.json", text + "\n")
        self.say(
            f"> **{where}: {outcome}.**\n>\n> *The paper:* {claim}\n>\n"
            f"> *Measured:* {measured}\n>\n> *Rule:* {rule}"
        )

    def mark(self, answer: Any, is_right: Callable[[Any], Any], hint: str) -> None:
        """Check the answer to an exercise, which is None until the student gives one."""
        if answer is None:
            print("Not answered yet.")
        else:
            print("Correct." if is_right(answer) else f"Not yet. {hint}")

    def publish(self, path: str, content: bytes | str) -> None:
        if self.publishing:
            write_files({self.root / path: content})

    def _yaml(self, path: str) -> dict[str, Any]:
        return yaml.safe_load((self.root / path).read_text(encoding="utf-8"))


def _picture(figure: Figure) -> tuple[bytes, dict[str, Any]]:
    return figure_bytes(figure, "png"), {"width": round(figure.get_figwidth() * 96)}


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _is_text(column: pd.Series) -> bool:
    return bool(column.str.match(r"[^\d+-]").any())
