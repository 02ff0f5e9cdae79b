"""What can be wrong with a program, as data. All wording is in `hm.diagnostics`."""

from __future__ import annotations

import enum
from collections.abc import Iterable
from typing import NoReturn, TypeAlias

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import frozen
from hm.engine.environment import Environment
from hm.engine.modes import Restriction
from hm.types.schemes import Scheme, TypeClass
from hm.types.terms import Type


@frozen
class Mismatch:
    """`node` has type `found` where `expected` is needed. `clash` is the parts that differ."""

    node: tree.Node
    found: Type
    expected: Type
    clash: tuple[Type, Type]
    outside: TypeClass | None = None  # or the clash is one type, twice, that is not in this class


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
    UNBOUND_LABEL = enum.auto()
    UNBOUND_MODULE = enum.auto()
    UNBOUND_SIGNATURE = enum.auto()
    FOREIGN_LABEL = enum.auto()
    MISSING_FIELD = enum.auto()
    IMMUTABLE_FIELD = enum.auto()
    PRIVATE = enum.auto()
    VARIANCE = enum.auto()
    NOT_THE_SAME_DEFINITION = enum.auto()
    ESCAPES = enum.auto()
    HIDDEN_TYPE = enum.auto()
    DECLARED_LATER = enum.auto()
    INLINE_RECORD = enum.auto()
    GENERATIVE_IN_APPLICATIVE = enum.auto()
    NOT_A_FUNCTOR = enum.auto()
    NOT_A_STRUCTURE = enum.auto()
    FUNCTOR_ARGUMENT = enum.auto()
    ITEM_MISSING = enum.auto()
    VALUE_DIFFERS = enum.auto()
    TYPE_DIFFERS = enum.auto()
    DEFINITION_DIFFERS = enum.auto()
    ITEM_DIFFERS = enum.auto()
    UNBOUND_CLASS = enum.auto()
    DECLARED_TWICE = enum.auto()
    NOT_GIVEN = enum.auto()
    CONSTRAINT_VARIABLE = enum.auto()
    METHOD_TYPE = enum.auto()
    METHOD_MISSING = enum.auto()
    METHOD_PATTERN = enum.auto()
    NOT_A_METHOD = enum.auto()
    INSTANCE_TYPE = enum.auto()
    INSTANCE_TWICE = enum.auto()
    OVERLAP = enum.auto()
    NO_STRUCTURAL = enum.auto()
    NOT_DERIVABLE = enum.auto()
    NOT_TOP_LEVEL = enum.auto()
    RIGID_SOLVED = enum.auto()
    RIGID_SHARED = enum.auto()
    RIGID_ESCAPES = enum.auto()
    NOT_SHARABLE = enum.auto()
    AMBIGUOUS = enum.auto()
    RECURSIVE_PATTERN = enum.auto()
    RECURSIVE_VALUE = enum.auto()
    LESS_GENERAL = enum.auto()
    ASSIGNS_POLYMORPHIC = enum.auto()
    PARAMETER_UNANNOTATED = enum.auto()
    RESULT_UNANNOTATED = enum.auto()
    UNKNOWN_LABEL = enum.auto()
    UNREADABLE_LITERAL = enum.auto()
    NOT_COPYABLE = enum.auto()


@frozen
class Misuse:
    """A `fault` at `node`, about `name`, with whichever further details that fault has."""

    node: tree.Node
    fault: Fault
    name: str = ""
    counts: tuple[int, ...] = ()
    types: tuple[Type | Scheme, ...] = ()
    known: Iterable[str] = ()
    detail: str = ""
    environment: Environment | None = None  # Γ at the node, where a caller has noted it
    restriction: Restriction | None = None
    said: Diagnostic | None = None  # where the language has worded the fault itself


Problem: TypeAlias = Mismatch | Misuse


class Rejected(Exception):
    """Ends inference at the first problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


def reject(problem: Problem) -> NoReturn:
    """For a problem after which nothing sensible can be inferred."""
    raise Rejected(problem)
