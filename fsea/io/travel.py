"""The travel table: a labelled matrix or a list of pairs, of times or of distances."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction

import numpy as np

from fsea.errors import InputError
from fsea.io.amounts import METRES, MILLISECONDS, Amounts, Exact, Unreadable
from fsea.io.options import Options
from fsea.io.table import Notes, Row, Table, columns_named, key, on_sheet, one_of, place, split_unit
from fsea.problem.clock import SECOND
from fsea.problem.limits import MAX_PLACES, MAX_TIME
from fsea.problem.model import Floats, Ints
from fsea.problem.wording import quoted

_NOT_GIVEN = {"", "-", "--", "\u2013", "\u2014", "x", "na", "n/a", "#n/a", "nan", "null"}
_TRIP_TITLES = {"", "time", "travel", "traveltime", "duration", "distance"}


class Travel:
    """`values` is in the table's own unit, by `places`, with NaN where no trip is given."""

    def __init__(
        self, tables: list[Table], used: Collection[str], options: Options, notes: Notes
    ) -> None:
        self.options, self.notes = options, notes
        self.places: dict[str, int] = {}
        names = options.column_names()
        tables = on_sheet(tables, options.travel_sheet)
        lists = {table: found for table in tables if (found := _pair_header(table, names))}
        matrices = {table: top for table in tables if (top := _matrix_header(table, used))}
        fitting = [*lists, *(table for table in matrices if table not in lists)]
        if not fitting:
            raise InputError(
                f"{tables[0].name}: found neither a matrix headed by the jobs' places, such as "
                f"{quoted(next(iter(used)))}, nor the columns from, to and seconds; "
                "name yours with --columns from=NAME,to=NAME,travel=NAME"
            )
        self.table = one_of(fitting, "travel times", "--travel-sheet")
        header = (lists.get(self.table) or matrices[self.table])[0]
        notes.unit_seen = self.table.unit_in_title(header) or notes.unit_seen
        if self.table in lists:
            self.values = self.read_pairs(*lists[self.table], names.get("travel"))
        else:
            self.values = self.read_matrix(*matrices[self.table], used)
        if options.symmetric:
            self.values = np.where(np.isnan(self.values), self.values.T, self.values)
            notes.add("A trip that is not given is as long as the way back (--symmetric).")
        np.fill_diagonal(self.values, np.nan_to_num(self.values.diagonal()))

    def read_pairs(self, header: Row, start: int, end: int, name: str | None) -> Floats:
        titles = header[1]
        others = [column for column, t in enumerate(titles) if t and column not in (start, end)]
        found = [column for column in others if split_unit(titles[column])[0] in _TRIP_TITLES]
        if len(found) > 1:
            speeds = self.options.empty_speed is not None
            found = [column for column in found if _is_distance(titles[column]) == speeds]
        found = columns_named(titles, name) if name else found or others
        if len(found) != 1:
            raise self.table.fault(header[0], "name the trips' column with --columns travel=NAME")
        (column,) = found
        self.set_unit(titles[column])
        self.amounts = Amounts(
            self.table,
            lambda: (row[column] for _, row in self.table.below(header)),
            self.options,
            self.notes,
        )
        trips: list[array[float]] = []
        seen: dict[str, int] = {}
        for number, row in self.table.below(header):
            a, b = row[start], row[end]
            if a not in seen or b not in seen:
                seen[a], seen[b] = self.place_number(a, number), self.place_number(b, number)
                while len(trips) < len(self.places):
                    trips.append(array("d", [math.nan]) * MAX_PLACES)
            value, earlier = self.value(row[column], number, a, b), trips[seen[a]][seen[b]]
            if math.isnan(earlier):
                trips[seen[a]][seen[b]] = value
            elif value != earlier:
                cause = f"{quoted(a)} to {quoted(b)} was already given as {earlier:g}"
                raise self.table.fault(number, cause)
        return np.array([row[: len(trips)] for row in trips]).reshape(len(trips), len(trips))

    def read_matrix(self, header: Row, corner: int, used: Collection[str]) -> Floats:
        first, titles = header
        self.set_unit(titles[corner])
        if key(titles[corner]) in ("to", "tofrom"):
            note = f"The matrix's rows are taken as from, despite its {quoted(titles[corner])}."
            self.notes.add(note, guess=True)
        heads = {c: place(titles[c]) for c in range(corner + 1, len(titles)) if titles[c]}
        unnamed = [column for column in range(corner + 1, len(titles)) if not titles[column]]
        if len(heads) > MAX_PLACES:
            raise self.table.fault(first, f"more than the limit of {MAX_PLACES:,} places")

        def cells() -> Iterator[str]:
            return (row[column] for _, row in self.table.below(header) for column in heads)

        self.amounts = Amounts(self.table, cells, self.options, self.notes)
        rows: list[Floats] = []
        faults: dict[int, InputError] = {}  # they count only if their column is a place's
        for number, row in self.table.below(header):
            if self.place_number(row[corner], number) < len(rows):
                raise self.table.fault(number, f"{quoted(row[corner])} heads two rows")
            if any(row[column] for column in unnamed):
                raise self.table.fault(number, "a value lies in a column that no place heads")
            trips = [math.nan] * len(titles)
            for column in heads.keys() - faults.keys():
                try:
                    trips[column] = self.value(row[column], number, row[corner], heads[column])
                except InputError as fault:
                    faults[column] = fault
            rows.append(np.array(trips))

        known = {*self.places, *used}
        spelt = defaultdict(list)
        for name in known:
            spelt[key(name)].append(name)
        columns: dict[int, int] = {}
        for column, name in heads.items():
            matches = [name] if name in known else spelt[key(name)]
            if len(matches) == 1:
                if column in faults:
                    raise faults[column]
                if columns.setdefault(self.place_number(matches[0], first), column) != column:
                    raise self.table.fault(first, f"{quoted(name)} heads two columns")
        values = np.full((len(self.places),) * 2, np.nan)
        ends, sources = np.array([*columns], int), np.array([*columns.values()], int)
        for start, given in enumerate(rows):
            values[start, ends] = given[sources]
        if self.options.symmetric is not False:
            # A lower triangle may lack its last column, and an upper one its first.
            by_columns = [*columns, *(p for p in range(len(values)) if p not in columns)]
            for order in range(len(values)), by_columns:
                self.mirror_triangle(values, np.array(order), len(rows), len(columns))
        return values

    def mirror_triangle(self, values: Floats, order: Ints, rows: int, columns: int) -> None:
        size = len(values)
        if size < 3 or min(rows, columns) < size - 1:
            return
        square = values[np.ix_(order, order)]
        upper = np.tri(size, k=-1, dtype=bool).T
        for full, other in (square, square.T), (square.T, square):
            zeros = size > 3 and (full[upper] > 0).all() and (other[upper] == 0).all()
            if zeros and not self.options.symmetric:
                raise InputError(
                    f"{self.table.name}: one half of the matrix is all 0; give --symmetric to "
                    "mirror the other half, or --no-symmetric if those trips take no time"
                )
            if zeros or (np.isnan(other[upper]).all() and not np.isnan(full[upper]).any()):
                other[upper] = full[upper]
                values[np.ix_(order, order)] = square
                self.notes.add("The matrix is a triangle: each trip is as long as the way back.")

    def place_number(self, cell: str, row: int) -> int:
        if not cell:
            raise self.table.fault(row, "the name of a place is empty")
        number = self.places.setdefault(place(cell), len(self.places))
        if number == MAX_PLACES:
            raise self.table.fault(row, f"more than the limit of {MAX_PLACES:,} places")
        return number

    def value(self, cell: str, row: int, start: str, end: str) -> float:
        try:
            if (text := self.amounts.number(cell)) is not None:
                value = float(text)
            elif cell.lower() in _NOT_GIVEN:
                return math.nan
            elif self.options.empty_speed is not None:
                raise Unreadable("is not a number")
            else:
                value = float(self.amounts.span(cell, SECOND) / self.empty_scale)
            if value > self.largest:
                raise Unreadable(f"is above the limit of {MAX_TIME // SECOND:,} seconds")
        except Unreadable as error:
            trip = f"from {quoted(start)} to {quoted(end)}"
            raise self.table.fault(row, f"{quoted(cell)} {trip} {error}") from None
        return value

    def set_unit(self, title: str) -> None:
        """Sets the scales: the milliseconds that 1 in the table takes, empty and loaded."""
        options, name = self.options, self.table.name
        stated = split_unit(title)[1]
        if stated and options.travel_unit not in (None, stated):
            raise InputError(f"{name}: {quoted(title)} contradicts --travel-unit")
        unit = stated or options.travel_unit
        if options.empty_speed is None:
            if unit in METRES or _is_distance(title) or options.loaded_speed is not None:
                raise InputError(f"{name}: distances need --empty-speed, in metres a second")
            if not (unit or options.time_unit):
                self.notes.assume_seconds("in the travel table", "--travel-unit")
            unit = unit or options.time_unit or "s"
            self.empty_scale = self.loaded_scale = Fraction(MILLISECONDS[unit])
            if unit != "s":
                self.notes.add(f"Plain numbers in the travel table are in {unit} (--travel-unit).")
        elif unit in MILLISECONDS:
            raise InputError(f"{name} holds times in {unit}, but a speed needs distances")
        else:
            empty = _speed(options.empty_speed)
            loaded = empty if options.loaded_speed is None else _speed(options.loaded_speed)
            metres = METRES[unit or "m"] * SECOND
            self.empty_scale, self.loaded_scale = metres / empty, metres / loaded
            self.notes.add(
                f"The travel table holds distances in {unit or 'm'}; vehicles run at "
                f"{float(empty):g} m/s empty and {float(loaded):g} m/s loaded."
            )
        self.largest = float(MAX_TIME / max(self.empty_scale, self.loaded_scale))

    def empty(self, places: list[int]) -> Floats:
        """Milliseconds, and nan for a trip that is not given."""
        return self.values[np.ix_(places, places)] * float(self.empty_scale)

    def loaded(self, start: int, end: int) -> Exact | None:
        value = float(self.values[start, end])
        if math.isnan(value):
            return None
        nearest = round(value * float(self.loaded_scale))
        if float(nearest / self.loaded_scale) == value:
            return nearest
        return Fraction(repr(value)) * self.loaded_scale


