import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import yaml

import fsea
from fsea import sources
from fsea.errors import InputError
from fsea.experiments import notebook, runs
from fsea.experiments.cases import cases
from fsea.experiments.reduced import overridden
from fsea.sources import source_files
from tests.problems import ROOT


def load(name):
    return yaml.safe_load((ROOT / name).read_text(encoding="utf-8"))


def code_of_notebook(name):
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    modules = ["fsea.experiments.notebook"]
    for home, names in re.findall(r"from (fsea\S*) import (\([^)]*\)|.*)", code):
        modules += [home, *(f"{home}.{inner}" for inner in re.findall(r"\w+", names))]
    modules += [getattr(fsea, n).__module__ for n in fsea.__all__ if f"fsea.{n}" in code]
    return {path for module in modules for path in source_files(module)}


def test_each_stage_depends_on_all_the_code_that_it_imports():
    for name, stage in load("dvc.yaml")["stages"].items():
        is_notebook = name[0].isdigit()
        code = code_of_notebook(name) if is_notebook else source_files(f"fsea.experiments.{name}")
        listed = {ROOT / path for path in stage["deps"]}
        assert code
        assert not [path for path in code if not listed & {path, path.parent}], name


def test_imports_run_one_way():
    order = "errors sources jit parallel problem io evolution exact search solver uncertainty"
    order = [*order.split(), "planning", "plots", "report", "experiments", "cli", "__main__"]
    for path in set((ROOT / "fsea").rglob("*.py")) - {ROOT / "fsea/__init__.py"}:
        own = path.relative_to(ROOT / "fsea").parts[0].removesuffix(".py")
        for used in re.findall(r"(?:from|import) fsea\.(\w+)", path.read_text(encoding="utf-8")):
            assert order.index(used) <= order.index(own), f"{path} imports {used}"


def test_the_committed_cases_are_the_generated_ones():
    generated = cases(load("params.yaml"), ROOT)
    assert len(generated) == 165
    for each in generated[::7]:
        names = each.name, f"travel-{each.port}"
        stored = fsea.Problem.from_files(*(ROOT / f"instances/cases/{n}.csv" for n in names))
        made = each.terminal.instance()
        for column in ("release", "due", "duration"):
            assert getattr(stored, column).tolist() == getattr(made, column).tolist()
        assert fsea.check(stored, ROOT / f"results/proofs/grid/{each.name}.json")


def test_the_reduced_scale_can_only_change_parameters_that_exist():
    full = load("params.yaml")
    assert overridden(full, load("params.reduced.yaml")).keys() == full.keys()
    with pytest.raises(KeyError):
        overridden(full, {"fsea": {"rnus": 3}})


def test_a_stage_resumes_but_never_with_runs_of_other_code_or_parameters(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FSEA_WORKERS", "1")
    made, broken = [], {3}

    def square(number):
        if number in broken:
            raise KeyboardInterrupt
        made.append(number)
        return [{"square": number**2}]

    def collect(*numbers):
        made.clear()
        return runs.collect(square, [{"number": n} for n in numbers])["square"].tolist()

    with pytest.raises(KeyboardInterrupt):
        collect(1, 2, 3)
    broken.clear()
    assert (collect(1, 2, 3), made) == ([1, 4, 9], [3])
    assert (collect(1, 5), made) == ([1, 25], [5])
    monkeypatch.setattr(runs, "source_digest", lambda module: "other code")
    assert (collect(1, 2), made) == ([1, 4], [1, 2])


def test_a_finished_stage_leaves_no_checkpoint(tmp_path):
    params = load("params.yaml") | {"large": {"containers": [10], "buffer": 1, "runs": 1}}
    (tmp_path / "params.yaml").write_text(yaml.safe_dump(params))
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    subprocess.run([sys.executable, "-m", "fsea.experiments", "large"], cwd=tmp_path, check=True)
    assert (tmp_path / "results/raw/large.csv").exists()
    assert not list((tmp_path / runs.CHECKPOINTS).iterdir())


def test_a_digest_follows_imports_into_other_files(tmp_path, monkeypatch):
    package = tmp_path / "fsea"
    package.mkdir()
    (package / "caller.py").write_text("from fsea.callee import (\n    one,\n)\n")
    monkeypatch.setattr(sources, "PACKAGE", package)
    digests = []
    for text in ("one = 1", "one = 2"):
        (package / "callee.py").write_text(text)
        digests.append(sources.source_digest.__wrapped__("fsea.caller"))
    assert digests[0] != digests[1]


def test_a_misspelt_notebook_parameter_is_an_error(monkeypatch):
    monkeypatch.chdir(ROOT)
    with pytest.raises(InputError, match="no parameter bufer"):
        notebook.execute("08_proof", {"bufer": 3})


@pytest.mark.parametrize(
    "source", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda p: p.stem
)
def test_an_executed_notebook_is_current_and_clean(source):
    executed = nbformat.read(source.parent / "executed" / source.name, 4)
    own = [c for c in executed.cells if "injected-parameters" not in c.metadata.get("tags", [])]
    cells = nbformat.read(source, 4).cells
    assert not any(cell.get("outputs") for cell in cells)
    code = [[c.source for c in group if c.cell_type == "code"] for group in (own, cells)]
    assert code[0] == code[1]
    outputs = [output for cell in own for output in cell.get("outputs", [])]
    assert outputs
    for output in outputs:
        assert output.output_type != "error" and output.get("name") != "stderr"
        data = output.get("data", {})
        assert "image/png" in data or not data.get("text/plain", "").startswith("<Figure")
        texts = [text for kind, text in data.items() if kind.startswith("text/")]
        debris = rf"Warning|Traceback|it/s|\r| at 0x|site-packages|{re.escape(sys.prefix)}"
        for text in [output.get("text", ""), *texts]:
            assert not re.search(debris, text)
            assert f"{Path.home()}/" not in text
