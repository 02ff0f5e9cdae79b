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
    """A constructor. Its `family` lists those of its type, and `rank` orders them."""

    name: str
    arity: int
    rank: int
    family: str
    delays: bool = False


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
class Thunk:
    """The argument of a constructor that delays. `compute` is `None` once it has its `value`."""

    compute: Callable[[], object] | None
    value: Value = None
    running: bool = False


@dataclass(slots=True, eq=False)
class Opaque:
    """A value of an abstract type of the prelude, such as a channel."""

    type_name: str
    contents: object


Frame: TypeAlias = dict[str, Cell]
"""Values by their names, constructors after a `#`, and modules, which are frames, before a `.`."""

Scope: TypeAlias = "tuple[Frame, Scope] | None"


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


NIL, CONS = Data(Tag("[]", 0, 0, "[] ::")), Tag("::", 2, 1, "[] ::")


class Stuck(Exception):
    """A type error at run time: `complaint`, with `{}` for `value`."""

    def __init__(self, complaint: str, value: Value, span: Span | None = None) -> None:
        self.complaint, self.value, self.span = complaint, value, span


class Halted(Exception):
    """The run ends for a reason that no program can handle."""

    def __init__(self, code: str, message: str, span: Span | None = None) -> None:
        self.code, self.message, self.span = code, message, span


class Exited(Exception):
    """The program has ended itself, with this exit `status`."""

    def __init__(self, status: int) -> None:
        self.status = status


class Unforced(Exception):
    """A pattern needs the value of `thunk`."""

    def __init__(self, thunk: Thunk) -> None:
        self.thunk = thunk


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


def tags(variants: Sequence[tuple[str, int, bool]]) -> dict[str, Tag]:
    """A data type's constructors, from each one's name, arity and whether it delays."""
    family = " ".join(name for name, _, _ in variants)
    return {n: Tag(n, arity, i, family, delays) for i, (n, arity, delays) in enumerate(variants)}


def fields_of(value: Value) -> dict[str, Value]:
    """A record's fields, or none. A reference is the record with the one field `contents`, and
    a tuple the record of its positions.
    """
    if type(value) is tuple:
        return {str(i): item for i, item in enumerate(value, 1)}
    if type(value) is Cell:
        return {"contents": value.contents}
    return value if type(value) is dict else {}


def record_of(fields: dict[str, Value]) -> Value:
    return Cell(fields["contents"]) if fields.keys() == {"contents"} else fields
