# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
fleet = min(n for n in needed if mean(each <= n for each in needed) >= 0.95)

# %%
# Solve 2 t s / sqrt(n) = 0.1 for n. With so many replications, t is near 1.96.
variance = mean(each**2 for each in needed) - mean(needed) ** 2
replications = round((2 * 1.96 / 0.1) ** 2 * variance)


# %%
# It is the loop in `mend`, with routes that begin empty.
def mortal_spares(jobs, downs):
    routes = []
    for down in downs:
        if jobs:
            routes.append([])
            jobs = [job for job in jobs if not take(job, routes[-1], down)]
    return routes
