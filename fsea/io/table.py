"""Text files, sheets and DataFrames, all as numbered rows of text."""

import csv
import io
import logging
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property, lru_cache, partial
from itertools import islice
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from fsea.errors import InputError
from fsea.io.text import MEGABYTE, decode, read_bytes
from fsea.problem.wording import quoted, suggestion

MAX_BYTES = 300 * MEGABYTE  # of a text file, or of a workbook once unpacked
MAX_ROWS = 10_000_000
MAX_CELLS = 50_000_000
SHEET_ROWS = 2**20
HEADER_ROWS = 50  # a header lies within this many rows that are not empty
UNITS = {
    word: spellings.split()[0]
    for spellings in (
        "ms millisecond milliseconds",
        "s sec secs second seconds",
        "min mins minute minutes",
        "h hr hrs hour hours",
        "m metre metres meter meters",
        "km kilometre kilometres kilometer kilometers",
    )
    for word in spellings.split()
}

Row = tuple[int, list[str]]


class Stored(str):
    """A number that was stored as one, so that its point is surely a decimal point."""


class Notes(list[str]):
    """What was filled in or interpreted. A guess is also logged, so that it is seen."""

    code_page: str | None = None  # guessed for an earlier file
    unit_seen: str | None = None  # a unit other than seconds, named in some title

    def add(self, note: str, *, guess: bool = False) -> None:
        if note not in self:
            self.append(note)
            if guess:
                logging.getLogger("fsea").warning("%s", note)

    def assume_seconds(self, where: str, option: str) -> None:
        if self.unit_seen:
            doubt = f"though a title elsewhere says {self.unit_seen}"
            self.add(f"Plain numbers {where} are read as seconds, {doubt} ({option}).", guess=True)


@dataclass(eq=False)
class Table:
    """One way to read a source: a sheet of a workbook, or a text with one of the delimiters."""

    name: str
    source: Callable[[], Iterable[tuple[int, Sequence[str]]]]
    sheet: str | None = None
    points: bool = False  # whether 1.200 is 1.2 when nothing else tells

    def fault(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.name}, row {row}: {cause}")

    def rows(self) -> Iterator[Row]:
        """The rows that hold something, trimmed."""
        size = 0
        for number, cells in self.source():
            size += len(cells)
            if number > MAX_ROWS or size > MAX_CELLS:
                raise self.fault(
                    number, f"past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
                )
            if any(row := [c if type(c) is Stored else c.strip() for c in cells]):
                yield number, row

    @cached_property
    def top(self) -> list[Row]:
        """Where to look for a header. A wrong delimiter may break off early."""
        rows: list[Row] = []
        with suppress(_Unsplittable):
            rows.extend(islice(self.rows(), HEADER_ROWS))
        return rows

    def unit_in_title(self, header: Row) -> str | None:
        """A unit other than seconds that the rows above the header speak of."""
        title = " ".join(cell for number, row in self.top if number < header[0] for cell in row)
        words = (word for word in re.findall(r"\w\w+", title.casefold()) if word in UNITS)
        return next((UNITS[word] for word in words if UNITS[word] != "s"), None)

    def below(self, header: Row) -> Iterator[Row]:
        """The rows under a header, at least as wide as it is."""
        first, width = header[0], len(header[1])
        for number, row in self.rows():
            if number > first:
                if len(row) < width:
                    row += [""] * (width - len(row))
                elif len(row) > width and any(row[width:]):
                    raise self.fault(
                        number, "more cells than the header; put quotes round a value like 1,5"
                    )
                yield number, row


class _Unsplittable(InputError):
    pass


