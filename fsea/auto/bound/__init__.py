"""From below: the timeline network, the weights found on it, and their certificate."""
