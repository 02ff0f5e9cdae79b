"""The functions that make an immutable record, generated for its fields.

An `__init__` has to get round `__setattr__` for each field. It takes half the time to fill in an
instance of a mutable subclass, and then change its class.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from types import CodeType, FunctionType
from typing import Any

_GENERATED = "<frozen>"


def initializer(cls: type, names: tuple[str, ...], defaults: tuple[object, ...]) -> FunctionType:
    """Each slot's own setter saves the lookup that `object.__setattr__` makes."""
    setters = {f"set_{i}": getattr(cls, name).__set__ for i, name in enumerate(names)}
    code = _initializing(len(names)).replace(
        co_varnames=("self", *names), co_qualname=f"{cls.__name__}.__init__"
    )
    return FunctionType(code, setters, "__init__", defaults)


@cache
def thawed(cls: type) -> Callable[[], Any]:
    """The mutable subclass. Set its fields, and then `__class__`, to get a record."""
    plain = {name: vars(object)[name] for name in ("__init__", "__setattr__", "__delattr__")}
    return type(cls.__name__, (cls,), {"__slots__": (), **plain})


@cache
def builder(cls: Any) -> object:
    """What makes the same as `cls`, by way of the mutable subclass if it can."""
    names = cls.__match_args__
    if not _is_plain(cls):
        return cls
    code = _building(len(names)).replace(
        co_varnames=(*names, "_made"),
        co_names=("_thawed", *names, "_kind", "__class__"),
        co_qualname=cls.__name__,
    )
    known = {"_thawed": thawed(cls), "_kind": cls}
    return FunctionType(code, known, cls.__name__, cls.__init__.__defaults__)


@cache
def copier(cls: Any) -> tuple[frozenset[str], Callable[[Any], Any] | None]:
    """The names of a record's fields, and what gives a mutable copy, if it can."""
    names = cls.__match_args__
    if not _is_plain(cls):
        return frozenset(names), None
    lines = ["made = thawed()", *[f"made.{n} = old.{n}" for n in names], "return made"]
    return frozenset(names), FunctionType(_code(["old"], lines), {"thawed": thawed(cls)})


def _is_plain(cls: type) -> bool:
    """Whether its `__init__` does no more than set its fields."""
    own = vars(cls).get("__init__")
    return isinstance(own, FunctionType) and own.__code__.co_filename == _GENERATED


# To compile for each class would slow start-up, so these are by the number of fields.


@cache
def _initializing(count: int) -> CodeType:
    names = [f"field_{i}" for i in range(count)]
    return _code(["self", *names], [f"set_{i}(self, {name})" for i, name in enumerate(names)])


@cache
def _building(count: int) -> CodeType:
    names = [f"field_{i}" for i in range(count)]
    lines = ["made = thawed()", *[f"made.{n} = {n}" for n in names], "made.__class__ = kind"]
    return _code(names, [*lines, "return made"])


def _code(parameters: list[str], lines: list[str]) -> CodeType:
    text = f"def __init__({', '.join(parameters)}): {'; '.join(lines)}"
    module = compile(text, _GENERATED, "exec")
    return next(part for part in module.co_consts if isinstance(part, CodeType))
