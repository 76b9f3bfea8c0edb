"""Reading what the experiments wrote, the parameters, and the paper's numbers."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from study.setup.trials import DEFAULT, chosen


def block_orders(runs: pd.DataFrame) -> pd.Series:
    return runs["reading"].map(lambda reading: chosen(reading, "block_order"))


class Results:
    def __init__(self, root: Path = Path()) -> None:
        self.root = root
        self.params = self._yaml("params.yaml")

    @cached_property
    def paper(self) -> dict[str, Any]:
        """The published numbers, for comparison only."""
        return self._yaml("instances/published.yaml")

    def raw(self, name: str, reading: str | None = DEFAULT) -> pd.DataFrame:
        """The runs under one reading, or with None under all."""
        runs = pd.read_csv(self.root / "results" / "raw" / f"{name}.csv")
        if reading and "reading" in runs:
            return runs[runs["reading"] == reading].reset_index(drop=True)
        return runs

    def timings(self, name: str) -> pd.DataFrame:
        """The columns that depend on the clock. `attrs["hardware"]` says where they were taken."""
        with open(self.root / "results" / "timings" / f"{name}.csv", encoding="utf-8") as file:
            hardware = file.readline().strip("# \n")
            table = pd.read_csv(file)
        table.attrs["hardware"] = hardware
        return table

    def timed(self, name: str, reading: str | None = DEFAULT) -> pd.DataFrame:
        return self.raw(name, reading).merge(self.timings(name))

    def marked(self, name: str, reading: str | None = DEFAULT) -> pd.DataFrame:
        """Runs with the smallest fleet that `auto` found for their ship, as `minimum`, and whether
        that is `proved`. Those for which it was not run are left out."""
        runs, minima = self.raw(name, reading), self.raw("minima")
        known = minima[["case", "ship", "block_order"]].assign(
            minimum=minima["fleet_size"], proved=minima["fleet_size"] == minima["lower_bound"]
        )
        return runs.assign(block_order=block_orders(runs)).merge(known)

    def _yaml(self, path: str) -> dict[str, Any]:
        return yaml.safe_load((self.root / path).read_text(encoding="utf-8"))
