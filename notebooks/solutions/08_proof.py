# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# Jobs 1 and 2 exclude each other, and job 3 can follow either: the most is 3 + 4.
capacity = 7

# %%
# Weigh by length, but less towards either end of the day.
day = (ship.release - ship.release.min()) / np.ptp(ship.release)
mine = ship.duration * np.minimum(1, 0.2 + 3 * np.minimum(day, 1 - day))
