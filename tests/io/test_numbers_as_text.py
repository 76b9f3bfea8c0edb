import openpyxl
import pytest

import fsea


@pytest.mark.parametrize("nine", [9, "9", "9 min"])
def test_a_number_has_the_unit_of_its_cell_s_format_however_it_was_typed(tmp_path, nine):
    book = openpyxl.Workbook()
    book.active.append(["job", "release", "duration"])
    book.active.append(["a", 0, nine])
    book.active["C1"].number_format = book.active["C2"].number_format = '0 "min"'
    book.save(tmp_path / "jobs.xlsx")
    assert fsea.Problem.from_files(tmp_path / "jobs.xlsx").duration.tolist() == [540_000]
