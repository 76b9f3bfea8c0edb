# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# Follow how far the battery is below full, which does not depend on its size.
def smallest_battery(steps):
    below = deepest = 0
    for step in steps:
        below = max(0, below - step)
        deepest = max(deepest, below)
    return deepest


# %%
# Averages cannot see a peak. Every flow has its first load at time 0, and a trip right across the
# floor outlasts the ten minutes that the others can wait, however rare such loads are.
awkward = [("Store", "Paint", 0.5), ("Paint", "Store", 0.5), ("Press", "Dispatch", 0.5)]
