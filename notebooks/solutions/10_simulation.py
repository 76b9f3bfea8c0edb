# ruff: noqa: F821
# %%
# Exercise 1
# The vehicle is at the crane at 60, 210 and 360 s. The second container is ready at 120 s. The
# third cycle begins only at 210 s, and ends at 270 s.
answer = (210 - 120) + (360 - 270)

# %%
# Exercise 2
answer = next(calls for calls in range(1, 1000) if 0.95**calls < 0.05)

# %%
# Exercise 3
waiting = service.to_frame().set_index("fleet")["machine_wait"]
answer = (waiting + 300 * waiting.index).idxmin()
