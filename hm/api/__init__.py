"""Whole programs in, results out: what `import hm` offers on top of the core."""
