"""Releases and due times, written as numbers, clock times or dates."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from fsea.errors import InputError
from fsea.io.amounts import Amounts, Exact, Unreadable, milliseconds, not_a_time
from fsea.io.options import Options
from fsea.io.table import Notes
from fsea.problem.clock import DAY, Clock
from fsea.problem.wording import quoted

_TIME = r"(\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?:\s*([ap])\.?m\.?)?"
_CLOCK = re.compile(rf"{_TIME}(?:\s*\+(\d{{1,4}})d)?", re.I)
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
    r"((?:\d{1,4}|[a-z]{3,9})[-/. ]+(?:\d\d?|[a-z]{3,9})[-/., ]+\d{1,4})"
    rf"(?:(?:T|,?\s+){_TIME}\s*(z|utc|gmt)?(?:([+-])([01]?\d)(?::?([0-5]\d))?)?)?",
    re.I,
)
_MONTHS = "january february march april may june july august september october november december"
_FORMS = {"number": "a plain number", "clock": "a clock time", "date": "a date"}
_MILLISECOND = timedelta(milliseconds=1)


class Moment(NamedTuple):
    time: Exact  # milliseconds; for a date, since the year 1 began in UTC
    zone: tzinfo | None = None


class Moments:
    """Reads the moments of one job list, which must all have one form."""

    def __init__(self, amounts: Amounts, cells: Iterable[str], options: Options) -> None:
        self.amounts, self.options = amounts, options
        self.form: Literal["number", "clock", "date"] | None = None
        self.zoned: bool | None = None
        self.orders = {options.date_order} if options.date_order else _orders(cells)
        self.by_order = False  # whether any date needed the order
        try:
            self.zone = ZoneInfo(options.timezone) if options.timezone else None
        except (KeyError, ValueError, OSError):
            zone = quoted(options.timezone)
            raise InputError(f"--timezone {zone} is no zone such as Europe/Berlin") from None

    def read(self, cell: str, unit: int) -> Moment:
        form: Literal["number", "clock", "date"]
        if (time := self.amounts.plain(cell, unit)) is not None:
            form, moment = "number", Moment(time)
        elif (time := clock_time(cell)) is not None:
            form, moment = "clock", Moment(time)
        elif match := _DATE.fullmatch(cell):
            form, moment = "date", self.dated(match)
        else:
            raise not_a_time(cell)
        self.form = self.form or form
        if form != self.form:
            raise Unreadable(f"is {_FORMS[form]}, but the first release is {_FORMS[self.form]}")
        return moment

    def dated(self, match: re.Match[str]) -> Moment:
        text, *of_day, utc, sign, hours, minutes = match.groups()
        ways = _days(text)
        if "any" not in ways:
            ways = {order: day for order, day in ways.items() if order in self.orders}
            self.by_order = True
        time = _of_day(*of_day) if of_day[0] else 0
        if not ways or time is None or time > DAY:
            hint = f" in the order {' or '.join(sorted(self.orders))}" * self.by_order
            raise Unreadable(f"is not a real date{hint}")
        if len(set(ways.values())) > 1:
            ends = (f"{day} with --date-order {order}" for order, day in ways.items())
            raise Unreadable(f"is ambiguous: {', '.join(ends)}")
        wall = (next(iter(ways.values())).toordinal() - 1) * DAY + time

        zone: tzinfo | None = UTC if utc else self.zone
        if sign:
            zone = timezone(
                int(f"{sign}1") * timedelta(hours=int(hours), minutes=int(minutes or 0))
            )
        if self.zoned not in (None, zone is not None):
            raise Unreadable("mixes times with and without a zone; give --timezone")
        self.zoned = zone is not None
        local = (datetime.min + int(wall) * _MILLISECOND).replace(tzinfo=zone)
        if local.utcoffset() != local.replace(fold=1).utcoffset():
            raise Unreadable(f"falls in the clock change of {zone}; add its offset, as in +01:00")
        return Moment(wall - (local.utcoffset() or timedelta()) // _MILLISECOND, zone)

    def clock(self, earliest: Moment | None, unit: int, notes: Notes) -> tuple[Clock, int]:
        """The form in which to write times, and the moment that becomes time 0."""
        if self.form != "date" or earliest is None:
            if self.zone and earliest:
                raise InputError("--timezone needs dates, and the job list has none")
            return Clock(self.form or "number", unit), 0
        first = datetime.min + int(earliest.time) * _MILLISECOND
        if earliest.zone:
            first = first.replace(tzinfo=UTC).astimezone(self.zone or earliest.zone)
        else:
            notes.add("The dates have no time zone, so no clock change is assumed (--timezone).")
        if self.by_order and len(self.orders) == 1:
            notes.add(f"Dates were read in the order {min(self.orders)} (--date-order).")
        zero = first.replace(hour=0, minute=0, second=0, microsecond=0, fold=0)
        notes.add(f"Seconds count from {zero.isoformat(' ')}.")
        in_utc = zero.replace(tzinfo=None) - (zero.utcoffset() or timedelta())
        return Clock("date", unit, zero), (in_utc - datetime.min) // _MILLISECOND


def clock_time(cell: str) -> Exact | None:
    """8:30, 8:30:15.5, 8:30 pm, 25:10, or 01:10 +1d."""
    if not (match := _CLOCK.fullmatch(cell)):
        return None
    *of_day, days = match.groups()
    time = _of_day(*of_day)
    return None if time is None else time + int(days or 0) * DAY


def _of_day(hours: str, minutes: str, seconds: str, part: str, half: str) -> Exact | None:
    if half and int(hours) > 12:
        return None
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    return milliseconds(hour, minutes, seconds, part)


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, date]:
    """The day that a text names in each order of its parts, or in "any" if its form tells."""
    parts = re.findall(r"\w+", text.lower())
    orders = {order: order for order in ("dmy", "mdy", "ymd")}
    if len(parts[0]) == 4 and parts[0].isdigit():
        orders = {"any": "ymd"}
    elif parts[0].isalpha():
        orders = {"any": "mdy"}
    elif parts[1].isalpha():
        orders = {"any": "dmy"}
    months = {name[:n]: m for m, name in enumerate(_MONTHS.split(), 1) for n in range(3, 10)}
    days = {}
    for name, order in orders.items():
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        with suppress(ValueError):
            full = int(year) + 2000 * (len(year) == 2)
            if 1900 < full < 3000:
                days[name] = date(full, months.get(month) or int(month), int(day))
    return days


def _orders(cells: Iterable[str]) -> set[str]:
    """The orders in which every date is a real one. With dots the day comes first, and only
    with dashes may a year of two digits."""
    orders, likely = {"dmy", "mdy", "ymd"}, {".": {"dmy"}, "-": {"dmy", "mdy", "ymd"}}
    for cell in cells:
        if (match := _DATE.fullmatch(cell)) and (fitting := orders & set(_days(match[1]))):
            usual = likely.get(match[1].lstrip("0123456789")[0], {"dmy", "mdy"})
            orders = fitting & usual or fitting
    return orders


def day_start(releases: list[Exact], given: str | None, name: str, notes: Notes) -> Exact:
    """The clock time before which a release belongs to the next day."""
    show = Clock("clock").moment
    start: Exact | None = 0
    if given is not None:
        start = clock_time(given.strip())
        if start is None or start >= DAY:
            raise InputError(f"--day-start takes a clock time such as 06:00, not {quoted(given)}")
    elif max(releases) >= DAY:
        return 0  # the list counts its own days
    else:
        drops = [before - after for before, after in pairwise(releases) if after < before]
        gaps = [(a, b) for a, b in pairwise(sorted(releases)) if b - a > DAY // 2]
        if len(drops) == 1 and drops[0] > DAY // 2 and releases[-1] < releases[0]:
            start = releases[0]  # in order of time, but for one step over midnight
        elif gaps and releases[0] >= gaps[0][1]:
            start = gaps[0][1]
        elif gaps:
            morning, evening = (show(int(time)) for time in gaps[0])
            raise InputError(
                f"{name}: no job is released between {morning} and {evening}, so the list may "
                f"cross midnight; give --day-start {evening} if it does, or --day-start 00:00"
            )
    note = f"Clock times lie in the 24 hours from {show(int(start or 0))} (--day-start)."
    notes.add(note, guess=bool(start) and given is None)
    return start or 0
