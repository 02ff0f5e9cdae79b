"""The textbook's parts: types, schemes, substitution, unification, notation."""
