"""Structures, signatures and functors, in the manner of the Definition of Standard ML.

A module's type is its items. A signature is such a type with some type constructors bound, and
to match it is to find a realization of those, under which the module has all that it asks for.
"""
