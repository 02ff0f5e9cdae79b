"""Whole programs: phrase after phrase, carrying on after an error, and their results."""
