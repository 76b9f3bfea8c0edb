import csv
from datetime import UTC, datetime
from io import BytesIO

import pandas as pd
from openpyxl import load_workbook

from fsea.report.sheets import sheets

NAMES = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "007", "-5", "#N/A", "Köln", "a\x07\r=1"]


def test_text_stays_text_in_a_workbook():
    file = sheets("jobs", pd.DataFrame({"job": NAMES, "start": -1.5}))["jobs.xlsx"]
    _, *rows = load_workbook(BytesIO(file))["jobs"].rows
    assert [job.value for job, _ in rows] == [*NAMES[:-1], r"a\x07\r=1"]
    assert {(job.data_type, start.value) for job, start in rows} == {("s", -1.5)}


def test_text_stays_text_in_csv():
    file = sheets("jobs", pd.DataFrame({"job": NAMES, "start": -1.5}))["jobs.csv"]
    header, *rows = csv.reader(file.decode("utf-8-sig").splitlines())
    guarded = [f"'{name}" for name in NAMES[:5]]
    assert [job for job, _ in rows] == [*guarded, *NAMES[5:-1], r"a\x07\r=1"]
    assert header == ["job", "start"] and {start for _, start in rows} == {"-1.5"}


def test_dates_stay_dates_and_keep_their_zone():
    moment = datetime(2025, 3, 4, 8, 30)
    table = pd.DataFrame({"local": [moment], "zoned": [moment.replace(tzinfo=UTC)]})
    _, row = load_workbook(BytesIO(sheets("t", table)["t.xlsx"]))["t"].values
    assert row == (moment, "2025-03-04 08:30:00+00:00")
