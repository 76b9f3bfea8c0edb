"""Which source files a module's behaviour depends on. Caches are keyed on them."""

import hashlib
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]  # the folder that holds the package
_IMPORT = re.compile(r"^\s*from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imports(module: str) -> tuple[Path | None, list[str]]:
    """The file of a module, if it is one, and the names that it may import as modules."""
    path = ROOT.joinpath(*module.split(".")).with_suffix(".py")
    if not path.is_file():
        return None, []
    found = _IMPORT.findall(path.read_text(encoding="utf-8"))
    inner = [f"{home}.{name}" for home, names in found for name in re.findall(r"\w+", names)]
    return path, [home for home, _ in found] + inner


def source_files(module: str) -> list[Path]:
    """The module's file, and all that it imports from fsea or its own package, directly or not."""
    files, waiting, packages = set(), [module], {"fsea", module.partition(".")[0]}
    while waiting:
        path, imported = _imports(waiting.pop())
        if path and path not in files:
            files.add(path)
            waiting += (name for name in imported if name.partition(".")[0] in packages)
    return sorted(files)


@cache
def source_digest(module: str) -> str:
    """A fingerprint that changes when any of `source_files` does."""
    text = b"".join(path.read_bytes() for path in source_files(module))
    return hashlib.sha256(text).hexdigest()[:16]
