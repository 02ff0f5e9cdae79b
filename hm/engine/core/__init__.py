"""Algorithm W with the value restriction. It imports no feature.

Read it in this order: `rules`, `solver`, `generalization`, `value_restriction`, `inference`.
"""
