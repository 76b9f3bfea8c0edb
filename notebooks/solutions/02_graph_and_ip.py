# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# The slots are at 0, 30, 60; 70; and 150, 180, 210. An arc spans at least 135 s.
arcs = 3 + 2 + 1 + 1


# %%
def rough_arcs(n, b):
    return (n * (b + 1)) ** 2 / 2
