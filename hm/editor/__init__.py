"""Serving an editor. All but `buffer` and `workspace` need pygls."""
