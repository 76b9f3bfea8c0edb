# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.


# %%
def waiting(cycles, round_trip, fleet, buffer):
    now, back, pickups = 0, [0] * fleet, []
    for cycle in cycles:
        now, first = now + cycle, back.index(min(back))
        pickups.append(max(now, back[first]))
        back[first] = pickups[-1] + round_trip
        if len(pickups) > buffer:
            now = max(now, pickups[-1 - buffer])
    return now - sum(cycles)


# %%
calls = next(count for count in range(1, 1000) if 0.95**count < 0.05)

# %%
cost = by_fleet["machine_wait"] + 300 * by_fleet["fleet"]
cheapest = by_fleet["fleet"][cost.idxmin()]
