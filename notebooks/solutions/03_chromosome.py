# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
pairs = [["j11", "t"], ["j21", "j32"], ["j32", "t"]]

# %%
# From j12 the vehicle is back at 195 s, too late for j31 at 150 s, so the link is cut.
vehicles = 3
