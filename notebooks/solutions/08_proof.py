# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# Jobs 1 and 2 exclude each other, and job 3 can follow either: the most is 3 + 4.
capacity = 7


# %%
# Seen from the other side of the linear programme, this is column generation: the routes that we
# add are those of the best schedule in which a vehicle may be split into fractions.
def best_weights(slots, gap):
    from scipy.optimize import linprog

    routes = [[job] for job in slots]
    while True:
        rows = [[route.count(job) for job in slots] for route in routes]
        found = linprog([-1] * len(slots), rows, [1] * len(rows))  # it minimises
        weights = dict(zip(slots, found.x, strict=True))
        heaviest, route = heaviest_route(weights, slots, gap)
        if heaviest <= 1 + 1e-6:
            return weights
        routes.append(route)
