# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
enough_runs = int(np.ceil((1.96 * 0.5 / 0.1) ** 2))

# %%
loner = Settings(population=1)
