"""The paper's benchmark: its graph, the integer programme on it, and CBC."""
