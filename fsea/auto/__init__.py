"""Our method: `search` from above, `bound` from below, and the race between them in `run`."""
