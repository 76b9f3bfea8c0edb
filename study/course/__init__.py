"""What the notebooks use to look inside the methods, and to show and publish their results."""
