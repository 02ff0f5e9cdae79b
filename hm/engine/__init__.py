"""From a tree to its type. Start at `rules`."""
