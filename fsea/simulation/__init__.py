"""A terminal or a factory in SimPy, with vehicles that are dispatched as the day unfolds."""
