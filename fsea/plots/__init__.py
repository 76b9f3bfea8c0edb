"""Pictures: data in, axes out. Nothing here solves anything."""
