"""For a lecturer: marking answers, and making exercises."""
