# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
routes = [[0, 2], [1], [3]]


# %%
def eager(population, jobs, context, rng):
    for operator in mutate, *[reduce_job_sequences] * 3, adaptive_learning:
        operator(population, jobs, context, rng)
