"""Every notebook runs from the committed results, with its exercises blank, wrong and solved."""

import re

import nbformat
import pytest

from study.course import session as study
from study.course.marking import is_blank
from tests.problems import ROOT
from tests.study.wrong_answers import WRONG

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
    mistakes = iter(WRONG.get(path.stem, [[]] * len(solutions)))
    assert solutions
    before, names, unused = published(), {}, iter(solutions)

    solving = False
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type != "code":
            continue
        capsys.readouterr()
        exec(cell.source, names)
        if solving:
            assert "Not answered yet." in capsys.readouterr().out
            solution = next(unused)
            for right, wrong, reply in next(mistakes):
                assert solution.count(right) == 1, right
                exec(solution.replace(right, wrong) + cell.source, names)
                said = capsys.readouterr().out
                assert said.startswith("Not yet.") and reply in said, wrong
            exec(solution, names)
            exec(cell.source, names)
            assert "Correct." in capsys.readouterr().out, cell.source
        solving = "exercise" in cell.metadata.get("tags", [])
    assert next(unused, None) is None
    assert published() == before


def test_a_wrong_answer_gets_the_hint(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    study.Study().mark(3, lambda answer: answer == 4, "Add one.")
    assert capsys.readouterr().out == "Not yet. Add one.\n"


def test_only_a_function_without_a_body_counts_as_unanswered():
    def stub(slots):
        """Return the routes."""

    assert is_blank(None) and is_blank(stub)
    assert not any(map(is_blank, [0, [], lambda: 0, lambda: [], lambda slots: slots, print]))
