"""Writing files so that a failure leaves the earlier ones as they were."""

import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from fsea.errors import InputError
from fsea.runtime.interrupts import uninterrupted


def write_files(files: Mapping[Path, bytes | str], keep: Iterable[str | Path | None] = ()) -> None:
    """Write each file beside its target, then rename them all. Text is saved as UTF-8.

    Missing folders are made. No file in `keep` is ever overwritten, under whatever name.
    """
    inputs = [path for path in keep if path is not None and os.path.exists(path)]
    staged: dict[Path, Path] = {}
    target = Path()
    try:
        for target in map(Path, files):
            if target.exists() and any(target.samefile(path) for path in inputs):
                raise InputError(f"{target} is an input and will not be overwritten")
            if target.exists() and not target.is_file():
                raise InputError(f"cannot write {target}: it exists, and is not a file")
        for name, content in files.items():
            target = Path(name)
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = target.with_name(f".fsea-{secrets.token_hex(8)}.tmp")
            with open(staged[target], "xb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, staged[target])
        with uninterrupted():  # so that old and new files are never mixed
            for target, draft in staged.items():
                os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from None
    finally:
        for draft in staged.values():
            with suppress(OSError):
                draft.unlink()
