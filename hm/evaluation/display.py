"""Values as text, in bounded space however large or cyclic they are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hm.evaluation.values import (
    CONS,
    NIL,
    Cell,
    Char,
    Closure,
    Data,
    Knot,
    MutablePair,
    Primitive,
    Value,
)
from hm.notation import Notation
from hm.rendering.constants import constant

_MOST_PARTS = 300
_DEEPEST = 40
_LONGEST_STRING = 300


def display(value: Value, notation: Notation) -> str:
    return _Writer(notation.syntax == "eopl").write(value, 0)


class _Writer:
    def __init__(self, eopl: bool) -> None:
        self.eopl = eopl
        self.room = _MOST_PARTS

    def write(self, value: Value, depth: int, operand: bool = False) -> str:
        self.room -= 1
        if depth > _DEEPEST or self.room < 0:
            return "..."
        eopl, depth = self.eopl, depth + 1
        match value:
            case Knot(inner):
                return self.write(inner, depth, operand)
            case Closure() | Primitive():
                return "<procedure>" if eopl else "<fun>"
            case Data(tag) if tag.family == CONS.family:
                if eopl:
                    return (
                        f"list({self.several(_items(value), ', ', depth)})"
                        if tag == CONS
                        else "emptylist"
                    )
                return f"[{self.several(_items(value), '; ', depth)}]"
            case Data(tag, ()):
                return tag.name
            case Data(tag, fields):
                argument = fields[0] if len(fields) == 1 else fields
                text = f"{tag.name} {self.write(argument, depth, True)}"
                return f"({text})" if operand else text
            case tuple():
                return f"{'pair' * eopl}({self.several(value, ', ', depth)})"
            case MutablePair(left, right):
                return f"newpair({self.several((left, right), ', ', depth)})"
            case Cell(contents):
                inside = self.write(contents, depth)
                return f"newref({inside})" if eopl else f"{{contents = {inside}}}"
            case list():
                return f"[|{self.several(value, '; ', depth)}|]"
            case dict():
                entries = (
                    f"{label} = {self.write(value[label], depth)}"
                    for label in sorted(value)[:_MOST_PARTS]
                )
                return "{" + "; ".join(entries) + "; ..." * (len(value) > _MOST_PARTS) + "}"
            case str():
                self.room -= min(len(value), _LONGEST_STRING) // 10
                return constant(value[:_LONGEST_STRING], isinstance(value, Char)) + "..." * (
                    len(value) > _LONGEST_STRING
                )
            case None if eopl:
                return "void"
            case None | int() | float():
                text = constant(value)
                self.room -= len(text) // 20
                return f"({text})" if operand and text[0] == "-" else text
        return "<abstr>"

    def several(self, values: Iterable[Value], separator: str, depth: int) -> str:
        written = []
        for value in values:
            written.append(self.write(value, depth))
            if written[-1] == "...":
                break
        return separator.join(written)


def _items(value: Value) -> Iterator[Value]:
    while isinstance(value, Data) and value.tag == CONS:
        yield value.fields[0]
        value = value.fields[1]
        if isinstance(value, Knot):
            value = value.value
    if value is not NIL and not (isinstance(value, Data) and value.tag == NIL.tag):
        yield value
