"""A terminal, and the jobs that it generates (Section VI). Seconds, metres and metres a second."""

import math
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from fsea.problem.clock import SECOND
from fsea.problem.instance import NEVER, Floats, Instance, Ints, buffer_dues

Amount = Annotated[float, Field(ge=0, le=1e9)]
Positive = Annotated[float, Field(gt=0, le=1e9)]
Count = Annotated[int, Field(ge=0)]


class _Part(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


class Crane(_Part):
    name: str
    operation: Literal["discharge", "load"] = "discharge"
    start: Amount = 0
    share: Positive = 1  # of the containers, relative to the other cranes


class Block(_Part):
    name: str
    share: Amount = 1  # of the containers, relative to the other blocks
    service_time: Amount = 0  # of its stack crane; the simulation also queues vehicles for it


class Speeds(_Part):
    empty: Positive
    loaded: Positive


class Handling(_Part):
    pickup: Amount = 0
    dropoff: Amount = 0


class Band(_Part):
    """A row of Table II: `percent` of all cycles take between `low` and `high` seconds."""

    low: Amount
    high: Positive
    percent: Amount


class Moves(NamedTuple):
    """For each container, in job order: its crane, its block, and its crane cycle in ms."""

    crane: Ints
    block: Ints
    cycle: Ints


class Terminal(_Part):
    format_version: Literal[1]
    name: str = "terminal"
    cranes: tuple[Crane, ...] = Field(min_length=1)
    blocks: tuple[Block, ...] = Field(min_length=1)
    distances: dict[str, dict[str, Amount]]
    speeds: Speeds
    handling: Handling = Handling()
    cycle_times: tuple[Band, ...] = Field(min_length=1)
    containers: Count
    buffer: Count
    step: Amount = 0
    seed: Count = 0

    @property
    def places(self) -> tuple[str, ...]:
        """The cranes, then the blocks."""
        return tuple(crane.name for crane in self.cranes) + tuple(b.name for b in self.blocks)

    def changed(self, **changes: Any) -> Self:
        """A copy with other values. `cranes=2` keeps the first two cranes."""
        values = self.model_dump()
        if isinstance(changes.get("cranes"), int):
            changes["cranes"] = values["cranes"][: changes["cranes"]]
        return self.model_validate(values | changes)

    def metres(self) -> Floats:
        """Distances between `places`. One not given is the way back, or else the shortest way."""
        names = dict.fromkeys(self.places)
        names |= dict.fromkeys(n for a, row in self.distances.items() for n in (a, *row))
        index = {name: number for number, name in enumerate(names)}
        given = np.full((len(index), len(index)), np.inf)
        np.fill_diagonal(given, 0)
        for a, row in self.distances.items():
            for b, distance in row.items():
                given[index[a], index[b]] = distance
        given = np.where(np.isinf(given), given.T, given)
        shortest = given.copy()
        for via in range(len(index)):
            np.minimum(shortest, shortest[:, [via]] + shortest[[via]], out=shortest)
        return np.where(np.isinf(given), shortest, given)[: len(self.places), : len(self.places)]

    def moves(self, draw: int = 0) -> Moves:
        """Each `draw` has other cycle times. The blocks stay, and the buffer changes neither."""
        key = [self.seed, len(self.cranes), self.containers]
        crane = _apportion(self.containers, [crane.share for crane in self.cranes])
        block = _apportion(self.containers, [block.share for block in self.blocks])
        np.random.default_rng([*key, 0]).shuffle(block)
        rng = np.random.default_rng([*key, 1, draw])
        low, high, percent = np.array([(b.low, b.high, b.percent) for b in self.cycle_times]).T
        band = rng.choice(len(percent), size=self.containers, p=percent / percent.sum())
        return Moves(crane, block, _milliseconds(rng.uniform(low[band], high[band])))

    def instance(self, draw: int = 0) -> Instance:
        """The jobs of one vessel call.

        A discharging crane releases a container at the end of each cycle. A loading crane takes
        one from its buffer at the start of each, and begins once the farthest could have reached
        it. That container must be there by then, and not before its place in the buffer is free.
        """
        crane, block, cycle = self.moves(draw)
        loads = np.array([c.operation == "load" for c in self.cranes])[crane]
        stack = block + len(self.cranes)
        origin, destination = np.where(loads, stack, crane), np.where(loads, crane, stack)
        metres = self.metres()
        standing = np.array([b.service_time for b in self.blocks])[block]
        standing = standing + self.handling.pickup + self.handling.dropoff
        duration = _milliseconds(metres[origin, destination] / self.speeds.loaded + standing)

        release, due = np.zeros_like(cycle), np.zeros_like(cycle)
        jobs = []
        for number, machine in enumerate(self.cranes):
            own = np.flatnonzero(crane == number)
            jobs += [f"{machine.name}-{count + 1:03}" for count in range(len(own))]
            start = math.ceil(machine.start * SECOND)
            ends = start + np.cumsum(cycle[own])
            if machine.operation == "discharge":
                release[own] = ends
            else:
                taken = ends - cycle[own] + duration[own].max(initial=0)
                freed = np.concatenate([np.zeros(min(self.buffer, len(own)), np.int64), taken])
                release[own] = np.maximum(freed[: len(own)] - duration[own], start)
                due[own] = taken - duration[own]
        due[~loads] = buffer_dues(crane[~loads], release[~loads], self.buffer)

        empty = _milliseconds(metres / self.speeds.empty)
        return Instance(
            *(tuple(jobs), self.places, origin, destination, release, due, duration, empty),
            buffer=self.buffer,
            name=self.name,
            terminal=self,
        ).with_step(self.step)


def _milliseconds(seconds: Floats) -> Ints:
    """Rounded up, but not for the last bit of a binary fraction."""
    return np.ceil(np.minimum(seconds * SECOND - 1e-6, NEVER)).astype(np.int64)


def _apportion(total: int, shares: list[float]) -> Ints:
    """`total` indices into `shares`, each as often as its share asks, by largest remainder."""
    exact = total * np.array(shares) / sum(shares)
    counts = exact.astype(np.int64)
    counts[np.argsort(counts - exact, kind="stable")[: total - counts.sum()]] += 1
    return np.repeat(np.arange(len(shares)), counts)
