"""What the library's code has to work with."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from hm.base.errors import Span
from hm.evaluation.values import Run, Value

# A key is one name, or several with ", " between.
Code: TypeAlias = dict[str, Callable[..., object]]
Call: TypeAlias = Callable[..., Run]  # a function of the program; yield the call to get its result


class Host(NamedTuple):
    """`spend` charges steps for work on large values. `write` prints, to stderr if told to."""

    spend: Callable[[int], None]
    write: Callable[[str, bool], None]
    call: Callable[[Value, Sequence[Value]], object]  # gives a curried function its arguments
    test: Callable[[str | None, Span | None], None]  # counts a test, with why it failed if it did

    def size(self, count: int) -> int:
        """`count`, once it is paid for as the size of something that is made."""
        self.spend(count // 4)
        return count


@dataclass(frozen=True)
class Unconverted:
    """Code that takes and gives lists as they are, and whose calls are tail calls."""

    code: Callable[..., object]

    def __call__(self, *arguments: object) -> object:
        return self.code(*arguments)


class Operand(NamedTuple):
    """Yield `force()` for its value. `force(last=True)` is a tail call."""

    force: Call
    span: Span | None


@dataclass(frozen=True)
class Control(Unconverted):
    """Code that decides when its operands are evaluated: a full call passes each as an `Operand`.

    `strict` is the code for when the function is passed around as a value.
    """

    strict: Callable[..., object] | None = None


def by_name(code: Code) -> dict[str, object]:
    """`code` with a key for each name."""
    return {name: function for names, function in code.items() for name in names.split(", ")}
