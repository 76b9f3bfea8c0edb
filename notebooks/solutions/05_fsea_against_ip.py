# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
real_wins = len(compared.query("outcome < 4 and better == 'fsea'"))

# %%
# If all n runs fall on one side, p = 2 / 2**n, which is 0.0625 for five and 0.031 for six.
fewest_runs = 6
