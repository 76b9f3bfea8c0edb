"""Our search from above, by ruin and recreate, and the `auto` method that it drives."""
