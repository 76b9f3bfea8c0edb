"""`make reproduce`: the same dvc.yaml from nothing, at a reduced scale, in a folder of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import yaml

FOLDER = Path("build/reproduce")
INPUTS = ["dvc.yaml", ".dvcignore", ".dvc/config", "instances/*.yaml", "notebooks/*.ipynb"]
INPUTS += ["instances/figures/*", "notebooks/solutions/*.py", "docs/*.md"]


def overridden(params: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """`params` with the values in `changes`, every key of which must be there already."""
    merged = dict(params)
    for key, value in changes.items():
        merged[key] = overridden(params[key], value) if isinstance(params[key], dict) else value
    return merged


def main() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    for package in "fsea", "study":
        shutil.copytree(package, FOLDER / package, ignore=shutil.ignore_patterns("__pycache__"))
    for path in (path for pattern in INPUTS for path in Path().glob(pattern)):
        (FOLDER / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, FOLDER / path)
    full, reduced = (
        yaml.safe_load(Path(name).read_text(encoding="utf-8"))
        for name in ("params.yaml", "params.reduced.yaml")
    )
    text = yaml.safe_dump(overridden(full, reduced), sort_keys=False)
    (FOLDER / "params.yaml").write_text(text, encoding="utf-8")

    # The copies of the code are for DVC to hash. Stages import the original, compiled once.
    search = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PYTHONSAFEPATH": "1", "PATH": search}
    for command in (["config", "core.no_scm", "true"], ["repro"]):
        dvc = subprocess.run([sys.executable, "-m", "dvc", *command], cwd=FOLDER, env=environment)
        if dvc.returncode:
            sys.exit(dvc.returncode)
    print(
        f"\nDone, at the reduced scale of params.reduced.yaml. Look in {FOLDER}/ at\n"
        "  notebooks/executed/   the course\n"
        "  results/verdicts.md   each claim of the paper, judged on these few runs\n"
        "  results/article.pdf   the replication report\n"
        "  results/, figures/    the tables and figures"
    )


if __name__ == "__main__":
    main()
