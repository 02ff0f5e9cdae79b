"""One program under several modes."""
