# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.


# %%
def deciders(outcomes):
    found = set()
    for reading, holds in outcomes.items():
        for departure in reading:
            without = reading - {departure}
            if without in outcomes and outcomes[without] != holds:
                found.add(departure)
    return found


# %%
# Only the order of the draws matters, so any distribution without ties will do. More readings make
# an alarm rarer even though they change nothing, which is why we must say how many we tried.
def false_alarms(ships, readings):
    from random import Random

    rng, alarms = Random(0), 0
    for _ in range(10_000):
        paper = rng.random()
        spreads = [[rng.random() for _ in range(ships)] for _ in range(readings)]
        alarms += not any(min(ours) <= paper <= max(ours) for ours in spreads)
    return alarms / 10_000
