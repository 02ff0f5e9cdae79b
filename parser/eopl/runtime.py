"""EOPL's operators. Its integers have no upper bound."""

from __future__ import annotations

import operator
from collections.abc import Mapping

from hm.runtime import (
    CONS,
    NIL,
    Cell,
    Closure,
    Code,
    Data,
    Halted,
    Host,
    MutablePair,
    Primitive,
    Runtime,
    Unconverted,
    Value,
    Writer,
    by_name,
    items_of,
)

_CONSTANTS: dict[str, object] = {
    "i": 1,
    "v": 5,
    "x": 10,
    "true": True,
    "false": False,
    "emptylist": NIL,
}


def _field(items: Data, index: int) -> Value:
    if not items.fields:
        raise Halted("failure", f"`{('car', 'cdr')[index]}` was given an empty list")
    return items.fields[index]


def _divide(a: int, b: int) -> int:
    if b == 0:
        raise Halted("failure", "division by zero")
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _code(host: Host) -> Code:
    def paid(a: int, b: int, quadratic: bool = False) -> int:
        words = a.bit_length() >> 9, b.bit_length() >> 9
        host.spend(sum(words) + quadratic * words[0] * words[1])
        return a

    return {
        "-()": lambda a, b: paid(a, b) - b,
        "+()": lambda a, b: paid(a, b) + b,
        "*()": lambda a, b: paid(a, b, True) * b,
        "/()": lambda a, b: _divide(paid(a, b, True), b),
        "minus()": lambda a: -paid(a, 0),
        "zero?(), iszero?()": operator.not_,
        "equal?()": operator.eq,
        "less?()": operator.lt,
        "greater?()": operator.gt,
        "newref()": Cell,
        "deref()": lambda cell: cell.contents,
        "setref()": lambda cell, value: setattr(cell, "contents", value),
        "pair()": lambda a, b: (a, b),
        "cons()": Unconverted(lambda item, items: Data(CONS, (item, items))),
        "car()": Unconverted(lambda items: _field(items, 0)),
        "cdr()": Unconverted(lambda items: _field(items, 1)),
        "null?()": Unconverted(lambda items: not items.fields),
        "newpair()": MutablePair,
        "left()": lambda pair: pair.left,
        "right()": lambda pair: pair.right,
        "setleft()": lambda pair, value: setattr(pair, "left", value),
        "setright()": lambda pair, value: setattr(pair, "right", value),
    }


class EoplRuntime(Runtime):
    classes: Mapping[str, type] = {"mutpair": MutablePair}

    def library(self, host: Host) -> Mapping[str, object]:
        return _CONSTANTS | by_name(_code(host))

    def write(self, value: Value, writer: Writer, operand: bool) -> str:
        match value:
            case Closure() | Primitive():
                return "<procedure>"
            case Data(tag):
                return (
                    f"list({writer.several(items_of(value), ', ')})" if tag == CONS else "emptylist"
                )
            case tuple():
                return f"pair({writer.several(value, ', ')})"
            case MutablePair(left, right):
                return f"newpair({writer.several((left, right), ', ')})"
            case Cell(contents):
                return f"newref({writer.write(contents)})"
        return "void" if value is None else writer.constant(value)


SERVICE = EoplRuntime()
