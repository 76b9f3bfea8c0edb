"""The examples that ship with the package, to copy and edit."""

import os
from importlib.resources import files
from pathlib import Path

from fsea.errors import InputError
from fsea.problem.wording import quoted
from fsea.runtime.atomic import write_files

# What follows `fsea solve` for each, where {folder} is where it was written.
EXAMPLES = {
    "port": "{folder}/terminal.yaml",
    "electric": "{folder}/terminal.yaml",
    "factory": "{folder}/jobs.csv --travel {folder}/travel.csv",
    "warehouse": "{folder}/jobs.csv --travel {folder}/travel.csv "
    "--empty-speed 2 --loaded-speed 1.5",
    "flows": "{folder}/flows.csv --travel {folder}/travel.csv "
    "--empty-speed 1.5 --load-time 30 --unload-time 30 --hours 8 --window 300",
}


def write_example(name: str, folder: str | Path | None = None) -> list[Path]:
    """Copy an example into `folder`, by default ./NAME. If any file exists, none is written."""
    if name not in EXAMPLES:
        raise InputError(f"there is no example {quoted(name)}; choose {', '.join(EXAMPLES)}")
    sources = sorted((files("fsea") / "examples" / name).iterdir(), key=lambda file: file.name)
    copies = {Path(folder or name) / file.name: file.read_bytes() for file in sources}
    for path in copies:
        if os.path.lexists(path):
            raise InputError(f"{path} exists and will not be overwritten; choose another folder")
    write_files(copies)
    return list(copies)
