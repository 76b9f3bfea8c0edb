# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# Each container takes one round trip of a vehicle, and a container comes every 68 s.
metres = (784 + 795) / 2
pace = (metres / 2 + metres / 4) / 68


# %%
# The oldest container is always due first, and the vehicle that left first is back first. So a
# fleet is best used in rotation, and we look for the smallest with which that is on time.
def shuttle(releases, dues, round_trip):
    for fleet in range(1, len(releases) + 1):
        starts = releases[:fleet]
        for release in releases[fleet:]:
            starts.append(max(release, starts[-fleet] + round_trip))
        if all(start <= due for start, due in zip(starts, dues, strict=True)):
            return [list(range(first + 1, len(releases) + 1, fleet)) for first in range(fleet)]
