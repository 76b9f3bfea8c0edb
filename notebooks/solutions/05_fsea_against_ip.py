# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# If all n runs fall on one side, p = 2 / 2**n, which is 0.0625 for five and 0.031 for six.
fewest_runs = next(n for n in range(1, 30) if sign_test(n, n) < 0.05)


# %%
# Of the runs in order, the one at position i is the best of k if the other k - 1 come after it.
def best_of(fleets, k):
    n = len(fleets)
    return sum(fleet * comb(n - 1 - i, k - 1) for i, fleet in enumerate(sorted(fleets))) / comb(
        n, k
    )


# %%
def referee(first, second, jobs):
    def fleet(routes):
        whole = sorted(job for route in routes for job in route) == list(range(len(jobs.slots)))
        valid = whole and all(plain.on_time(route, jobs) for route in routes)
        return sum(1 for route in routes if route) if valid else float("inf")

    a, b = fleet(first), fleet(second)
    return "first" if a < b else "second" if b < a else "neither"
