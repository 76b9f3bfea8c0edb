"""The largest problem that fsea takes from a file or a terminal."""

MAX_JOBS = 500_000
MAX_PLACES = 3_000  # the travel matrix takes 8 bytes for each pair
MAX_WAYPOINTS = 500  # cranes, blocks and junctions of a terminal: shortest ways take cubic time
MAX_TIME = 10**13  # milliseconds, over 300 years: far below NEVER, and exact as seconds in a float
