"""The figures that only the paper and the course need."""
