"""Calls that a prelude puts off, so that hm starts fast."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar, cast

import hm
from hm import tree

_T = TypeVar("_T")


class Vouched(hm.Language):
    """hm takes the time to validate a tree only if no language vouches for it."""


def checked(environment: hm.Environment, name: str, *phrases: tree.Phrase) -> hm.Result:
    """`name` stands in for the text, which is what tells these types from any others."""
    return hm.infer(hm.Program(phrases, environment, text=name, language=Vouched()))


class _Call(NamedTuple):
    """As `partial`, but equal to its copies, so that a pickled prelude is equal to this one."""

    function: Callable[..., object]
    arguments: tuple[str, ...]

    def __call__(self) -> object:
        return self.function(*self.arguments)


def later(function: Callable[..., _T], *arguments: str) -> Callable[[], _T]:
    return cast("Callable[[], _T]", _Call(function, arguments))
