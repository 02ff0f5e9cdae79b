"""Serving an editor. Only `server` needs pygls."""
