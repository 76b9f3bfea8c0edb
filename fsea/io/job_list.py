"""The job list: its header, and its cells as exact times."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from typing import TypeVar

from fsea.errors import InputError
from fsea.io.amounts import MILLISECONDS, Amounts, Exact, Unreadable
from fsea.io.moments import Moments, day_start
from fsea.io.options import ROLES, Options
from fsea.io.table import Notes, Row, Table, columns_named, key, on_sheet, one_of, place, split_unit
from fsea.problem.clock import DAY, SECOND
from fsea.problem.limits import MAX_JOBS, MAX_PLACES, MAX_TIME
from fsea.problem.wording import quoted, suggestion

T = TypeVar("T")
_REQUIRED = ("job", "origin", "destination", "release")
_TIMES = ("release", "due", "duration", "load", "unload")
_LOOKALIKES = {
    "due": "due|deadline|latest",
    "duration": "^dur|traveltime|triptime",
    "date": "date$|^day$",
}


class JobList:
    """The columns that were found, by role. With --deadline, `due` holds the deadlines."""

    def __init__(self, tables: list[Table], options: Options, notes: Notes) -> None:
        self.options, self.notes = options, notes
        named = {role: name for role, name in options.column_names().items() if role in ROLES}
        if options.deadline is not None:
            if "due" in named:
                raise InputError("give --deadline or a due column, not both")
            named["due"] = options.deadline
        self.handling: dict[str, Exact] = {}
        for role, given in ("load", options.load_time), ("unload", options.unload_time):
            if given is not None and (time := _seconds(role, str(given))) is not None:
                self.handling[role] = time
            elif given is not None:
                named[role] = str(given)
        wanted = {role: role for role in ROLES if role != "date"} | named

        self.table, header = _header(on_sheet(tables, options.sheet), wanted)
        self.titles = header[1]
        self.column = _match(self.table, header, wanted, named)
        units = {split_unit(self.titles[self.column[r]])[1] for r in _TIMES if r in self.column}
        notes.unit_seen = next(iter(sorted(filter(None, units - {"s"}))), None)
        notes.unit_seen = notes.unit_seen or self.table.unit_in_title(header)
        self.rows: list[int] = []
        self.cells: dict[str, list[str]] = {role: [] for role in self.column}
        for number, row in self.table.below(header):
            if len(self.rows) == MAX_JOBS:
                raise self.table.fault(number, f"more than the limit of {MAX_JOBS:,} jobs")
            self.rows.append(number)
            for role, column in self.column.items():
                self.cells[role].append(row[column])
        self.amounts = Amounts(self.table, lambda: self.cells_of(*_TIMES), options, notes)

        self.jobs = self.read("job", _name)
        first: dict[str, int] = {}
        for job, name in enumerate(self.jobs):
            if first.setdefault(name, job) != job:
                raise self.fault(job, "job", f"is a duplicate of row {self.rows[first[name]]}")
        self.places: dict[str, int] = {}
        self.origin = self.read("origin", self.place_number)
        self.destination = self.read("destination", self.place_number)
        self.read_windows()

    def cells_of(self, *roles: str) -> Iterator[str]:
        return chain.from_iterable(self.cells.get(role, ()) for role in roles)

    def fault(self, job: int, role: str, cause: str) -> InputError:
        title, cell = " ".join(self.titles[self.column[role]].split()), self.cells[role][job]
        return self.table.fault(self.rows[job], f"{title} {f'{quoted(cell)} ' * bool(cell)}{cause}")

    def read(self, role: str, reader: Callable[[str], T]) -> list[T]:
        values: list[T] = []
        try:
            for cell in self.cells[role]:
                values.append(reader(cell))
        except Unreadable as error:
            raise self.fault(len(values), role, str(error)) from None
        return values

    def place_number(self, cell: str) -> int:
        number = self.places.setdefault(place(_name(cell)), len(self.places))
        if number == MAX_PLACES:
            raise Unreadable(f"is past the limit of {MAX_PLACES:,} places")
        return number

    def unit(self, role: str) -> int:
        """A unit in the column's title goes before --time-unit."""
        title = self.titles[self.column[role]]
        unit = split_unit(title)[1] or self.options.time_unit
        if not unit and any(cell[-1:].isdigit() and ":" not in cell for cell in self.cells[role]):
            self.notes.assume_seconds(f"under {quoted(title)}", "--time-unit")
        unit = unit or "s"
        if unit not in MILLISECONDS:
            raise InputError(f"{self.table.name}: {quoted(title)} is in {unit}, not in s, min or h")
        if unit != "s":
            self.notes.add(f"Plain numbers under {quoted(title)} are in {unit}.")
        return MILLISECONDS[unit]

    def spans(self, role: str) -> list[Exact]:
        if role not in self.column:
            return [self.handling.get(role, 0)] * len(self.rows)
        unit = self.unit(role)
        return self.read(role, lambda cell: self.amounts.span(cell, unit))

    def read_windows(self) -> None:
        """Sets `clock`, and `release` and `due` in milliseconds from its zero."""
        roles = [role for role in ("release", "due") if role in self.column]
        if "date" in self.column:
            days = self.read("date", lambda cell: re.sub(r"[T ]00:00(:00)?$", "", _name(cell)))
            for role in roles:
                times = self.read(role, _name)
                self.cells[role] = [f"{day} {time}" for day, time in zip(days, times, strict=True)]
        moments = Moments(self.amounts, self.cells_of(*roles), self.options)
        units = {role: self.unit(role) for role in roles}
        releases = self.read("release", lambda cell: moments.read(cell, units["release"]))
        dues = self.read("due", lambda cell: moments.read(cell, units["due"])) if roles[1:] else []
        earliest = min(releases, key=lambda moment: moment.time, default=None)
        self.clock, zero = moments.clock(earliest, units["release"], self.notes)
        self.release = [moment.time - zero for moment in releases]
        self.due = [moment.time - zero for moment in dues]

        for role, column in ("release", self.release), ("due", self.due):
            for job in (job for job, time in enumerate(column) if time > MAX_TIME):
                raise self.fault(job, role, "is past the limit of 300 years from the first release")
        if moments.form == "number" and not self.options.time_unit:
            self.suspect_days()
        if moments.form == "clock":
            start = day_start(self.release, self.options.day_start, self.table.name, self.notes)
            self.release = [time + DAY * (time < start) for time in self.release]
            if self.options.day_start:
                self.due = [time + DAY * (time < start) for time in self.due]
        elif self.options.day_start and releases:
            raise InputError(f"--day-start needs clock times, and {self.table.name} has none")
        wraps = moments.form == "clock" or "date" in self.column
        late = 0
        for job, due in enumerate(self.due):
            if due < self.release[job]:
                # A window of nearly a day is more likely a slip than a wait over midnight.
                if not (wraps and 0 <= due + DAY - self.release[job] <= DAY // 2):
                    release = quoted(self.cells["release"][job])
                    hint = "; for the next day, add +1d to it" * (moments.form == "clock")
                    raise self.fault(job, "due", f"is before the release, {release}{hint}")
                late += 1
                self.due[job] += DAY
                if self.clock.zero and self.clock.zero.tzinfo:  # that day may have 23 or 25 hours
                    then, now = (self.clock.offset(int(time)) for time in (due, due + DAY))
                    self.due[job] += then - now
        if late:
            self.notes.add(f"Windows that run past midnight end on the next day: {late} of them.")
        self.note_lookalikes(moments.form == "clock")

    def suspect_days(self) -> None:
        """A cell that has lost its format shows a date as 45720.92, and 6:00 as 0.25."""
        first, last = min(self.release), max(self.release + self.due)
        if split_unit(self.titles[self.column["release"]])[1] or first == last:
            return
        in_our_years = 40_000 * SECOND < first < 55_000 * SECOND and last - first < 40 * SECOND
        if in_our_years and any(time % SECOND for time in self.release):
            advice = "format the cells as dates, or give --time-unit s"
            raise self.fault(0, "release", f"may be a spreadsheet's number for a date; {advice}")
        if last < 2 * SECOND and any(time % 1 for time in self.release):
            note = "Releases are read as seconds. If they are parts of a day, format them as times."
            self.notes.add(note, guess=True)

    def note_lookalikes(self, dateless: bool) -> None:
        """Other columns are ignored, but not in silence if one may be a column that is missing."""
        for column, title in enumerate(self.titles):
            for role, pattern in _LOOKALIKES.items():
                missing = role not in self.column and (dateless or role != "date")
                if (
                    missing
                    and column not in self.column.values()
                    and re.search(pattern, key(title))
                ):
                    flag = "--deadline " if "deadline" in key(title) else f"--columns {role}="
                    note = f"Column {quoted(title)} is ignored; {flag}{quoted(title)} would use it."
                    self.notes.add(note, guess=True)


def _name(cell: str) -> str:
    if not cell:
        raise Unreadable("is empty")
    return str(cell)


def _seconds(role: str, given: str) -> Exact | None:
    """The milliseconds in --load-time or --unload-time, or None for the name of a column."""
    amounts = Amounts(Table("", list, points=True), list, Options(), Notes())
    with suppress(Unreadable):
        return amounts.span(given, SECOND)
    if re.fullmatch(r"[-+\d.,:e]+|nan|inf", given):
        raise InputError(f"--{role}-time takes 0 or more seconds, or a column: {quoted(given)}")
    return None


def _header(tables: list[Table], wanted: dict[str, str]) -> tuple[Table, Row]:
    """The row that has most of the wanted titles; failing that, the first of the widest."""

    def score(row: Row) -> tuple[int, int]:
        found = sum(bool(columns_named(row[1][:1000], name)) for name in wanted.values())
        return found, 0 if found else sum(map(bool, row[1]))

    best = {table: max(table.top, key=score) for table in tables if table.top}
    if not best:
        list(tables[0].rows())  # raises the cause, if there is one
        raise InputError(f"{tables[0].name} is empty: it needs at least a header")
    table = max(best, key=lambda table: score(best[table]))
    whole = [t for t in best if all(columns_named(best[t][1], wanted[r]) for r in _REQUIRED)]
    if whole and table.sheet:
        table = one_of(whole, "jobs", "--sheet")
    return table, best[table]


def _match(table: Table, header: Row, wanted: dict[str, str], named: dict[str, str]) -> dict:
    number, titles = header
    taken = {key(name) for name in named.values()}
    found = {}
    for role, name in wanted.items():
        columns = columns_named(titles, name) if role in named or name not in taken else []
        if len(columns) > 1:
            raise table.fault(number, f"{len(columns)} columns are called {quoted(name)}")
        if columns:
            found[role] = columns[0]
        elif role in named or role in _REQUIRED:
            shown = ", ".join(quoted(title) for title in titles[:12] if title)
            hint = suggestion(name, set(titles) - set(wanted.values())) or "."
            advice = "" if role in named else f" Name yours with --columns {role}=NAME"
            raise table.fault(number, f"no column {quoted(name)} among {shown}{hint}{advice}")
    return found
