# ruff: noqa: F821
# Each block replaces one of the notebook's exercise cells, and uses its names.

# %%
default_fails = claims.query("reading == 'default' and holds == False")["name"]
rescued = set(default_fails) & set(claims.query("holds == True")["name"])

# %%
# It is outside if it is the least of the eleven, or the greatest.
chance = 2 / 11
