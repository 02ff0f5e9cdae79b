"""Types: variables, and constructors applied to types.

A type is an immutable graph. Its parts may be shared, and every walk visits a shared part once.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import singledispatch
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, final

from hm.base.frozen import Frozen, frozen


class Variance(enum.Flag):
    """How a type constructor uses a parameter. Anything mutable is `INVARIANT`."""

    UNUSED = 0
    COVARIANT = 1
    CONTRAVARIANT = 2
    INVARIANT = 3


class TypeConstructor(NamedTuple):
    """A named way to build types, with one variance for each parameter. Call it to apply it.

    `stamp` tells a redeclared type from the earlier one. `labels` are a record type's fields.
    `derives` names the classes that its types are in whenever their arguments are.
    """

    name: str
    variance: tuple[Variance, ...] = ()
    stamp: int = 0
    labels: tuple[str, ...] = ()
    derives: tuple[str, ...] = ()

    def __call__(self, *arguments: Type) -> TypeApp:
        if len(arguments) != len(self.variance):
            raise ValueError(
                f"{self.name} takes {len(self.variance)} type arguments, not {len(arguments)}"
            )
        return TypeApp(self, arguments)


STAMPED = 1 << 64
"""A stamp above this is a declared type's identity. Its name is then only what it prints as."""


def same(one: TypeConstructor, other: TypeConstructor) -> bool:
    return one == other or one.stamp == other.stamp > STAMPED


_same_fields: Callable[[Any, Any], bool] = Frozen.__eq__


@singledispatch
def as_text(value: object) -> str:
    """How a type or a scheme prints. `notation`, which is built on this file, supplies it."""
    raise NotImplementedError


@singledispatch
def as_latex(value: object) -> str:
    """How a notebook typesets a type or a scheme. `latex` supplies it."""
    raise NotImplementedError


def _repr(self: Type) -> str:
    return f"<type {self}>"


@final
@frozen
class TypeVar:
    """A type variable. Yours have a string for a name; those that inference makes, a number.

    A weak one that has outlasted its program has a negative number, which no other program's has.
    """

    __slots__ = ("newest",)
    name: int | str

    def __init__(self, name: int | str) -> None:
        _set_name(self, name)
        _set_number(self, name if type(name) is int and name > 0 else 0)

    def __eq__(self, other: object) -> bool:
        return type(other) is TypeVar and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    __str__, __repr__, _repr_latex_ = as_text, _repr, as_latex

    if TYPE_CHECKING:

        @property
        def newest(self) -> int: ...


@final
@frozen
class TypeApp:
    """A type constructor applied to its arguments: `int`, `'a list`, `int -> bool`."""

    # `newest` is the highest number of a variable inside, or -1 if there is none. A walk that
    # looks for the variables of one `let` uses it to skip the parts built before that `let` began.
    __slots__ = ("newest",)
    constructor: TypeConstructor
    arguments: tuple[Type, ...] = ()

    def __init__(self, constructor: TypeConstructor, arguments: tuple[Type, ...] = ()) -> None:
        if type(constructor) is not TypeConstructor and not isinstance(
            constructor, TypeConstructor
        ):
            kind = type(constructor).__name__
            raise TypeError(f"expected an hm.TypeConstructor, not {kind}; no variable can be one")
        newest = -1
        try:
            for argument in arguments:
                if argument.newest > newest:
                    newest = argument.newest
        except AttributeError:
            require_type(argument)
        _set_constructor(self, constructor)
        _set_arguments(self, arguments)
        _set_newest(self, newest)

    def __eq__(self, other: object) -> bool:
        if type(other) is not TypeApp or self.constructor != other.constructor:
            return False
        return self is other or _same_fields(self, other)

    __hash__ = Frozen.__hash__

    __str__, __repr__, _repr_latex_ = as_text, _repr, as_latex

    if TYPE_CHECKING:

        @property
        def newest(self) -> int: ...


_set_name, _set_number = (vars(TypeVar)[slot].__set__ for slot in ("name", "newest"))
_set_constructor, _set_arguments, _set_newest = (
    vars(TypeApp)[slot].__set__ for slot in ("constructor", "arguments", "newest")
)

Type: TypeAlias = TypeVar | TypeApp
Equation: TypeAlias = tuple[Type, Type]

# These take any number of arguments. A function's are its parameters, then its result.
ARROW = TypeConstructor("->")
PRODUCT = TypeConstructor("*")

LIST = TypeConstructor("list", (Variance.COVARIANT,))
ARRAY = TypeConstructor("array", (Variance.INVARIANT,))
REF = TypeConstructor("ref", (Variance.INVARIANT,))
ATOMS = INT, BOOL, UNIT, FLOAT, CHAR, STRING, EXN = [
    TypeConstructor(name)() for name in ("int", "bool", "unit", "float", "char", "string", "exn")
]
CLOSED = TypeConstructor("{}")()
"""The rest of a record that has no further fields."""


def require_type(value: object) -> Type:
    """`value`, or a `TypeError` that says how to get a type."""
    if isinstance(value, (TypeVar, TypeApp)):
        return value
    advice = {
        TypeConstructor: "; apply the constructor to its arguments, as in `hm.LIST(hm.INT)`",
        str: "; `hm.TypeVar` makes a variable, and `parser.parse_type` reads text",
    }.get(type(value), "")
    raise TypeError(f"expected an hm.Type, not {type(value).__name__}{advice}")


