"""How to read a user's files: the keywords of `Problem`, and the flags made from them.

Only the standard library is imported, so that `fsea --help` is quick.
"""

import argparse
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, Self

from fsea.errors import InputError
from fsea.problem.limits import MAX_HOURS, MAX_JOBS
from fsea.problem.wording import quoted, suggestion

ROLES_OF_FLOWS = ("job", "origin", "destination", "duration", "loads", "per_hour", "every")
ROLES_OF_JOBS = (*ROLES_OF_FLOWS[:-2], "release", "due", "end", "date")
ROLES_OF_TRAVEL = ("from", "to", "travel", "oneway", "place", "x", "y", "lat", "lon")
ROLES_OF_MOVES = ("crane", "operation", "block", "sequence")
ROLES_OF_VEHICLES: tuple[str, ...] = (
    "type",
    "available",
    "cost",
    "speed",
    "depot",
    "since",
    "until",
)
ROLES_OF_VEHICLES += ("battery", "use", "charge", "swap", "chargers")
ASKED_OF_VEHICLES = ("needs", "energy")  # by a job or a flow
ROLES: tuple[str, ...] = ROLES_OF_JOBS + ROLES_OF_FLOWS[-2:] + ROLES_OF_TRAVEL + ROLES_OF_MOVES
ROLES += ROLES_OF_VEHICLES + ASKED_OF_VEHICLES
_SEVERAL: dict[str, Any] = {"columns": Mapping | list | str, "no_road": list | tuple | str | Real}


def _option(help: str, metavar: str | None = None, **more: Any) -> Any:
    """The metadata are the keywords of argparse's `add_argument`."""
    named = {"metavar": metavar} if metavar else {}
    return field(default=None, metadata={"help": help} | named | more)


def _switch(help: str) -> Any:
    return _option(help, action="store_const", const=True)


@dataclass(frozen=True, kw_only=True)
class Options:
    """None stands for an option that was not given."""

    vehicles: object = _option("a table of types, with costs, depots, shifts and batteries", "FILE")
    buffer: int | None = _option(
        "without due times, a job is due when its origin releases the Nth job after it",
        "N",
        type=int,
    )
    window: float | str | None = _option(
        "a job with no due time is due S seconds after release", "S"
    )
    step: float | None = _option(
        "pickups start a multiple of S seconds after release; 0 is any time", "S", type=float
    )
    columns: Mapping[str, str] | list[str] | str | None = _option(
        f"your own column names, for: {', '.join(ROLES)}",
        "ROLE=NAME,...",
        action="append",
    )
    no_header: bool | None = _switch("--columns gives positions, such as release=1,end=2")
    deadline: str | None = _option("the time to finish each job by; due holds too", "COLUMN")
    skip_impossible: bool | None = _switch("leave out and list the jobs that cannot be on time")
    hours: float | None = _option("JOBS holds flows, which run for H hours", "H", type=float)
    arrivals: str | None = _option("of flows (default: regular)", choices=("regular", "random"))
    arrival_seed: int | None = _option("of random arrivals (default: 0)", "N", type=int)
    load_time: float | str | None = _option("seconds to add to each duration", "S|COLUMN")
    unload_time: float | str | None = _option("likewise, for unloading", "S|COLUMN")
    time_unit: str | None = _option(
        "of plain numbers (default: s)", choices=("ms", "s", "min", "h")
    )
    time_format: str | None = _option("settles 0850: 08:50, or 850", choices=("hhmm", "plain"))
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
    network: bool | None = _switch("the travel table holds links; a trip takes the shortest way")
    no_road: list[str | float] | str | float | None = _option(
        "what marks a trip that cannot be made, such as 0, 9999 or blank", "X", action="append"
    )
    metric: str | None = _option("between coordinates", choices=("straight", "aisles"))
    detour: float | None = _option("on distances between coordinates", "FACTOR", type=float)
    decimal: str | None = _option("the decimal mark: settles 1,200", choices=("point", "comma"))
    date_order: str | None = _option("settles 03/04/2025", choices=("dmy", "mdy", "ymd"))
    duration_format: str | None = _option("settles a duration of 1:30", choices=("h:mm", "m:ss"))
    day_start: str | None = _option("earlier clock times belong to the next day", "HH:MM")
    timezone: str | None = _option("of dates that name none, such as Europe/Berlin", "ZONE")
    encoding: str | None = _option("of text that is not Unicode, such as cp1251", "NAME")
    sheet: str | None = _option("the workbook's sheet of jobs", "NAME")
    travel_sheet: str | None = _option("the workbook's sheet of travel times", "NAME")
    vehicle_sheet: str | None = _option("the workbook's sheet of vehicles", "NAME")

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> Self:
        known: dict[str, Any] = {option.name: option for option in fields(cls)}
        for name, value in given.items():
            if name not in known:
                raise InputError(f"unknown option {quoted(name)}{suggestion(name, known)}")
            choices, kind = known[name].metadata.get("choices"), known[name].type
            if value is None or isinstance(value, _SEVERAL.get(name, ())):
                continue
            if choices and value not in choices:
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}")
            if name in ("buffer", "arrival_seed"):
                if not (isinstance(value, Integral) and 0 <= int(value) <= MAX_JOBS):
                    raise InputError(f"{name} must be a whole number, 0 to {MAX_JOBS:,}: {value}")
            elif name in _SEVERAL or not (
                isinstance(value, kind) or (isinstance(value, Real) and isinstance(1.0, kind))
            ):
                raise InputError(f"{name} cannot be {quoted(value)}")
        options = cls(**given)
        options._check_together()
        return options

    def _check_together(self) -> None:
        if self.hours is None:
            self.refuse("flows need --hours", "arrivals")
        elif not 0 < self.hours <= MAX_HOURS:
            raise InputError(f"--hours must be above 0 and at most {MAX_HOURS:,}, not {self.hours}")
        else:
            self.refuse("flows have no times", "deadline", "day_start", "time_format", "timezone")
        if self.arrivals != "random":
            self.refuse("it needs --arrivals random", "arrival_seed")
        if self.no_header and not any(map(str.isdigit, self.column_names().values())):
            raise InputError("--no-header needs positions, such as --columns release=1,end=2")

    def refuse(self, why: str, *names: str) -> None:
        """An option that cannot apply is a mistake, and is not passed over."""
        for name in (name for name in names if getattr(self, name) not in (None, False)):
            raise InputError(f"--{name.replace('_', '-')} does not apply: {why}")

    def refuse_without_vehicles(self) -> None:
        self.refuse("there is no vehicle table", "vehicle_sheet")
        for role in self.column_names(ROLES_OF_VEHICLES + ASKED_OF_VEHICLES):
            raise InputError(f"--columns {role}= needs a vehicle table: give it with --vehicles")

    def column_names(self, roles: Collection[str] = ROLES) -> dict[str, str]:
        """The user's name for each of these roles that has one."""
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
            if role not in ROLES:
                raise InputError(
                    f"--columns takes ROLE=NAME, and {quoted(role)} is none of "
                    f"{', '.join(ROLES)}; see also --deadline and --load-time"
                )
        return {role: name for role, name in names.items() if role in roles}
