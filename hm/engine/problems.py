"""What can be wrong with a program, as data. All wording is in `hm.diagnostics`."""

from __future__ import annotations

import enum
from collections.abc import Iterable
from typing import TypeAlias

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import frozen
from hm.types.terms import Type


@frozen
class Mismatch:
    """`node` has type `found` where `expected` is needed. `clash` is the parts that differ."""

    node: tree.Node
    found: Type
    expected: Type
    clash: tuple[Type, Type]


class Fault(enum.Enum):
    """The problems that are not a failed equation."""

    UNBOUND_NAME = enum.auto()
    UNBOUND_CONSTRUCTOR = enum.auto()
    UNBOUND_TYPE = enum.auto()
    UNBOUND_TYPE_VARIABLE = enum.auto()
    CONSTRUCTOR_ARITY = enum.auto()
    TYPE_ARITY = enum.auto()
    REPEATED = enum.auto()
    ONE_SIDED = enum.auto()
    ROW_AS_TYPE = enum.auto()
    CYCLIC_ALIAS = enum.auto()
    RECURSIVE_RECORD = enum.auto()
    RECURSIVE_PATTERN = enum.auto()
    RECURSIVE_VALUE = enum.auto()
    LESS_GENERAL = enum.auto()
    ASSIGNS_POLYMORPHIC = enum.auto()
    PARAMETER_UNANNOTATED = enum.auto()
    RESULT_UNANNOTATED = enum.auto()
    UNREADABLE_LITERAL = enum.auto()
    NOT_COPYABLE = enum.auto()


@frozen
class Misuse:
    """A `fault` at `node`, about `name`, with whichever further details that fault has."""

    node: tree.Node
    fault: Fault
    name: str = ""
    counts: tuple[int, ...] = ()
    types: tuple[Type, ...] = ()
    known: Iterable[str] = ()
    said: Diagnostic | None = None  # where the language has worded the fault itself


Problem: TypeAlias = Mismatch | Misuse


class Rejected(Exception):
    """Ends inference at the first problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
