# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# The slots are at 0, 30, 60; 70; and 150, 180, 210. An arc spans at least 135 s.
arcs = 3 + 2 + 1 + 1


# %%
def most_jobs(slots, gap, fleet):
    model, (nodes, arcs) = pulp.LpProblem("served", pulp.LpMaximize), graph(slots, gap)
    z = {arc: model.add_variable(f"z{i}", cat="Binary") for i, arc in enumerate(arcs)}
    into = {v: pulp.lpSum(z[arc] for arc in arcs if arc[1] == v) for v in nodes}
    model += pulp.lpSum(into.values())
    model += pulp.lpSum(z["s", v] for v in nodes) <= fleet
    for v in nodes:
        model += into[v] == pulp.lpSum(z[arc] for arc in arcs if arc[0] == v)
    for job in slots:
        model += pulp.lpSum(into[job, slot] for slot in slots[job]) <= 1
    return model, z
