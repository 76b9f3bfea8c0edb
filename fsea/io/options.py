"""How to read a user's files: the keywords of `Problem`, and the flags made from them.

Only the standard library is imported, so that `fsea --help` is quick.
"""

import argparse
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, Self

from fsea.errors import InputError
from fsea.problem.limits import MAX_JOBS
from fsea.problem.wording import quoted, suggestion

ROLES = ("job", "origin", "destination", "release", "due", "duration", "date")
ROLES_OF_TRAVEL = ("from", "to", "travel")


def _option(help: str, metavar: str | None = None, **more: Any) -> Any:
    """The metadata are the keywords of argparse's `add_argument`."""
    named = {"metavar": metavar} if metavar else {}
    return field(default=None, metadata={"help": help} | named | more)


@dataclass(frozen=True, kw_only=True)
class Options:
    """None stands for an option that was not given."""

    buffer: int | None = _option(
        "without due times, a job is due when its origin releases the Nth job after it",
        "N",
        type=int,
    )
    step: float | None = _option(
        "pickups start a multiple of S seconds after release; 0 is any time", "S", type=float
    )
    columns: Mapping[str, str] | list[str] | str | None = _option(
        f"your own column names, for: {', '.join(ROLES + ROLES_OF_TRAVEL)}",
        "ROLE=NAME,...",
        action="append",
    )
    deadline: str | None = _option("the time to finish each job by, in place of due", "COLUMN")
    load_time: float | str | None = _option("seconds to add to each duration", "S|COLUMN")
    unload_time: float | str | None = _option("likewise, for unloading", "S|COLUMN")
    time_unit: str | None = _option(
        "of plain numbers (default: s)", choices=("ms", "s", "min", "h")
    )
    travel_unit: str | None = _option(
        "of the travel table, if it differs", choices=("ms", "s", "min", "h", "m", "km")
    )
    empty_speed: float | str | None = _option(
        "the travel table holds distances: metres a second, or such as 15km/h", "SPEED"
    )
    loaded_speed: float | str | None = _option("with a load (default: as empty)", "SPEED")
    symmetric: bool | None = _option(
        "a trip that is not given is as long as the way back",
        action=argparse.BooleanOptionalAction,
    )
    decimal: str | None = _option("the decimal mark: settles 1,200", choices=("point", "comma"))
    date_order: str | None = _option("settles 03/04/2025", choices=("dmy", "mdy", "ymd"))
    duration_format: str | None = _option("settles a duration of 1:30", choices=("h:mm", "m:ss"))
    day_start: str | None = _option("earlier clock times belong to the next day", "HH:MM")
    timezone: str | None = _option("of dates that name none, such as Europe/Berlin", "ZONE")
    encoding: str | None = _option("of text that is not Unicode, such as cp1251", "NAME")
    sheet: str | None = _option("the workbook's sheet of jobs", "NAME")
    travel_sheet: str | None = _option("the workbook's sheet of travel times", "NAME")

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> Self:
        known: dict[str, Any] = {option.name: option for option in fields(cls)}
        for name, value in given.items():
            if name not in known:
                raise InputError(f"unknown option {quoted(name)}{suggestion(name, known)}")
            choices, kind = known[name].metadata.get("choices"), known[name].type
            if value is None or (name == "columns" and isinstance(value, Mapping | list | str)):
                continue
            if choices and value not in choices:
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}")
            if name == "buffer":
                if not (isinstance(value, Integral) and 0 <= int(value) <= MAX_JOBS):
                    raise InputError(f"buffer must be a whole number, 0 to {MAX_JOBS:,}: {value}")
            elif name == "columns" or not (
                isinstance(value, kind) or (isinstance(value, Real) and isinstance(1.0, kind))
            ):
                raise InputError(f"{name} cannot be {quoted(value)}")
        return cls(**given)

    def column_names(self) -> dict[str, str]:
        """The user's name for each role that has one."""
        columns = self.columns or {}
        if not isinstance(columns, Mapping):
            pairs: list[str] = []
            for part in (
                columns if isinstance(columns, str) else ",".join(map(str, columns))
            ).split(","):
                if "=" in part:
                    pairs.append(part)
                elif pairs:
                    pairs[-1] += f",{part}"  # a name with a comma in it
                else:
                    raise InputError(f"--columns takes ROLE=NAME, not {quoted(part)}")
            columns = dict(pair.split("=", 1) for pair in pairs)
        names = {str(role).strip().lower(): str(name) for role, name in columns.items()}
        for role in names:
            if role not in ROLES + ROLES_OF_TRAVEL:
                raise InputError(
                    f"--columns takes ROLE=NAME, and {quoted(role)} is none of "
                    f"{', '.join(ROLES + ROLES_OF_TRAVEL)}; see also --deadline and --load-time"
                )
        return names
