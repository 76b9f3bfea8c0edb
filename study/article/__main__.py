"""`python -m study.article` typesets results/article.pdf from the results and the figures."""

import json
import sys
from pathlib import Path
from typing import Any

import typst

from fsea.errors import InputError
from fsea.runtime.atomic import write_files
from study.article.facts import facts
from study.results import Results


def typeset(known: dict[str, Any], root: Path) -> bytes:
    """The same facts and figures give the same bytes: there is no date, and no system font."""
    inputs = {"facts": json.dumps(known)}
    source = root / "study" / "article" / "article.typ"
    return typst.compile(source, root=root, ignore_system_fonts=True, sys_inputs=inputs)


if __name__ == "__main__":
    try:
        write_files({Path("results/article.pdf"): typeset(facts(Results()), Path())})
    except (InputError, FileNotFoundError, typst.TypstError) as error:
        sys.exit(f"results/article.pdf was not written: {error}")
