import argparse
from dataclasses import fields

import pytest

import fsea
from fsea.errors import InputError
from fsea.io.examples import EXAMPLES, write_example
from fsea.io.options import Options
from fsea.problem.model import Problem


@pytest.mark.parametrize(
    ("name", "jobs"),
    [("port", 60), ("electric", 80), ("factory", 24), ("warehouse", 30), ("flows", 8 * 60)],
)
def test_each_example_opens_with_its_own_command(tmp_path, monkeypatch, caplog, name, jobs):
    monkeypatch.chdir(tmp_path)
    parser = argparse.ArgumentParser()
    parser.add_argument("jobs")
    parser.add_argument("--travel")
    for option in fields(Options):
        parser.add_argument(f"--{option.name.replace('_', '-')}", **option.metadata)
    write_example(name)
    arguments = parser.parse_args(EXAMPLES[name].format(folder=name).split())
    assert len(Problem.from_files(**vars(arguments))) == jobs
    assert not caplog.text


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "travel.csv").write_text("mine")
    with pytest.raises(InputError, match="travel.csv exists"):
        write_example("factory", tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    with pytest.raises(InputError, match="choose port"):
        write_example("airport", tmp_path)


def test_the_batteries_of_the_electric_example_cost_a_vehicle(tmp_path):
    path = write_example("electric", tmp_path)[0]
    electric = fsea.solve(Problem.from_files(path), workers=1)
    diesel = Problem.from_files(path, vehicles=[{"type": "diesel", "depot": "Depot"}])
    assert electric.optimal and electric.cost_bound > fsea.solve(diesel, workers=1).cost
