"""Workbooks and DataFrames, whose cells have types."""

import zipfile
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from fsea.errors import InputError
from fsea.problem.model import Problem

HEAD = ["job", "origin", "destination", "release", "due", "duration"]
JOBS = [HEAD, ["007", "A", "B", 0.1 + 0.2, 1.234, 60]]
TRAVEL = [[None, "A", "B"], ["A", 0, 60], ["B", 1.125, 0]]


@pytest.fixture
def workbook(tmp_path):
    def workbook(formats=(), **sheets):
        book = openpyxl.Workbook()  # its first sheet stays empty
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for cell, number_format in formats:
            book["Jobs"][cell].number_format = number_format
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


def test_both_tables_in_one_workbook(workbook):
    path = workbook(Notes=[["Read me"]], Trips=TRAVEL, Jobs=[["Week 12"], [], *JOBS])
    for problem in Problem.from_files(path), Problem.from_files(path, str(path)):
        assert problem.jobs == ("007",)
        assert (problem.release[0], problem.due[0], problem.empty[1, 0]) == (300, 1234, 1125)


def test_sheets_that_hold_the_same_must_be_chosen(workbook):
    path = workbook(Mon=JOBS, Tue=[HEAD, ["x", "A", "B", 0, 0, 1]], Dry=TRAVEL, Wet=TRAVEL)
    for options, message in [
        ({}, "--sheet"),
        ({"sheet": "Tue"}, "--travel-sheet"),
        ({"sheet": "Tues"}, "did you mean 'Tue'"),
    ]:
        with pytest.raises(InputError, match=message):
            Problem.from_files(path, **options)
    assert Problem.from_files(path, sheet="tue", travel_sheet="Wet").jobs == ("x",)


def test_cells_are_read_as_they_are_shown(workbook):
    row = [7, "A", "B", time(23, 30), 1 + 1 / 24, timedelta(minutes=1.5)]
    path = workbook([("A2", "000"), ("E2", "h:mm")], Jobs=[HEAD, row], Travel=TRAVEL)
    problem = Problem.from_files(path)
    assert (problem.jobs, problem.duration[0]) == (("007",), 90_000)
    assert problem.clock.moment(problem.due[0]) == "01:00:00 +1d"


def test_dates_in_a_workbook(workbook):
    row = [1, "A", "B", datetime(2025, 3, 4, 23, 59, 59), datetime(2025, 3, 5), 1]
    problem = Problem.from_files(workbook(Jobs=[HEAD, row], Travel=TRAVEL))
    assert problem.clock.moment(problem.release[0]) == row[3]
    assert problem.due[0] - problem.release[0] == 1000


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1+1", True, "1.200"])
def test_a_bad_cell_names_its_sheet_and_row(workbook, cell):
    with pytest.raises(InputError, match="sheet 'Jobs', row 3: duration"):
        Problem.from_files(workbook(Jobs=[*JOBS, [2, "A", "B", 0, 0, cell]], Travel=TRAVEL))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 20_000_000, "unpacks to 20 MB"),
        (b'<row r="2"', b'<row r="2000000000"', "limit"),
        (b"</sheetData>", b"", "not a readable xlsx"),
    ],
    ids=["blow-up", "far row", "broken"],
)
def test_a_damaged_workbook(workbook, tmp_path, old, new, message):
    path = tmp_path / "damaged.xlsx"
    with (
        zipfile.ZipFile(workbook(Jobs=JOBS, Travel=TRAVEL)) as good,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as bad,
    ):
        for name in good.namelist():
            part = good.read(name)
            bad.writestr(name, part.replace(old, new) if name.endswith("sheet2.xml") else part)
    with pytest.raises(InputError, match=message):
        Problem.from_files(path)


def frame(**changes):
    return pd.DataFrame([JOBS[1]], columns=HEAD, index=[5]).assign(**changes)


MATRIX = pd.DataFrame([[0, 60], [1.125, np.nan]], index=["A", "B"], columns=["A", "B"])
PAIRS = pd.DataFrame({"from": ["A", "B"], "to": ["B", "A"], "seconds": [60, 1.125]})


@pytest.mark.parametrize(
    "travel", [MATRIX, MATRIX.reset_index(), PAIRS, PAIRS.set_index(["from", "to"])]
)
def test_frames(travel):
    for jobs in frame(), frame().set_index("job"), frame().astype(str).assign(release="0.3"):
        problem = Problem.from_frames(jobs, travel)
        assert (problem.jobs, problem.release[0], problem.due[0]) == (("007",), 300, 1234)
        assert problem.empty.tolist() == [[0, 60_000], [1125, 0]]


def test_frames_with_numbered_places_timestamps_and_narrow_floats():
    start = pd.Timestamp("2025-03-04 08:00", tz="Asia/Tokyo")
    jobs = frame(origin=0, destination=1.0, release=start, due=start, duration=pd.Timedelta("90s"))
    problem = Problem.from_frames(jobs, pd.DataFrame([[0, 0.1], [2, 0]], dtype="float32"))
    assert problem.clock.moment(problem.release[0]) == start
    assert (problem.duration[0], problem.empty.tolist()) == (90_000, [[0, 100], [2000, 0]])


@pytest.mark.parametrize("nothing", [np.nan, None, pd.NA, pd.NaT])
def test_nan_in_a_frame(nothing):
    with pytest.raises(InputError, match="jobs, row 1: due is empty"):
        Problem.from_frames(frame(due=nothing), MATRIX)


def test_frames_and_paths_are_not_mistaken():
    with pytest.raises(InputError, match="takes paths"):
        Problem.from_files(frame(), MATRIX)
    with pytest.raises(InputError, match="must be a DataFrame"):
        Problem.from_frames("jobs.csv", MATRIX)
