# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# From job 1 at 70 s the vehicle is back at 205 s, so job 2 takes its later slot.
by_hand = [(0, None), (70, (2, 210)), (210, None)]


# %%
def encode(routes, jobs):
    genes = [None] * len(jobs.slots)
    for route in routes:
        x = jobs.slots[route[0]][0]
        for job, follower in zip(route, route[1:], strict=False):
            then = reachable(job, x, follower, jobs)[0]
            genes[job], x = (x, (follower, then)), then
        genes[route[-1]] = x, None
    return genes


# %%
def link(starts, jobs, rng):
    genes, unclaimed = [(x, None) for x in starts], list(range(len(starts)))
    for job in sorted(unclaimed, key=lambda job: -starts[job]):  # late jobs have the least choice
        if able := [j for j in unclaimed if starts[job] + jobs.gap[job][j] <= starts[j]]:
            follower = rng.choice(able)
            unclaimed.remove(follower)
            genes[job] = starts[job], (follower, starts[follower])
    return genes
