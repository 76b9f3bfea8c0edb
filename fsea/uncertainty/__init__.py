"""Breakdowns and random cycle times: the Monte Carlo of Section V, and a simulation."""
