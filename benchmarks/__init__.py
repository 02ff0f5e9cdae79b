"""Measurements of hm: its speed against OCaml, and how often its errors find the mistake."""