@lru_cache(maxsize=8192)  # looking for a header asks about each cell many times
def key(header: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", header).casefold()) or header


@lru_cache(maxsize=8192)
def split_unit(header: str) -> tuple[str, str | None]:
    """`Duration (min)` is ("duration", "min"), and `seconds` is ("", "s")."""
    words = re.findall(r"[^\W_]+", header.casefold())
    if words and words[-1] in UNITS:
        return key("".join(word for word in words[:-1] if word != "in")), UNITS[words[-1]]
    return key(header), None


def columns_named(titles: list[str], name: str) -> list[int]:
    """The columns with this title, or else with this title and a unit."""
    wanted = key(name)
    exact = [column for column, title in enumerate(titles) if key(title) == wanted]
    return exact or [
        c for c, title in enumerate(titles) if title and split_unit(title)[0] == wanted
    ]


def place(cell: str) -> str:
    """A place's name, with accents and spaces in one form."""
    return " ".join(unicodedata.normalize("NFC", cell).split())


def on_sheet(tables: list[Table], sheet: str | None) -> list[Table]:
    """Only the sheet that the user named, if any."""
    if sheet is None:
        return tables
    sheets = {table.sheet: table for table in tables if table.sheet}
    if not sheets:
        raise InputError(f"{tables[0].name} is no workbook, so it has no sheet {quoted(sheet)}")
    named = [table for name, table in sheets.items() if name.casefold() == sheet.casefold()]
    if not named:
        hint = suggestion(sheet, sheets) or f"; there are {', '.join(map(quoted, sheets))}"
        raise InputError(f"there is no sheet {quoted(sheet)}{hint}")
    return named


def one_of(tables: list[Table], what: str, option: str) -> Table:
    """The first delimiter that fits, or the only sheet."""
    if len(tables) > 1 and tables[0].sheet:
        raise InputError(
            f"{tables[0].name} and sheet {quoted(tables[1].sheet)} both hold {what}; "
            f"choose one with {option}"
        )
    return tables[0]


def file_tables(path: str | Path, encoding: str | None, notes: Notes) -> list[Table]:
    data, name = read_bytes(path, MAX_BYTES), str(path)
    if data.startswith(b"PK\3\4"):
        return _sheets(data, name)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old or a locked workbook; save it as xlsx or CSV")
    text, guess = decode(data, name, encoding, notes.code_page)
    if guess:
        notes.code_page = guess
        notes.add(f"{Path(name).name} is not UTF-8: read as {guess} (--encoding).", guess=True)
    if not re.search(r"[^\s,;|]", text):
        raise InputError(f"{name} is empty: it needs at least a header")
    return [Table(name, partial(_split, text, d, name), points=d == ",") for d in ",;\t|"]


def _split(text: str, delimiter: str, name: str) -> Iterator[Row]:
    def lines() -> Iterator[str]:  # a block at a time: StringIO takes four bytes a character
        start = 0
        while start < len(text):
            end = start + MEGABYTE
            if end < len(text):
                end = text.rfind("\n", start, end) + 1 or text.rfind("\r", start, end) + 1
                if not end:
                    raise InputError(f"{name} has a line longer than the limit of 1 MB")
            yield from io.StringIO(text[start:end], newline="")
            start = end

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for row in reader:
            yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise _Unsplittable(f"{name}, row {number}: a quote is out of place ({error})") from None


def frame_table(frame: Any, name: str) -> Table:
    """The index is a column too, unless it merely counts the rows."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name} must be a DataFrame, not {type(frame).__name__}")
    narrow = [label for label, kind in frame.dtypes.items() if str(kind).lower() == "float32"]
    frame = frame.astype(dict.fromkeys(narrow, "string")).astype(dict.fromkeys(narrow, "Float64"))
    first = next(iter(frame.columns), "")
    labels = frame.index.dtype.kind not in "iu" or first in frame.index.astype(str)
    names = list(frame.index.names)
    keep = any(names) or labels or not isinstance(first, str)
    if keep and not any(name in frame.columns for name in names):
        frame = frame.rename_axis([name or " " for name in names]).reset_index()

    def rows() -> Iterator[Row]:
        yield 0, [_text(label) for label in frame.columns]
        for number, row in enumerate(frame.itertuples(index=False, name=None), start=1):
            yield number, ["" if v is pd.NA or v is pd.NaT else _text(v) for v in row]

    return Table(name, rows, points=True)


def _sheets(data: bytes, name: str) -> list[Table]:
    import openpyxl

    with _workbook_faults(name), warnings.catch_warnings(action="ignore"):
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        size = sum(part.file_size for part in parts)
        if size > min(MAX_BYTES, 5 * MEGABYTE + 100 * len(data)):
            raise InputError(
                f"{name} unpacks to {size // MEGABYTE} MB, over the limit of "
                f"{MAX_BYTES // MEGABYTE} MB or 100 times its size; save it as CSV"
            )
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )

    def rows(sheet: Any) -> Iterator[Row]:
        with _workbook_faults(name):
            sheet.reset_dimensions()  # some programs state too small a size
            cells = (r for r in enumerate(sheet.iter_rows(), 1) if r[1] or r[0] > SHEET_ROWS)
            while True:
                with warnings.catch_warnings(action="ignore"):  # about features we do not read
                    block = [(n, [_shown(c) for c in row]) for n, row in islice(cells, 50)]
                if not block:
                    return
                if block[-1][0] > SHEET_ROWS:
                    raise InputError(f"{name} has a row past a sheet's limit of {SHEET_ROWS:,}")
                yield from block

    if not book.worksheets:
        raise InputError(f"{name} has no sheet of cells")
    return [
        Table(f"{name}, sheet {quoted(sheet.title)}", partial(rows, sheet), sheet.title)
        for sheet in book.worksheets
    ]


@contextmanager
def _workbook_faults(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever zip and XML raise
        raise InputError(f"{name} is not a readable xlsx workbook: {quoted(error)}") from None


def _shown(cell: Any) -> str:
    """A cell as its owner sees it, where the stored value would mislead."""
    value = cell.value
    if type(value) is int and not cell.number_format.strip("0"):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, datetime) and value.year == 1900:  # a clock time past 24:00
        value -= datetime(1899, 12, 31)
    return _text(value)


def _text(value: Any) -> str:
    if isinstance(value, str | bool):
        return str(value)
    if value is None or value != value:
        return ""
    if isinstance(value, timedelta):
        seconds, micro = divmod(abs(value) // timedelta(microseconds=1), 10**6)
        text = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{micro:06}"
        return "-" * (value < timedelta(0)) + text.removesuffix(".000000")
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, Real) and not isinstance(value, Integral):
        # To 15 digits, as a spreadsheet shows it, so that 0.1 + 0.2 is 0.3.
        return Stored(f"{float(value):{'.0f' if 1e15 <= float(value) < 1e20 else '.15g'}}")
    return str(value)
