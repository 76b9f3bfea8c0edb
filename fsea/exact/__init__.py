"""Lower bounds and exact methods: the paper's IP, and our timeline network."""
