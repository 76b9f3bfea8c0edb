"""From above: ever smaller fleets, by ruin and recreate."""