def function(parameters: Type | Iterable[Type], result: Type, *, label: str = "") -> TypeApp:
    """The type of a function of one parameter, or of several that are passed together.

    One parameter can have a `label`, such as `~by`, or `?by` if it is optional.
    """
    given = (
        (parameters,)
        if isinstance(parameters, TypeVar | TypeApp | TypeConstructor | str)
        else parameters
    )
    if not label:
        return TypeApp(ARROW, (*given, result))
    if not (isinstance(label, str) and label[0] in "~?" and label[1:]):
        raise TypeError(f"expected a label such as `~by` or `?by`, not {label!r}")
    variance = Variance.CONTRAVARIANT, Variance.COVARIANT
    return TypeConstructor(f"{label}->", variance)(*given, result)


def label_of(t: Type) -> str | None:
    """The label of a function's one parameter, "" if it has none, or `None` for any other type."""
    is_arrow = type(t) is TypeApp and len(t.arguments) == 2 and t.constructor.name.endswith("->")
    return t.constructor.name[:-2] if is_arrow and type(t) is TypeApp else None


def product(*items: Type) -> TypeApp:
    """The type of a tuple."""
    return TypeApp(PRODUCT, items)


def record(fields: Mapping[str, Type], rest: Type | None = None) -> Type:
    """The type of a record. A variable for `rest` stands for any further fields."""
    return flatten(row(fields.items(), require_type(rest or CLOSED)))


def row(fields: Iterable[tuple[str, Type]], rest: Type) -> Type:
    """A record type: its arguments are the fields' types by label, then the rest."""
    ordered = sorted(fields, key=itemgetter(0))
    if not ordered:
        return rest
    labels, types = zip(*ordered, strict=True)
    return TypeApp(TypeConstructor("{}", labels=labels), (*types, rest))


def _unsolved(t: Type) -> Type:
    return t


def flatten(t: Type, resolve: Callable[[Type], Type] = _unsolved) -> Type:
    """A record type whose rest is a record type, as one record type; any other type as it is."""
    fields: list[tuple[str, Type]] = []
    rest, rows = t, 0
    while type(rest) is TypeApp and rest.constructor.labels:
        fields += zip(rest.constructor.labels, rest.arguments, strict=False)
        rest, rows = resolve(rest.arguments[-1]), rows + 1
    return row(fields, rest) if rows > 1 else t


def parts_of(t: Type, constructor: TypeConstructor) -> tuple[Type, ...]:
    """The arguments of `t` if `constructor` builds it, and otherwise none."""
    if type(t) is TypeApp and (t.constructor is constructor or t.constructor == constructor):
        return t.arguments
    return ()


def uncurried(t: Type) -> tuple[list[Type], Type]:
    """All the parameters of a function type, through every arrow, and the last result."""
    parameters: list[Type] = []
    while type(t) is TypeApp and (t.constructor == ARROW or label_of(t)):
        parameters += t.arguments[:-1]
        t = t.arguments[-1]
    return parameters, t


def variances(t: TypeApp) -> tuple[Variance, ...]:
    """The variance of each of `t`'s arguments."""
    if t.constructor == ARROW:
        return (Variance.CONTRAVARIANT,) * (len(t.arguments) - 1) + (Variance.COVARIANT,)
    return t.constructor.variance or (Variance.COVARIANT,) * len(t.arguments)


def parts(root: Type, since: int = -1) -> Iterator[Type]:
    """Each distinct part of `root`, after its own parts, from left to right.

    Parts with no variable numbered `since` or higher are left out.
    """
    seen = set()
    above: list[tuple[Type, Iterator[Type]]] = []
    siblings = iter((root,))
    while True:
        for t in siblings:
            if t.newest >= since and id(t) not in seen:
                seen.add(id(t))
                if type(t) is TypeApp and t.arguments:
                    above.append((t, siblings))
                    siblings = iter(t.arguments)
                    break
                yield t
        else:
            if not above:
                return
            t, siblings = above.pop()
            yield t


def variables(t: Type) -> tuple[TypeVar, ...]:
    """The variables of `t`, in order of first appearance."""
    if require_type(t).newest < 0:
        return ()
    return tuple({part.name: part for part in parts(t, 0) if type(part) is TypeVar}.values())


def rewrite(
    root: Type,
    replace: Callable[[TypeVar], Type],
    done: dict[int, Type],
    resolve: Callable[[Type], Type] | None = None,
    since: int = 0,
) -> Type:
    """`root` with each variable that `resolve` leaves standing changed by `replace`.

    `done` remembers the image of each part, which keeps what was shared shared.
    Parts with no variable numbered `since` or higher are kept as they are.
    """
    above: list[tuple[Type, Type, TypeApp, Iterator[Type], list[Type], bool]] = []
    siblings = iter((root,))
    images: list[Type] = []
    changed = False  # whether any of `images` differs from what was written
    while True:
        for written in siblings:
            t = resolve(written) if resolve and type(written) is TypeVar else written
            if t.newest < since:
                image = t
            elif type(t) is TypeVar:
                image = replace(t)
            elif id(t) in done:
                image = done[id(t)]
            else:
                opened = flatten(t, resolve or _unsolved) if t.constructor.labels else t
                assert type(opened) is TypeApp
                above.append((written, t, opened, siblings, images, changed))
                siblings, images, changed = iter(opened.arguments), [], False
                break
            images.append(image)
            changed = changed or image is not written
        else:
            if not above:
                return images[0]
            arguments = images if changed else None
            written, t, opened, siblings, images, changed = above.pop()
            if arguments:
                opened = TypeApp(opened.constructor, tuple(arguments))
            done[id(t)] = image = flatten(opened) if opened.constructor.labels else opened
            images.append(image)
            changed = changed or image is not written
