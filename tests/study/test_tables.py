"""The stages of Section VIII, and the arithmetic from their runs to the tables."""

import pandas as pd
import pytest

from fsea.runtime.sources import source_files
from study.tables.breakdowns import equal_fleets, interval_lengths, table_five
from study.tables.simulation import choices

RUNS = pd.DataFrame(
    {
        "port": "A",
        "containers": 100,
        "disruption": "high",
        "ship": [0, 1, 2],
        "fsea_fleet": [10, 11, 12],
        "fsea_added": [4.0, 3.5, 1.0],
        "mc1_fleet": [10, 11, 11],
        "mc1_added": [3.8, 3.1, 3.0],
        "mc1": [12.9, 13.5, 14.1],
    }
)


def test_table_five_takes_ship_0_for_fsea_and_mc1_and_all_ships_for_the_rest():
    expected = {"static": 10, "mc2": 11, "mc2_sd": 1, "mc1_high": 12.9}
    expected |= {"mc12_high": 13.5, "mc12_high_sd": 0.6}
    assert table_five(RUNS).loc[("A", 100)].to_dict() == pytest.approx(expected)


def test_only_fleets_of_equal_size_are_compared():
    row = equal_fleets(RUNS).loc["high"]
    assert (row["count"], row["mean"]) == (2, pytest.approx(0.3))


def test_an_interval_is_as_long_as_students_table_says():
    pilots = pd.DataFrame({"sd": [1.0], "replications": [100]})
    lengths = interval_lengths(pilots, [95, 99])["length"]
    assert lengths.tolist() == pytest.approx([2 * 1.984 / 10, 2 * 2.626 / 10], abs=1e-3)


def test_mc12_is_rounded_as_the_paper_does():
    # 13.5 + 0.6 rounds to 14, and the curve is flat from 15.
    curve = {"fleet": [13, 14, 15, 16], "minutes": [60, 47, 40.2, 40]}
    curves = pd.DataFrame({"port": "A", "containers": 100, "disruption": "high"} | curve)
    row = choices(curves, RUNS, 0.01).iloc[0]
    assert (row.simulation, row.mc12, row.vehicles_apart) == (15, 14, -1)
    assert row.minutes_apart == pytest.approx(6.8)


def test_the_monte_carlo_and_the_simulation_share_no_method():
    def parts(stage):
        return {path.parent.name for path in source_files(f"study.experiments.{stage}")}

    monte_carlo, simulation = parts("breakdowns"), parts("simulation")
    assert {"monte_carlo", "evolution"} <= monte_carlo - simulation
    assert "simulation" in simulation - monte_carlo
