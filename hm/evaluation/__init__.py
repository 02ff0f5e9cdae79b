"""Running programs: call by value, from left to right."""
