"""A process's own input and output, as text and as JSON."""
