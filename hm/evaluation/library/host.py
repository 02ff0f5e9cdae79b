"""What the library's code has to work with."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, NoReturn, TypeAlias

from hm.evaluation.values import NONE, SOME, Data, Raised, Run, Value, raised

# A key is one name, or several with ", " between.
Code: TypeAlias = dict[str, Callable[..., object]]
Call: TypeAlias = Callable[..., Run]  # a function of the program; yield the call to get its result


class Host(NamedTuple):
    """`spend` charges steps for work on large values. `write` prints, to stderr if told to."""

    spend: Callable[[int], None]
    write: Callable[[str, bool], None]

    def size(self, count: int, name: str) -> int:
        """`count`, once it is paid for as the size of something that `name` makes."""
        require(count >= 0, name)
        self.spend(count // 4)
        return count


@dataclass(frozen=True)
class Unconverted:
    """Code that takes and gives lists as they are, and whose calls are tail calls."""

    code: Callable[..., object]

    def __call__(self, *arguments: object) -> object:
        return self.code(*arguments)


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
