"""Results and diagnostics as terminal text and as JSON."""
