"""What the core does not know, one feature to a file. Each joins it as a `Feature`."""
