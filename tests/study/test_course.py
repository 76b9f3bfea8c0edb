"""Every notebook runs from the committed results, with its exercises blank and solved."""

import re

import nbformat
import pytest

from study.course import session as study
from tests.problems import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def published():
    files = [*(ROOT / "results").rglob("*"), *(ROOT / "figures").rglob("*")]
    return {path: path.stat().st_mtime_ns for path in files}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_solutions_are_right_and_playing_writes_nothing(path, monkeypatch, capsys):
    monkeypatch.chdir(path.parent)
    monkeypatch.delenv("FSEA_PUBLISH", raising=False)
    monkeypatch.setattr(study, "figure_bytes", lambda *_: b"")  # drawing is most of the time
    monkeypatch.setattr(study, "Image", lambda *_, **__: None)
    text = (path.parent / "solutions" / f"{path.stem}.py").read_text(encoding="utf-8")
    solutions = re.split(r"^# %%.*\n", text, flags=re.MULTILINE)[1:]
    assert 2 <= len(solutions) <= 3
    before, names, unused = published(), {}, iter(solutions)

    solving = False
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type != "code":
            continue
        capsys.readouterr()
        exec(cell.source, names)
        if solving:
            assert "Not answered yet." in capsys.readouterr().out
            exec(next(unused), names)
            exec(cell.source, names)
            assert "Correct." in capsys.readouterr().out, cell.source
        solving = "exercise" in cell.metadata.get("tags", [])
    assert next(unused, None) is None
    assert published() == before


def test_a_wrong_answer_gets_the_hint(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    study.Study().mark(3, lambda answer: answer == 4, "Add one.")
    assert capsys.readouterr().out == "Not yet. Add one.\n"
