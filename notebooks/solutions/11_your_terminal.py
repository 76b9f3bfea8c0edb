# ruff: noqa: F821
# %%
calls = [fsea.Problem.from_terminal(terminal_file, seed=seed) for seed in range(5)]
enough = max(fsea.solve(call, **budget).fleet_size for call in calls)

# %%
speeds = [1 + percent / 100 for percent in range(31)]
percent = round(100 * fsea.sweep(port, "speed", speeds, **budget).saving) - 100

# %%
# Each trip takes 10 s, but the way back from Dispatch to Store takes 200 s.
starts = [0, 20, 40, 60]
rush = pd.DataFrame({"job": list("abcd"), "release": starts, "due": starts})
rush = rush.assign(origin="Store", destination="Dispatch", duration=10)
