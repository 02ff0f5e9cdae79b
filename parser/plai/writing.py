"""Values as Racket prints them."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from hm.runtime import CONS, Cell, Char, Closure, Data, Primitive, Value, Writer, items_of
from parser.plai.quotation import Symbol


@dataclass(eq=False)
class Hash:
    """`entries` are each key and value, by what makes keys equal."""

    entries: dict[Hashable, tuple[Value, Value]]
    mutable: bool


@dataclass(eq=False)
class Parameter:
    value: Value


def write(value: Value, writer: Writer, operand: bool) -> str:
    match value:
        case Closure() | Primitive():
            return "#<procedure>"
        case Data(tag) if tag.family == CONS.family and _is_quotable(value):
            return "'" + Writer(_quoted).write(value)
        case Data(tag) if tag.family == CONS.family:
            return f"(list {writer.several(items_of(value), ' ')})"
        case Data(tag, (str(message),)) if tag.family == "exn":
            return message
        case Data(tag) if tag.name.startswith("s-exp-") and tag.name.endswith(" built-in"):
            return "`" + Writer(_quoted).write(value)
        case Data(tag, fields):
            return f"({' '.join([tag.name.split(' ')[0], writer.several(fields, ' ')]).rstrip()})"
        case tuple() | list():
            maker = "values" if isinstance(value, tuple) else "vector"
            return f"({maker} {writer.several(value, ' ')})"
        case Cell(contents):
            return f"(box {writer.write(contents)})"
        case Hash(entries, mutable):
            return f"({'make-' * mutable}hash (list {writer.several(entries.values(), ' ')}))"
        case Symbol():
            return f"'{value[:300]}"
    return _constant(value, writer)


def _is_quotable(value: Value) -> bool:
    """Whether a list, as far as it will be shown, holds only constants and lists."""
    parts = [value]
    for part in islice(parts, 400):
        if isinstance(part, Data) and part.tag.family == CONS.family:
            parts += islice(items_of(part), 400)
        elif not isinstance(part, int | float | Fraction | str):
            return False
    return True


def _quoted(value: Value, writer: Writer, operand: bool) -> str:
    is_wrapped = isinstance(value, Data) and value.tag.family != CONS.family
    inner = value.fields[0] if is_wrapped and isinstance(value, Data) else value
    if isinstance(inner, Data):
        return f"({writer.several(items_of(inner), ' ')})"
    return inner[:300] if isinstance(inner, Symbol) else _constant(inner, writer)


def _constant(value: Value, writer: Writer) -> str:
    match value:
        case bool():
            return "#t" if value else "#f"
        case Char():
            return "#\\" + {" ": "space", "\n": "newline", "\t": "tab"}.get(value, value)
        case str():
            return json.dumps(value[:300], ensure_ascii=False) + "..." * (len(value) > 300)
        case int():
            return writer.constant(value)
        case float():
            return repr(value) if math.isfinite(value) else f"{value:+}.0"
        case Fraction():
            return f"{writer.constant(value.numerator)}/{writer.constant(value.denominator)}"
    return (
        "(void)"
        if value is None
        else "#<parameter>"
        if isinstance(value, Parameter)
        else "#<escape>"
    )
