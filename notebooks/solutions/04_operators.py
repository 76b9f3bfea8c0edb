# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
easy = [[0, 2], [1], [3]]


# %%
def trades(a, b, jobs):
    return [
        (i, k)
        for i in range(len(a))
        for k in range(len(b))
        if on_time([*a[:i], b[k], *a[i + 1 :]], jobs) and on_time([*b[:k], a[i], *b[k + 1 :]], jobs)
    ]


# %%
# Swap tails only where a's wait both begins and ends before b's. Then b, which is free later, takes
# the earlier job, and a is left with one long wait, into which local search can put a job.
def mine(routes, jobs, rng):
    a, b = rng.sample(routes, 2)
    for i, k in [(i, k) for i in range(1, len(a)) for k in range(1, len(b))]:
        gathers = a[i - 1] < b[k - 1] < a[i] < b[k]
        if gathers and on_time(a[:i] + b[k:], jobs) and on_time(b[:k] + a[i:], jobs):
            a[i:], b[k:] = b[k:], a[i:]
            return
