"""The read-eval-print loop. It is handed a parser, since `hm` imports none."""
