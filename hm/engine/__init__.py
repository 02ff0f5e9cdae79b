"""From a tree to its type. `core` is the algorithm, and `phrases` adds the features to it."""
