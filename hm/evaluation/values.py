"""What programs compute, and the ways in which a run can go wrong.

Numbers, booleans, strings, tuples, arrays, records and unit are Python's own `int`, `float`,
`bool`, `str`, `tuple`, `list`, `dict` and `None`.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from hm import tree
from hm.base.errors import Span
from hm.types.terms import Type

Value: TypeAlias = object
Run: TypeAlias = Generator[object, Value, object]
"""A computation. It yields what it needs the value of. To return a `Run` is a tail call."""


class Char(str):
    __slots__ = ()


class Tag(NamedTuple):
    """A constructor. Those of one type share a `family`, and `rank` orders them in it."""

    name: str
    arity: int
    rank: int
    family: str


@dataclass(slots=True, eq=False)
class Data:
    tag: Tag
    fields: tuple[Value, ...] = ()


@dataclass(slots=True, eq=False)
class Cell:
    """A reference, or the place that a variable names."""

    contents: Value


@dataclass(slots=True, eq=False)
class MutablePair:
    left: Value
    right: Value


@dataclass(slots=True, eq=False)
class Knot:
    """A recursive value, handed out before it exists. It holds itself until it is tied."""

    value: Value = None


@dataclass(slots=True, eq=False)
class Opaque:
    """A value of an abstract type of the prelude, such as a channel."""

    type_name: str
    contents: object


Scope: TypeAlias = "tuple[dict[str, Cell], Scope] | None"


@dataclass(slots=True, eq=False)
class Closure:
    function: tree.Lambda
    scope: Scope


@dataclass(slots=True, eq=False)
class Primitive:
    """A prelude function, with the arguments that a curried one has been `given` so far."""

    name: str
    code: Callable[..., object] | None
    parameters: Sequence[Type]
    result: Type
    curried: bool = True
    given: tuple[Value, ...] = ()
    # Argument classes seen to fit.
    needs_nothing: set[tuple[type, ...]] = field(default_factory=set)


NIL, CONS = Data(Tag("[]", 0, 0, "[]")), Tag("::", 2, 1, "[]")


class Stuck(Exception):
    """A type error at run time: `complaint`, with `{}` for `value`."""

    def __init__(self, complaint: str, value: Value, span: Span | None = None) -> None:
        self.complaint, self.value, self.span = complaint, value, span


class Halted(Exception):
    """The run ends for a reason that no program can handle."""

    def __init__(self, code: str, message: str, span: Span | None = None) -> None:
        self.code, self.message, self.span = code, message, span


class Raised(Exception):
    """An exception of the program's own, on its way to a `try`."""

    def __init__(self, value: Value, span: Span | None = None) -> None:
        self.value, self.span = value, span


def tied(value: Value) -> Value:
    """`value`, or what it stands for if it is a knot."""
    while type(value) is Knot:
        if value.value is value:
            raise Halted("failure", "a recursive value is needed before it has been computed")
        value = value.value
    return value


def linked(items: Sequence[Value]) -> Value:
    rest = NIL
    for item in reversed(items):
        rest = Data(CONS, (item, rest))
    return rest
