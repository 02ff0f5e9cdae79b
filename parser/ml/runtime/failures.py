"""Exceptions and options, as the library's code makes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NoReturn

from hm.runtime import Data, Host, Incomparable, Raised, Tag, Value, compare

_OPTION = "None Some"  # a tag's family lists all the constructors of its type
NONE, SOME = Data(Tag("None", 0, 0, _OPTION)), Tag("Some", 1, 1, _OPTION)


def raised(name: str, *fields: Value) -> Raised:
    """One of the prelude's exceptions."""
    return Raised(Data(Tag(name, len(fields), 0, "exn"), fields))


def throw(name: str, *fields: Value) -> NoReturn:
    raise raised(name, *fields)


def require(condition: bool, message: str) -> bool:
    return condition or throw("Invalid_argument", message)


def first(values: Iterable[Value]) -> Data:
    """The first of `values`, as an option."""
    return next((Data(SOME, (value,)) for value in values), NONE)


def optional(code: Callable[..., Value]) -> Callable[..., Data]:
    """`code`, giving `None` where it would raise `Not_found` or `Failure`."""

    def attempt(*arguments: object) -> Data:
        try:
            return first([code(*arguments)])
        except Raised as failure:
            if isinstance(failure.value, Data) and failure.value.tag.name in (
                "Not_found",
                "Failure",
            ):
                return NONE
            raise

    return attempt


def sized(host: Host, count: int, name: str) -> int:
    """`count`, once it is paid for as the size of something that `name` makes."""
    require(count >= 0, name)
    return host.size(count)


def compared(host: Host, a: Value, b: Value) -> float:
    try:
        return compare(a, b, host.spend)
    except Incomparable:
        throw("Invalid_argument", "compare: functional value")


def stretch(host: Host, items: Sequence[object], start: int, length: int, name: str) -> slice:
    require(0 <= start <= len(items) - length, name)
    return slice(start, start + sized(host, length, name))
