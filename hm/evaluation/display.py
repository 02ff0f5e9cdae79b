"""Values as text, in bounded space however large or cyclic they are."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat

from hm.evaluation.values import CONS, NIL, Char, Data, Knot, Value
from hm.types.constants import constant

_MOST_PARTS = 300
_DEEPEST = 40
_LONGEST_STRING = 300


class Writer:
    """Writes one value. `spell` is the language's text for it, and calls back for its parts."""

    def __init__(self, spell: Callable[[Value, Writer, bool], str]) -> None:
        self._spell = spell
        self._room, self._depth = _MOST_PARTS, 0

    def write(self, value: Value, operand: bool = False) -> str:
        self._room -= 1
        if self._depth > _DEEPEST or self._room < 0:
            return "..."
        self._depth += 1
        if type(value) is Knot:
            text = self.write(value.value, operand)
        else:
            text = self._spell(value, self, operand)
        self._depth -= 1
        return text

    def several(self, values: Iterable[Value], separator: str, labels: Iterable[str] = ()) -> str:
        """As many of `values` as there is room for, each after its label."""
        written = []
        for value, label in zip(values, chain(labels, repeat(""))):
            written.append(label + (text := self.write(value)))
            if text == "...":
                break
        return separator.join(written)

    def constant(self, value: Value) -> str:
        """A number, a boolean, a character or a string, as most languages write it."""
        long = isinstance(value, str) and len(value) > _LONGEST_STRING
        text = constant(str(value)[:_LONGEST_STRING] if long else value, isinstance(value, Char))
        self._room -= len(text) // 15
        return text + "..." * long


def items_of(value: Value) -> Iterator[Value]:
    """The items of a list, and then its end if that is not the empty list."""
    while isinstance(value, Data) and value.tag == CONS:
        yield value.fields[0]
        value = value.fields[1]
        if isinstance(value, Knot):
            value = value.value
    if not (isinstance(value, Data) and value.tag == NIL.tag):
        yield value