def _is_distance(title: str) -> bool:
    return split_unit(title)[1] in METRES or key(title).startswith("distance")


def _speed(given: float | str) -> Fraction:
    """In metres a second."""
    match = re.fullmatch(r"(\d{0,6}\.?\d{1,20})\s*(m/s|km/h)?", str(given).strip().lower())
    if not match or not Fraction(match[1]):
        raise InputError(f"a speed is above 0, such as 1.5 (m/s) or 12km/h, not {quoted(given)}")
    return Fraction(match[1]) / (Fraction(18, 5) if match[2] == "km/h" else 1)


def _pair_header(table: Table, names: dict[str, str]) -> tuple[Row, int, int] | None:
    """The header of a list of pairs, and its columns for from and to."""
    mine = names.get("from", "from"), names.get("to", "to")
    for row in table.top:
        for pair in mine, ("origin", "destination"):
            start, end = (columns_named(row[1], name) for name in pair)
            if start and end and not columns_named(row[1], "release"):
                if start[1:] or end[1:]:
                    raise table.fault(row[0], f"{' or '.join(pair)} heads two columns")
                return row, start[0], end[0]
    return None


def _matrix_header(table: Table, used: Collection[str]) -> tuple[Row, int] | None:
    """The first row that names the jobs' places, and the column that names them again."""
    single, keys = None, set(map(key, used))
    for index, row in enumerate(table.top[:-1]):
        below = [cells for _, cells in table.top[index + 1 : index + 4]]
        corner = min(next(c for c, cell in enumerate(cells) if cell) for cells in below)
        named = keys.intersection(map(key, row[1][corner + 1 :]))
        if any(place(cell) in used and not cell.isdigit() for cell in below[0][corner + 1 :]):
            continue
        if len(named) > 1:
            return row, corner
        if named:
            single = single or (row, corner)
    return single
