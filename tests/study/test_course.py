"""Every lesson keeps the course's rules, and runs with its exercises blank, wrong and solved."""

import re

import nbformat
import pytest
import yaml

from study.course import session as study
from study.course.marking import is_blank
from tests.problems import ROOT
from tests.study.wrong_answers import WRONG

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
every_lesson = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def published():
    files = [*(ROOT / "results").rglob("*"), *(ROOT / "figures").rglob("*")]
    return {path: path.stat().st_mtime_ns for path in files}


@every_lesson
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


@every_lesson
def test_a_lesson_opens_with_its_question_and_answer_under_its_one_title(path):
    first, prose = nbformat.read(path, 4).cells[0].source, "\n".join(sources(path, "markdown"))
    assert re.match(r"# .*\n\n\*\*The question.*\n\n\*\*The answer", first, re.DOTALL)
    assert len(re.findall(r"^# ", prose, re.MULTILINE)) == 1
    assert "\n## What to take away" in prose


@every_lesson
def test_a_lesson_is_mostly_prose_with_short_cells_and_few_imports(path):
    code = sources(path, "code")
    assert sum(map(len, sources(path, "markdown"))) > sum(map(len, code))
    assert max(len(cell.splitlines()) for cell in code) <= 12
    ours = re.findall(r"^\s*(?:from|import) ((?:fsea|study)\b.*)", "\n".join(code), re.MULTILINE)
    assert 0 < len(ours) <= 4
    assert not [each for each in ours if each.startswith("study.claims")]


@every_lesson
def test_a_lesson_has_an_exercise_in_which_a_function_is_built(path):
    cells = nbformat.read(path, 4).cells
    assert any(
        c.source.startswith("def ") for c in cells if "exercise" in c.metadata.get("tags", [])
    )


@every_lesson
def test_a_picture_comes_before_each_table(path):
    seen = False
    for cell in nbformat.read(path.parent / "executed" / path.name, 4).cells:
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if data.get("text/markdown", "").startswith("|") or "<table" in data.get(
                "text/html", ""
            ):
                assert seen, cell.source
                seen = False
            seen |= "image/png" in data


@every_lesson
def test_a_lesson_s_stage_lists_its_tables_and_figures(path):
    stage = yaml.safe_load((ROOT / "dvc.yaml").read_text(encoding="utf-8"))["stages"][path.stem]
    listed = {
        name for out in stage["outs"] for name in out if not name.endswith((".ipynb", ".gif"))
    }
    files = {"table": ["results/{}.csv", "results/{}.md", "results/{}.tex"]}
    files["figure"] = ["figures/{}.png", "figures/{}.pdf"]
    made = re.findall(r'study\.(table|figure)\(\s*"(\w+)"', "\n".join(sources(path, "code")))
    assert {file.format(name) for kind, name in made for file in files[kind]} == listed


def test_a_wrong_answer_gets_the_hint(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    study.Study().mark(3, lambda answer: answer == 4, "Add one.")
    assert capsys.readouterr().out == "Not yet. Add one.\n"


def test_only_a_function_without_a_body_counts_as_unanswered():
    def stub(slots):
        """Return the routes."""

    assert is_blank(None) and is_blank(stub)
    assert not any(map(is_blank, [0, [], lambda: 0, lambda: [], lambda slots: slots, print]))
