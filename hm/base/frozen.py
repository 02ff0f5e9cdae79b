"""Immutable records whose `==`, `hash`, `repr` and pickling work at any depth.

A frozen dataclass recurses in all four, so it fails on a deep tree and takes exponential
time on a shared one. These walk with an explicit stack and visit a shared part once.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, ClassVar, ParamSpec, Self, TypeVar, cast, dataclass_transform

from hm.base.initializers import initializer

_T = TypeVar("_T")
_P = ParamSpec("_P")
_Row = tuple[type, tuple[object, ...], tuple[int, ...]]


class _AsDataclass:
    """Type checkers take these records for dataclasses, so `dataclasses.replace` must work."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type[Frozen]) -> object:
        return getattr(_twin(owner.__name__, owner.__match_args__), self.name)


@cache
def _twin(name: str, names: tuple[str, ...]) -> type:
    from dataclasses import make_dataclass

    return make_dataclass(name, names, frozen=True, repr=False, eq=False)


class Frozen:
    """The base that `@frozen` gives a class."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]] = ()

    if not TYPE_CHECKING:
        __dataclass_fields__, __dataclass_params__ = _AsDataclass(), _AsDataclass()

        def __replace__(self, **changes: object) -> Frozen:
            return replace(self, **changes)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __eq__(self, other: object) -> bool:
        pairs: list[tuple[object, object]] = [(self, other)]
        seen = set()
        while pairs:
            left, right = pairs.pop()
            if left is right or (id(left), id(right)) in seen:
                continue
            if not _is_compound(left):
                if left != right:
                    return False
            elif type(left) is type(right) and len(fields(left)) == len(fields(right)):
                seen.add((id(left), id(right)))
                pairs.extend(zip(fields(left), fields(right), strict=True))
            else:
                return False
        return True

    def __hash__(self) -> int:
        hashes: dict[int, int] = {}
        for part in _bottom_up(self):
            hashes[id(part)] = hash(tuple([hashes.get(id(f), f) for f in fields(part)]))
        return hashes[id(self)]

    def __repr__(self) -> str:
        text: list[str] = []
        stack: list[tuple[str, object]] = [("", self)]
        while stack:
            prefix, value = stack.pop()
            text.append(prefix)
            if type(value) is tuple or type(value).__repr__ is Frozen.__repr__:
                parts, plain = fields(value), type(value) is tuple
                text.append("(" if plain else f"{type(value).__name__}(")
                stack.append((",)" if plain and len(parts) == 1 else ")", Frozen))
                stack.extend(reversed([(", " if i else "", p) for i, p in enumerate(parts)]))
            elif value is not Frozen:  # Python refuses to print a very long integer in decimal.
                huge = isinstance(value, int) and value.bit_length() > 4096
                text.append(f"{value:#x}" if huge else repr(value))
        return "".join(text)

    def __reduce__(self) -> tuple[Callable[[list[_Row]], object], tuple[list[_Row]]]:
        rows: list[_Row] = []
        numbers: dict[int, int] = {}
        for part in _bottom_up(self):
            links = tuple([i for i, f in enumerate(fields(part)) if id(f) in numbers])
            rows.append((type(part), tuple([numbers.get(id(f), f) for f in fields(part)]), links))
            numbers[id(part)] = len(rows) - 1
        return _unpickle, (rows,)


@dataclass_transform(frozen_default=True)
def frozen(cls: type[_T]) -> type[_T]:
    """Make `cls` an immutable record of its annotated fields.

    Names in the class's own `__slots__` are derived data: left out of comparison and pickling.
    """
    body = dict(vars(cls))
    own, derived = _annotated(cls), body.pop("__slots__", ())
    names = (*getattr(cls, "__match_args__", ()), *own)
    defaults = tuple([body.pop(name) for name in own if name in body])
    for name in ("__dict__", "__weakref__", "__annotations_cache__", *derived):
        body.pop(name, None)
    body.update(__slots__=(*own, *derived), __match_args__=names)
    made = type(cls.__name__, cls.__bases__ if issubclass(cls, Frozen) else (Frozen,), body)
    if "__init__" not in body:
        type.__setattr__(made, "__init__", initializer(made, names, defaults))
    return cast("type[_T]", made)


def _annotated(cls: type) -> tuple[str, ...]:
    """The names that `cls` itself annotates. From Python 3.14 they are not in its `__dict__`."""
    if sys.version_info >= (3, 14):
        import annotationlib

        return tuple(annotationlib.get_annotations(cls, format=annotationlib.Format.FORWARDREF))
    return tuple(vars(cls).get("__annotations__", ()))


def builder(kind: Callable[_P, _T]) -> Callable[_P, _T]:
    """A function that makes nodes of the class `kind`. It is the class itself."""
    if not (isinstance(kind, type) and issubclass(kind, Frozen)):
        raise TypeError(f"expected a class of nodes, such as tree.Var, not {kind!r}")
    return cast("Callable[_P, _T]", kind)


def fields(value: object) -> tuple[object, ...]:
    """The items of a tuple or a list, or the fields of a frozen record in order."""
    if isinstance(value, (tuple, list)):
        return tuple(value)
    return _reader(cast("Frozen", value).__match_args__)(value)


@cache
def _reader(names: tuple[str, ...]) -> Callable[[object], tuple[object, ...]]:
    read = attrgetter(*names)
    return read if len(names) > 1 else lambda record: (read(record),)


def replace(record: _T, **changes: object) -> _T:
    """A copy of a frozen record with some fields changed."""
    if not isinstance(record, Frozen):
        raise TypeError(f"expected a node or another record of hm's, not {type(record).__name__}")
    names = record.__match_args__
    values = list(_reader(names)(record))
    for name, value in changes.items():
        if name not in names:
            raise TypeError(f"{type(record).__name__} has no field {name!r}")
        values[names.index(name)] = value
    return type(record)(*values)


def _is_compound(value: object) -> bool:
    return type(value) is tuple or isinstance(value, Frozen)


def _bottom_up(root: object) -> Iterator[object]:
    seen = set()
    stack = [(root, False)]
    while stack:
        part, ready = stack.pop()
        if ready:
            yield part
        elif id(part) not in seen:
            seen.add(id(part))
            stack.append((part, True))
            stack.extend([(field, False) for field in fields(part) if _is_compound(field)])


def _unpickle(rows: list[_Row]) -> object:
    built: list[object] = []
    for kind, stored, links in rows:
        values = list(stored)
        for i in links:
            values[i] = built[cast("int", values[i])]
        built.append(tuple(values) if kind is tuple else kind(*values))
    return built[-1]
