"""The textbook's parts: types, schemes, substitution, unification, and how types are written."""

from hm.types import latex, notation

__all__ = ["latex", "notation"]  # loading these two is what lets a type print itself
