"""The paper's FSEA, one module per concept. Start at `run`, which holds its Algorithm 5."""
