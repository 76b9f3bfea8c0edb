"""Numbers, units and lengths of time, read exactly."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from itertools import islice

from fsea.io.options import Options
from fsea.io.table import UNITS, Notes, Stored, Table
from fsea.problem.clock import DAY, SECOND
from fsea.problem.limits import MAX_TIME

Exact = int | Fraction

MILLISECONDS = {"ms": 1, "s": SECOND, "min": 60 * SECOND, "h": 3600 * SECOND}
METRES = {"m": 1, "km": 1000}

_PLAIN = re.compile(r"\d{1,20}(\.(\d\d?|\d{4,20}))?|(0|\d{4,20})\.\d{3}", re.ASCII)
_WITH_POINT = re.compile(
    r"[+-]?([1-9]\d{0,2}([, '])\d{3}(\2\d{3})*|\d+|(?=\.\d))(\.\d*)?(e[+-]?\d{1,3})?", re.A | re.I
)
_SIGNS = str.maketrans("\u00a0\u202f\u2009\u2019\u2212", "   '-")
_SWAP = str.maketrans(".,", ",.")
_UNGROUP = str.maketrans("", "", ", '")
_SPAN = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,9}))?")
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z]+)\.?", re.I)


class Unreadable(Exception):
    """What is wrong with a cell, as the end of a sentence. Its reader knows the row."""


def _readings(cell: str) -> dict[str, str]:
    """The number in Python's spelling, for each decimal mark with which it is one."""
    text = cell.translate(_SIGNS) if len(cell) < 50 else ""
    ways = {"point": text, "comma": text.translate(_SWAP)}
    return {mark: t.translate(_UNGROUP) for mark, t in ways.items() if _WITH_POINT.fullmatch(t)}


class Amounts:
    """Reads the numbers of one table. `cells` gives them all, should one be ambiguous."""

    def __init__(
        self, table: Table, cells: Callable[[], Iterable[str]], options: Options, notes: Notes
    ) -> None:
        self.table, self.cells, self.options, self.notes = table, cells, options, notes

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks of those numbers that can be read in only one way."""
        if self.options.decimal:
            return {self.options.decimal}
        typed = (cell for cell in self.cells() if not cell.isdigit() and type(cell) is not Stored)
        sure = (mark for ways in map(_readings, typed) if len(ways) == 1 for mark in ways)
        return set(islice(sure, 1000))

    def number(self, cell: str) -> str | None:
        """A number of at least 0 in Python's spelling, or None if the cell is something else."""
        if _PLAIN.fullmatch(cell):
            return cell
        ways = _readings(cell)
        if not ways:
            return None
        text = next(iter(ways.values()))
        if float(text) < 0:
            raise Unreadable("is negative")
        if len(set(ways.values())) == 1 or type(cell) is Stored:
            return text
        marks = self.marks or ({"point"} if self.table.points and "." in cell else set())
        if len(marks) != 1:
            raise Unreadable(
                f"is ambiguous: {ways['point']} with --decimal point, "
                f"{ways['comma']} with --decimal comma"
            )
        (mark,) = marks
        if mark == "comma" or "," in cell:
            self.notes.add(f"Numbers like 1,200 were read with a decimal {mark} (--decimal).")
        return ways[mark]

    def plain(self, cell: str, unit: int) -> Exact | None:
        """The milliseconds in a number, which may name its own unit."""
        text = self.number(cell)
        if text is None and (match := _WITH_UNIT.fullmatch(cell[:60])):
            unit = MILLISECONDS.get(UNITS.get(match[2].lower(), ""), 0)
            text = self.number(match[1]) if unit else None
        if text is None:
            return None
        return bounded((int(text) if text.isdigit() else Fraction(text)) * unit)

    def span(self, cell: str, unit: int) -> Exact:
        """The milliseconds in a length of time: 90, 1.5 min or 0:01:30."""
        if (value := self.plain(cell, unit)) is not None:
            return value
        if not (match := _SPAN.fullmatch(cell)):
            raise not_a_time(cell)
        days, first, second, third, fraction = match.groups()
        if third is None:
            if not fraction and not self.options.duration_format:
                raise Unreadable("is ambiguous: give --duration-format h:mm or m:ss")
            if fraction or self.options.duration_format == "m:ss":
                first, second, third = "0", first, second
        return bounded(int(days or 0) * DAY + milliseconds(int(first), second, third, fraction))


def milliseconds(hours: int, minutes: str | None, seconds: str | None, part: str | None) -> Exact:
    whole = ((hours * 60 + int(minutes or 0)) * 60 + int(seconds or 0)) * SECOND
    return whole + Fraction(int(part) * SECOND, 10 ** len(part)) if part else whole


def bounded(time: Exact) -> Exact:
    if time > MAX_TIME:
        raise Unreadable(f"is above the limit of {MAX_TIME // SECOND:,} seconds")
    return time


def not_a_time(cell: str) -> Unreadable:
    if not cell:
        return Unreadable("is empty")
    if re.match(r"-\d+:", cell):
        return Unreadable("is negative")
    return Unreadable("is not a number or a time")
