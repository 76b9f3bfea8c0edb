"""Who carries what, and when."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Self

import numpy as np

from fsea.problem.instance import Instance, Ints

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Schedule:
    routes: tuple[tuple[int, ...], ...]  # for each vehicle, its jobs in order
    start: Ints  # for each job, its pickup time

    @classmethod
    def earliest(cls, instance: Instance, routes: Iterable[Iterable[int]]) -> Self:
        """Start each job of the routes as early as it can. Vehicles are numbered by first start."""
        kept = [jobs for route in routes if (jobs := tuple(int(job) for job in route))]
        start, step = instance.release.copy(), max(instance.step, 1)
        for route in kept:
            for before, job in pairwise(route):
                empty = instance.empty[instance.destination[before], instance.origin[job]]
                wait = max(start[before] + instance.duration[before] + empty - start[job], 0)
                start[job] += -(-wait // step) * step
        return cls(tuple(sorted(kept, key=lambda route: (start[route[0]], route[0]))), start)

    @property
    def fleet_size(self) -> int:
        return len(self.routes)

    def pickups(self, instance: Instance) -> list[tuple[int, str, int]]:
        """(vehicle, job name, start) in route order, with vehicles counted from 1."""
        return [
            (vehicle, instance.jobs[job], int(self.start[job]))
            for vehicle, route in enumerate(self.routes, start=1)
            for job in route
        ]

    def legs(self, instance: Instance) -> "pd.DataFrame":
        """A row per job in route order, in milliseconds; `empty` is the run that leads to it."""
        import pandas as pd

        job = np.array([job for route in self.routes for job in route], dtype=np.int64)
        sizes = [len(route) for route in self.routes]
        vehicle = np.repeat(np.arange(1, len(sizes) + 1), sizes)
        empty = instance.empty[instance.destination[np.roll(job, 1)], instance.origin[job]]
        follows = np.diff(vehicle, prepend=0) == 0
        return pd.DataFrame(
            {
                "vehicle": vehicle,
                "job": job,
                "start": self.start[job],
                "end": self.start[job] + instance.duration[job],
                "empty": np.where(follows, empty, 0),
            }
        )
