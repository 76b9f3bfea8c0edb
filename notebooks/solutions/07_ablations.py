# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# (1.96 * 0.5 / 0.1) ** 2 is 96.04.
enough_ships = 97


# %%
def flip_test(differences):
    sums = [0]
    for difference in differences:
        sums = [total + sign * difference for total in sums for sign in (1, -1)]
    return mean(abs(total) >= abs(sum(differences)) - 1e-9 for total in sums)


# %%
def nudge(routes, jobs, rng):
    giver = rng.choice(routes)
    job = rng.choice(giver)
    places = [(route, k) for route in routes if route is not giver for k in range(len(route) + 1)]
    rng.shuffle(places)
    for route, k in places if plain.on_time([j for j in giver if j != job], jobs) else []:
        if plain.on_time([*route[:k], job, *route[k:]], jobs):
            route.insert(k, job)
            giver.remove(job)
            return
