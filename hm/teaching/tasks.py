"""What a sheet can ask for, and which of its parts to make."""

import enum


class Task(enum.StrEnum):
    TYPE = "type"
    DERIVATION = "derivation"
    CONSTRAINTS = "constraints"
    MODES = "modes"


class Part(enum.StrEnum):
    BOTH = "both"
    EXERCISES = "exercises"
    ANSWERS = "answers"
