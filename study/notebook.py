"""`python -m study.notebook NAME` runs a notebook with papermill and publishes it."""

import os
import re
import sys
from pathlib import Path
from typing import Any

import yaml

from fsea.errors import InputError
from fsea.runtime.atomic import write_files


def execute(name: str, parameters: dict[str, Any]) -> None:
    import nbformat
    import papermill

    source = Path("notebooks") / f"{name}.ipynb"
    # papermill would only warn of these, and run on with the defaults.
    if unknown := parameters.keys() - papermill.inspect_notebook(source).keys():
        raise InputError(f"{source} has no parameter {', '.join(sorted(unknown))}")
    os.environ["FSEA_PUBLISH"] = name
    sys.executable = os.path.abspath(sys.executable)  # the kernel starts in another folder
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    notebook = papermill.execute_notebook(
        source, None, parameters, kernel_name="python3", cwd="notebooks", progress_bar=False
    )
    target = source.parent / "executed" / source.name
    write_files({target: nbformat.writes(normalised(notebook)) + "\n"})


def normalised(notebook: Any) -> Any:
    """Without timestamps, paths and random ids, and with links that work from executed/."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"\]\((\.\./|solutions/)", r"](../\1", cell.source)
        outputs: list[Any] = []
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise InputError(f"cell {number} wrote to standard error: {output.text}")
            if outputs and output.get("name") == outputs[-1].get("name") == "stdout":
                outputs[-1].text += output.text  # where a stream is cut depends on timing
            else:
                outputs.append(output)
        if outputs:
            cell.outputs = outputs
    return notebook


if __name__ == "__main__":
    # nbformat's validator would spend seconds on this optional grammar, which no notebook needs.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    params = yaml.safe_load(Path("params.yaml").read_text(encoding="utf-8"))
    try:
        execute(sys.argv[1], params["notebooks"].get(sys.argv[1]) or {})
    except InputError as error:
        sys.exit(str(error))
