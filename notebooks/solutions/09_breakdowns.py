# ruff: noqa: F821
# %%
# Exercise 1: the 95th percentile, taken among the values that occurred.
answer = schedule.fleet_size + np.quantile(added, 0.95, method="inverted_cdf")

# %%
# Exercise 2
answer = round((2 * 1.96 * added.std() / 0.1) ** 2)

# %%
# Exercise 3: the schedule is the same each time, so all that the best score has is luck.
answer = min(monte_carlo.added_vehicles(plan_of(schedule), 100).mean() for _ in range(200))
