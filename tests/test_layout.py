"""The layout that docs/architecture.md describes."""

import re

from tests.problems import ROOT

PACKAGE = ROOT / "fsea"
ORDER = [
    "errors",
    "runtime",
    "problem",
    "io",
    "paper",
    "auto",
    "solver",
    "checking",
    "simulation",
    "planning",
    "report",
    "cli",
]


def imports(path):
    return set(re.findall(r"(?:from|import) fsea\.(\w+)", path.read_text(encoding="utf-8")))


def files(part):
    return [*(PACKAGE / part).rglob("*.py"), *PACKAGE.glob(f"{part}.py")]


def test_each_part_imports_only_from_those_above_it():
    placed = {path for part in ORDER for path in files(part)}
    others = {path.name for path in set(PACKAGE.rglob("*.py")) - placed}
    assert others == {"__init__.py", "__main__.py", "moved.py"}
    for rank, part in enumerate(ORDER):
        for path in files(part):
            assert imports(path) <= set(ORDER[: rank + 1]), path


def test_the_package_does_not_need_the_study():
    for path in PACKAGE.rglob("*.py"):
        assert not re.search(r"^\s*(from|import) study", path.read_text(encoding="utf-8"), re.M)


def test_the_paper_s_methods_are_small_and_stand_alone():
    texts = [path.read_text(encoding="utf-8") for path in files("paper")]
    assert 0 < sum(text.count("\n") for text in texts) <= 2000
    assert set().union(*map(imports, files("paper"))) <= {"errors", "runtime", "problem", "paper"}
