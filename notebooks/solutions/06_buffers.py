# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
enough = best.iloc[0].idxmin()

# %%
# Each container takes one round trip of a vehicle, and a container comes every 68 s.
metres = (784 + 795) / 2
pace = (metres / 2 + metres / 4) / 68
