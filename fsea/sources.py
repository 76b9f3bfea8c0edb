"""Which of the package's files a module's behaviour depends on. Caches are keyed on them."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^\s*from (fsea[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imports(module: str) -> tuple[Path | None, list[str]]:
    """The file of a module, if it is one, and the names that it may import as modules."""
    path = PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")
    if not module.startswith("fsea.") or not path.is_file():
        return None, []
    found = _IMPORT.findall(path.read_text(encoding="utf-8"))
    inner = [f"{home}.{name}" for home, names in found for name in re.findall(r"\w+", names)]
    return path, [home for home, _ in found] + inner


def source_files(module: str) -> list[Path]:
    """The module's file, and every file of the package that it imports, directly or not."""
    files, waiting = set(), [module]
    while waiting:
        path, imported = _imports(waiting.pop())
        if path and path not in files:
            files.add(path)
            waiting += imported
    return sorted(files)


@cache
def source_digest(module: str) -> str:
    """A fingerprint that changes when any of `source_files` does."""
    text = b"".join(path.read_bytes() for path in source_files(module))
    return hashlib.sha256(text).hexdigest()[:16]
