# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
# Job 2 cannot go first or second without making another job late, so it goes last. Job 1 starts
# at 0 and job 3 at 150, the vehicle is back at 285, and job 2's next slot is at 310.
due = 310


# %%
def dispatch(slots, gap):
    routes = []
    for job in sorted(slots, key=slots.get):
        able = [route for route in routes if on_time([*route, job], slots, gap)]
        if able:
            able[0].append(job)
        else:
            routes.append([job])
    return routes
