"""OCaml's files as modules: `search` finds them, and `build` checks them in order."""
