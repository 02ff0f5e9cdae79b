"""The modes, which differ only in what `let` generalizes, and the algorithms."""

from __future__ import annotations

import enum


class Mode(enum.StrEnum):
    """What `let` generalizes. Each mode accepts every program that the one before it does."""

    CHECKED = "checked"
    MONO = "mono"
    POLY = "poly"
    RELAXED = "relaxed"
    UNRESTRICTED = "unrestricted"


class Restriction(enum.Enum):
    """Why the variables of a binding's type are not all generalized."""

    MODE = enum.auto()
    ASSIGNED = enum.auto()
    NOT_A_VALUE = enum.auto()
    NOT_COVARIANT = enum.auto()


class Algorithm(enum.StrEnum):
    """When equations are solved and how `let` is polymorphic. The typing rules are the same."""

    W = "w"
    CONSTRAINTS = "constraints"
    INLINE = "inline"
