"""What knows nothing of types: spans, errors, limits, immutable records, the trampoline."""
