"""From a problem to a diagnostic: finding the likeliest mistake, and all the wording."""
