"""From raw runs to the paper's tables."""
