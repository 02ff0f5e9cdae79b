"""Control, comparison, references and options."""

from __future__ import annotations

import math
import operator
from functools import partial
from itertools import islice
from typing import NoReturn
from zlib import crc32

from hm.runtime import (
    Call,
    Cell,
    Char,
    Code,
    Control,
    Data,
    Exited,
    Host,
    Knot,
    Operand,
    Raised,
    Run,
    Stuck,
    Unconverted,
    Value,
    Writer,
    fields_of,
    tied,
)
from parser.ml.runtime.failures import NONE, SOME, compared, throw
from parser.ml.runtime.writing import write

_HASHED = ("Bool", "Char", "Float", "Int", "Int32", "Int64", "Nativeint", "String")


def _raise(exception: Value) -> NoReturn:
    raise Raised(exception)


def _exit(status: int) -> NoReturn:
    raise Exited(status)


def _fix(function: Call) -> Run:
    knot = Knot()
    knot.value = knot
    knot.value = tied((yield function(knot)))
    return knot.value


def _short_circuit(decisive: bool, first: Operand, second: Operand) -> Run:
    return decisive if (yield first.force()) is decisive else second.force(last=True)


def _default(option: Operand, otherwise: Operand) -> Run:
    given = yield option.force()
    if not (isinstance(given, Data) and given.tag in (NONE.tag, SOME)):
        raise Stuck("an optional parameter was given {}, but it needs an option", given)
    return given.fields[0] if given.fields else otherwise.force(last=True)


def _while(test: Operand, body: Operand) -> Run:
    while (yield test.force()):
        yield body.force()
    return None


def _loop(indices: range, body: Call) -> Run:
    for index in indices:
        yield body(index)
    return None


def _same(a: Value, b: Value) -> bool:
    """Physical equality. Integers, characters and constant constructors are never copies."""
    a, b = tied(a), tied(b)
    if isinstance(a, Data) and isinstance(b, Data) and not a.fields:
        return a.tag == b.tag
    return a == b if isinstance(a, int | Char) else a is b


def _hash(value: Value) -> int:
    """Equal values hash alike, and only the first few parts count. The numbers are not OCaml's."""
    parts, total = [value], 0
    for part in islice(parts, 20):
        part = tied(part)
        inside = (
            part.fields
            if isinstance(part, Data)
            else part
            if isinstance(part, tuple | list)
            else ()
        )
        parts += [*inside[:10], *fields_of(part).values()]
        own = part.tag.name if isinstance(part, Data) else part
        if isinstance(own, str | bytearray):
            own = crc32(own.encode() if isinstance(own, str) else own)
        total = total * 31 + (hash(own) if isinstance(own, int | float) and own == own else 0)
    return total % (1 << 30)


def _describe(exception: Data) -> str:
    fields = ", ".join(Writer(write).write(field) for field in exception.fields)
    return f"{exception.tag.name}({fields})" if fields else exception.tag.name


def code(host: Host) -> Code:
    def order(a: Value, b: Value) -> float:
        return (a > b) - (a < b) if type(a) is int and type(b) is int else compared(host, a, b)

    def total_order(a: Value, b: Value) -> int:
        found = order(a, b)  # NaN equals itself here, and is below every other number
        return int(
            math.isnan(order(b, b)) - math.isnan(order(a, a)) if math.isnan(found) else found
        )

    return {
        "raise, raise_notrace": _raise,
        "exit": _exit,
        "failwith": lambda message: throw("Failure", message),
        "invalid_arg": lambda message: throw("Invalid_argument", message),
        "assert, assert false": lambda holds: (
            None if holds else throw("Assert_failure", ("", 0, 0))
        ),
        "Printexc.to_string": _describe,
        "for to": lambda low, high, body: _loop(range(low, high + 1), body),
        "for downto": lambda high, low, body: _loop(range(high, low - 1, -1), body),
        "fix": _fix,
        "ignore": lambda _: None,
        "|>": Unconverted(lambda argument, function: function(argument)),
        "@@": Unconverted(lambda function, argument: function(argument)),
        "=, String.equal, Bytes.equal, Char.equal, Unit.equal": lambda a, b: order(a, b) == 0,
        "<>": lambda a, b: order(a, b) != 0,
        "<": lambda a, b: order(a, b) < 0,
        ">": lambda a, b: order(a, b) > 0,
        "<=": lambda a, b: order(a, b) <= 0,
        ">=": lambda a, b: order(a, b) >= 0,
        "==": _same,
        "!=": lambda a, b: not _same(a, b),
        "compare, String.compare, Bytes.compare, Unit.compare": total_order,
        "min": lambda a, b: a if order(a, b) <= 0 else b,
        "max": lambda a, b: a if order(a, b) >= 0 else b,
        "not": lambda a: not a,
        "&&, &": Control(partial(_short_circuit, False), operator.and_),
        "||, or": Control(partial(_short_circuit, True), operator.or_),
        "while": Control(_while),
        "default value": Control(_default),
        "fst": lambda pair: pair[0],
        "snd": lambda pair: pair[1],
        "ref": Cell,
        "!": lambda cell: cell.contents,
        ":=": lambda cell, value: setattr(cell, "contents", value),
        "incr": lambda cell: setattr(cell, "contents", cell.contents + 1),
        "decr": lambda cell: setattr(cell, "contents", cell.contents - 1),
        "Lazy.is_val, Lazy.lazy_is_val": lambda delayed: delayed.fields[0].compute is None,
        "Hashtbl.hash": _hash,
        **{f"{module}.hash": _hash for module in _HASHED},
        **{f"{module}.seeded_hash": lambda *seeded: _hash(seeded) for module in _HASHED},
        "Sys.opaque_identity, Obj.magic, Obj.repr, Obj.obj": lambda value: value,
    }
