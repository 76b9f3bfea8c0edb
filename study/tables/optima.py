"""From the runs of the `optima` stage to the tables of minimum fleets."""

from functools import cached_property

import pandas as pd

from study.results import Results
from study.tables.breakdowns import published_five

BOUNDS = {"fleet_size": "auto", "lower_bound": "lower bound"}


class Optima:
    def __init__(self, results: Results) -> None:
        self.results, self.generations = results, results.params["evolution"]["generations"]
        optima = results.raw("optima").set_index("case")
        self.grid, self.free = (optima[optima["starts"] == kind] for kind in ("grid", "free"))
        self.saved = self.grid["fleet_size"] - self.free["fleet_size"]  # by free start times

    @cached_property
    def runs(self) -> pd.DataFrame:
        """FSEA's runs on the proved cases, with their `early` and `final` excess in vehicles."""
        proved = self.grid.loc[self.grid["optimal"], "fleet_size"]
        runs = self.results.raw("fsea").join(proved, on="case", how="inner")
        return runs.eval("early = fleet_100 - fleet_size").eval("final = fleet - fleet_size")

    def curves(self) -> pd.DataFrame:
        fsea = self.results.raw("fsea").groupby("case")["fleet"].mean()
        return self.grid.assign(
            grid=self.grid["fleet_size"], free=self.free["fleet_size"], fsea=fsea
        )

    def fleets(self) -> pd.DataFrame:
        """A column for each buffer. A case that is not proved shows its range."""
        fleet, bound = (self.grid[column].astype(str) for column in BOUNDS)
        shown = self.grid.assign(fleet=fleet.where(self.grid["optimal"], bound + "-" + fleet))
        wide = shown.pivot(index=["port", "cranes", "containers"], columns="buffer", values="fleet")
        return wide.add_prefix("buffer ").rename_axis(columns=None).reset_index()

    def excess(self) -> pd.DataFrame:
        rows = []
        for when, column in (100, "early"), (self.generations, "final"):
            above = self.runs[column]
            best = above.groupby(self.runs["case"]).min()
            rows.append(
                {
                    "generations": when,
                    "mean excess": round(above.mean(), 2),
                    "largest excess": above.max(),
                    "runs at the optimum (%)": round(100 * (above == 0).mean(), 1),
                    "cases with a run at the optimum": (best == 0).sum(),
                    "cases": len(best),
                }
            )
        return pd.DataFrame(rows)

    def grid_cost(self) -> pd.DataFrame:
        counts = self.saved.value_counts().sort_index()
        return counts.rename_axis("vehicles saved by free starts").reset_index(name="cases")

    def large(self) -> pd.DataFrame:
        large = self.results.raw("large_optima").set_index("case")
        large["FSEA, best"] = self.results.raw("large").groupby("case")["fleet"].min()
        return large[["port", "containers", "FSEA, best", *BOUNDS]].rename(columns=BOUNDS)

    def beside_table_five(self) -> pd.DataFrame:
        """The paper's fleets without breakdowns, and ours for each case's own ship."""
        setting, runs = self.results.params["scenarios"], self.results.raw("fsea")
        ours = self.grid.assign(fsea=runs.groupby("case")["fleet_100"].mean().round(1))
        ours = ours[ours["cranes"] == ours["port"].map(setting["cranes"])]
        ours = ours[ours["buffer"] == setting["buffer"]]
        names = {"static": "paper", "fsea": "FSEA, mean after 100"} | BOUNDS
        printed = published_five(self.results.paper)["static"].reset_index()
        return printed.merge(ours)[["port", "containers", *names]].rename(columns=names)
