"""Workbooks and DataFrames, whose cells have types."""

import warnings
import zipfile
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.xml.constants import SHEET_MAIN_NS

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


def rewritten(path, old, new):
    """A copy of a workbook with a change to its XML."""
    copy = path.with_name("copy.xlsx")
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as other:
        for name in book.namelist():
            other.writestr(name, book.read(name).replace(old, new))
    return copy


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


def test_timetables_and_flows_in_a_workbook(workbook):
    timetable = [["release", "end"], [0, 5]]
    with pytest.raises(InputError, match="--sheet"):
        Problem.from_files(workbook(Mon=timetable, Tue=timetable))
    pairs = [["from", "to", "seconds"], ["A", "B", 9], ["B", "A", 9]]
    path = workbook(Trips=pairs, Flows=[["from", "to", "per hour"], ["A", "B", 3]])
    assert Problem.from_files(path, hours=1).duration.tolist() == [9000] * 3
    path = workbook(Trips=pairs, Chart=[[None, "B"], ["A", 3]])
    assert Problem.from_files(path, hours=1, sheet="Chart").duration.tolist() == [9000] * 3


def test_cells_are_read_as_they_are_shown(workbook):
    row = [7, "A", "B", time(23, 30), 1 + 1 / 24, timedelta(minutes=1.5)]
    path = workbook([("A2", "000"), ("E2", "h:mm")], Jobs=[HEAD, row], Travel=TRAVEL)
    problem = Problem.from_files(path)
    assert (problem.jobs, problem.duration[0]) == (("007",), 90_000)
    assert problem.clock.moment(problem.due[0]) == "01:00:00 +1d"


@pytest.mark.parametrize(
    ("code", "value", "seconds"),
    [
        ('0 "min"', 9, 540),
        ('0.000" h"', 1.125, 4050),
        ("General\\ \\m\\i\\n", 9, 540),
        ('[Blue]#,##0 "Std."_);[Red]-0', 2, 7200),
        ("[h]:mm", 1.5, 129_600),
        ("[$-409]mm:ss", 90 / 86_400, 90),
        ('"min "0', 9, 540),
        ("#,##0.00", 9, 9),
    ],
)
def test_a_format_gives_a_number_its_unit(workbook, code, value, seconds):
    path = workbook([("F2", code)], Jobs=[HEAD, [1, "A", "B", 0, 0, value]], Travel=TRAVEL)
    assert Problem.from_files(path).duration[0] == 1000 * seconds


def test_a_format_with_an_unknown_unit_is_refused(workbook):
    path = workbook([("F2", '0 "shifts"')], Jobs=JOBS, Travel=TRAVEL)
    with pytest.raises(InputError, match="duration '60 shifts' is not a number"):
        Problem.from_files(path)


@pytest.mark.parametrize("column", range(6))
def test_a_formula_with_no_saved_value_is_refused_where_it_is_used(workbook, column):
    row = [*JOBS[1], "=2+2"]
    assert len(Problem.from_files(workbook(Jobs=[[*HEAD, "sum"], row], Travel=TRAVEL))) == 1
    row[column] = "=2+2"
    with pytest.raises(InputError, match=f"cell {'ABCDEF'[column]}2' is a formula"):
        Problem.from_files(workbook(Jobs=[[*HEAD, "sum"], row], Travel=TRAVEL))


def test_a_saved_formula_counts_unless_it_is_a_placeholder(workbook):
    path = workbook(Jobs=[HEAD, [1, "A", "B", 0, 0, "=2+2"]], Travel=TRAVEL)
    assert Problem.from_files(rewritten(path, b"</f><v />", b"</f><v>4</v>")).duration[0] == 4000
    with pytest.raises(InputError, match="no saved value"):
        Problem.from_files(rewritten(path, b"</f><v />", b"</f><v>0</v>"))


def test_shared_strings_as_a_spreadsheet_program_saves_them(workbook):
    link = b'<Relationship Type="x/sharedStrings" Target="strings.xml" Id="s" />'
    path = workbook(Jobs=JOBS, Travel=TRAVEL)
    for old, new in [
        (b't="inlineStr"><is><t>007</t></is>', b't="s"><v>2000</v>'),
        (b"</Relationships>", link + b"</Relationships>"),
    ]:
        rewritten(path, old, new).replace(path)
    runs = "<si><r><t>PO</t></r><r><t> 7</t></r><rPh><t>guide</t></rPh></si>"
    strings = "<si><t>another</t></si>" * 2000 + runs
    with zipfile.ZipFile(path, "a") as book:
        book.writestr("xl/strings.xml", f'<sst xmlns="{SHEET_MAIN_NS}">{strings}</sst>')
    assert Problem.from_files(path).jobs == ("PO 7",)


def test_merged_cells_the_1904_epoch_and_a_long_cell(tmp_path):
    book, start = openpyxl.Workbook(), datetime(2025, 3, 4, 8)
    book.epoch = openpyxl.utils.datetime.MAC_EPOCH
    for row in ["release", "due", "duration", "remark"], [start, start, 1, "x"], [start, None, 1]:
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "book.xlsx")
    path = rewritten(tmp_path / "book.xlsx", b">x<", b">" + b"x" * 140_000 + b"<")
    problem = Problem.from_files(path)
    assert [problem.clock.moment(due) for due in problem.due] == [start, start]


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
        (b"<sheetData>", b"<sheetData>" + b" " * 20_000_000, "unpacks to .0 MB"),
        (b'<row r="2"', b'<row r="2000000000"', "limit"),
        (b"</sheetData>", b"", "not a readable xlsx"),
    ],
    ids=["blow-up", "far row", "broken"],
)
def test_a_damaged_workbook(workbook, old, new, message):
    with pytest.raises(InputError, match=message):
        Problem.from_files(rewritten(workbook(Jobs=JOBS, Travel=TRAVEL), old, new))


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
    with pytest.raises(InputError, match="jobs, row 1: duration is empty"):
        Problem.from_frames(frame(duration=nothing), MATRIX)


def test_a_wide_frame_raises_no_warning():
    names = [f"P{place}" for place in range(150)]
    travel = pd.DataFrame(np.ones((150, 150), "float32"), index=names, columns=names)
    with warnings.catch_warnings(action="error"):
        problem = Problem.from_frames(frame(origin="P3", destination="P149"), travel)
    assert problem.empty[0, 1] == 1000


def test_frames_without_a_header_or_places():
    rides = pd.DataFrame([[850, 905], [900, 1000]])
    options = {"columns": "release=1,end=2", "no_header": True, "time_format": "hhmm"}
    assert Problem.from_frames(rides, **options).duration.tolist() == [900_000, 3_600_000]


def test_frames_and_paths_are_not_mistaken():
    with pytest.raises(InputError, match="takes paths"):
        Problem.from_files(frame(), MATRIX)
    with pytest.raises(InputError, match="must be a DataFrame"):
        Problem.from_frames("jobs.csv", MATRIX)
