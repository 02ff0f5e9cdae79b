"""The primitives of the Basis, and values as Poly/ML writes them. Integers have no upper bound."""

from __future__ import annotations

import math
import operator
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NoReturn

from hm import Span, tree
from hm.runtime import (
    CONS,
    Cell,
    Char,
    Closure,
    Code,
    Control,
    Data,
    Host,
    Operand,
    Primitive,
    Raised,
    Run,
    Runtime,
    Stuck,
    Tag,
    Value,
    Writer,
    by_name,
    items_of,
    tied,
)
from parser.sml.basis import source
from parser.sml.lexer import unescaped
from parser.sml.types import Word
from parser.tokens import integer

_NONE, _SOME = Data(Tag("NONE", 0, 0, "NONE SOME")), Tag("SOME", 1, 1, "NONE SOME")
_VECTOR = Tag("fromList", 0, 0, "vector")
_ESCAPES = dict(zip('\a\b\t\n\v\f\r"\\', 'abtnvfr"\\'))
_INTEGERS = ("Int", "IntInf", "LargeInt")
_CONSTANTS: dict[str, object] = {
    "Math.pi": math.pi,
    "Math.e": math.e,
    "Real.posInf": math.inf,
    "Real.negInf": -math.inf,
    "Real.maxFinite": sys.float_info.max,
    "Real.minPos": math.ulp(0.0),
    "Word.wordSize": 63,
}


def _raise(exception: Value) -> NoReturn:
    raise Raised(exception)


def _throw(name: str) -> NoReturn:
    _raise(Data(Tag(name, 0, 0, "exn")))


def _word(number: int) -> Word:
    return Word(number % (1 << 63))


def _option(value: Value) -> Data:
    return _NONE if value is None else Data(_SOME, (value,))


def _index(items: Sequence[Value], at: int) -> int:
    return at if 0 <= at < len(items) else _throw("Subscript")


def _overloaded(
    host: Host, name: str, code: Callable[..., Any], *kinds: type
) -> Callable[..., Any]:
    """The type of an overloaded name does not say what it can be given, so this looks."""

    def checked(*operands: Value) -> Any:
        first, *_ = given = [tied(each) for each in operands]
        for each in given:
            if type(each) not in kinds or type(each) is not type(first):
                raise Stuck(f"`{name}` was given {{}}, which it cannot take here", each)
        host.spend(math.prod(1 + (n.bit_length() >> 9) for n in given if type(n) is int) - 1)
        try:
            result = code(*given)
        except ZeroDivisionError:
            _throw("Div")
        return _word(result) if type(first) is Word and type(result) is int else result

    return checked


def _equal(host: Host, left: Value, right: Value) -> bool:
    """A reference or an array is equal only to itself."""
    pairs = [(left, right)]
    while pairs:
        host.spend(1)
        left, right = map(tied, pairs.pop())
        if type(left) is not type(right) or isinstance(left, Closure | Primitive | float):
            raise Stuck("`=` was given {}, which it cannot compare with the other value", left)
        if isinstance(left, Cell | list):
            is_same = left is right
        else:
            (shape, ours), (other, theirs) = _parts(left), _parts(right)
            is_same = shape == other and len(ours) == len(theirs)
            pairs += zip(ours, theirs)
        if not is_same:
            return False
    return True


def _parts(value: Value) -> tuple[object, Sequence[Value]]:
    if isinstance(value, Data):
        return value.tag, value.fields
    if isinstance(value, dict):
        return sorted(value), [value[label] for label in sorted(value)]
    return (None, value) if isinstance(value, tuple) else (value, ())


def _short_circuit(decisive: bool, first: Operand, second: Operand) -> Run:
    return decisive if (yield first.force()) is decisive else second.force(last=True)


def _while(test: Operand, body: Operand) -> Run:
    while (yield test.force()):
        yield body.force()
    return None


def _real(code: Callable[..., float], *operands: float) -> float:
    """Where Python would raise, IEEE gives an infinity or a NaN."""
    try:
        return code(*operands)
    except ZeroDivisionError:
        return operands[0] * math.copysign(math.inf, operands[-1])
    except OverflowError:
        return math.inf
    except ValueError:
        return -math.inf if operands == (0.0,) else math.nan


def _rounded(code: Callable[[float], int], number: float) -> int:
    return (
        code(number)
        if math.isfinite(number)
        else _throw("Overflow" if number == number else "Domain")
    )


def _digits(radix: Data, number: int) -> str:
    if number.bit_length() > 13_000:  # Python refuses to write a longer one
        _throw("Size")
    letter = {"BIN": "b", "OCT": "o", "HEX": "X"}.get(radix.tag.name, "d")
    return format(number, letter).replace("-", "~")


def _decimal(style: Data | None, number: float) -> str:
    if not math.isfinite(number):
        return "nan" if math.isnan(number) else "inf" if number > 0 else "~inf"
    name, given = (style.tag.name, style.fields) if style else ("GEN", ())
    letter, usual = {"FIX": ("f", 6), "SCI": ("E", 6)}.get(name, ("G", 12))
    digits = next((n for each in given if isinstance(each, Data) for n in each.fields), usual)
    if not (isinstance(digits, int) and 0 <= digits < 200):
        _throw("Size")
    text = re.sub(r"E\+?(-?)0*(?=\d)", r"E\1", format(number, f".{digits}{letter}"))
    is_whole = letter == "G" and text.lstrip("-").isdigit()
    return (text + ".0" * is_whole).replace("-", "~")


def _number(pattern: str, convert: Callable[[str], Any], text: str) -> Data:
    found = re.match(rf"\s*([-~+]?)({pattern})", text)
    size = convert(found[2].replace("~", "-")) if found else None
    return _option(size and (-size if found and found[1] in ("-", "~") else size))


def _escaped(text: str) -> str:
    def one(c: str) -> str:
        if c in _ESCAPES or c < " ":
            return "\\" + (_ESCAPES.get(c) or f"^{chr(ord(c) + 64)}")
        return c if c <= "~" else f"\\{ord(c):03}"

    return "".join(map(one, text))


def _unescaped(text: str) -> Data:
    try:
        return _option(unescaped(text))
    except ValueError:
        return _NONE


def _substring(given: tuple[str, int, int]) -> str:
    text, start, count = given
    is_inside = start >= 0 and count >= 0 and start + count <= len(text)
    return text[start : start + count] if is_inside else _throw("Subscript")


def _shifted(code: Callable[[int, int], int], pair: tuple[int, int]) -> Word:
    return _word(code(pair[0], min(pair[1], 64)))


def _code(host: Host) -> Code:
    numbers, ordered = (int, Word, float), (int, Word, float, str, Char)
    overloaded: dict[str, tuple[Callable[..., Any], tuple[type, ...]]] = {
        **{n: (c, numbers) for n, c in zip("+-*", (operator.add, operator.sub, operator.mul))},
        **{n: (getattr(operator, c), ordered) for n, c in {"<": "lt", ">": "gt"}.items()},
        **{n: (getattr(operator, c), ordered) for n, c in {"<=": "le", ">=": "ge"}.items()},
        "div": (operator.floordiv, (int, Word)),
        "mod": (operator.mod, (int, Word)),
        "~": (operator.neg, numbers),
        "abs": (abs, numbers),
    }
    rounding: dict[str, Callable[[float], int]]
    rounding = {"floor": math.floor, "ceil": math.ceil, "trunc": math.trunc, "round": round}
    bits = {"andb": operator.and_, "orb": operator.or_, "xorb": operator.xor}
    functions = "sqrt sin cos tan asin acos atan exp log10 sinh cosh tanh".split()
    return {
        **{
            name: _overloaded(host, name, code, *kinds)
            for name, (code, kinds) in overloaded.items()
        },
        **{f"{n}, Real.{n}": partial(_rounded, code) for n, code in rounding.items()},
        **{f"Math.{name}": partial(_real, getattr(math, name)) for name in functions},
        **{f"IntInf.{n}": lambda pair, code=code: code(*pair) for n, code in bits.items()},
        **{f"Word.{n}": lambda pair, code=code: _word(code(*pair)) for n, code in bits.items()},
        **{f"{each}.fmt": _digits for each in _INTEGERS},
        **{f"{each}.fromString": partial(_number, "[0-9]+", integer) for each in _INTEGERS},
        "integer constant": lambda number: number,
        "=": partial(_equal, host),
        "<>": lambda left, right: not _equal(host, left, right),
        "not": operator.not_,
        "andalso": Control(partial(_short_circuit, False), operator.and_),
        "orelse": Control(partial(_short_circuit, True), operator.or_),
        "while": Control(_while),
        "raise": _raise,
        "exnName, General.exnName": lambda exception: exception.tag.name.rpartition(".")[2],
        "exnMessage, General.exnMessage": lambda exception: Writer(_write).write(exception),
        "ref": Cell,
        "!, General.!": lambda cell: cell.contents,
        ":=": lambda cell, value: setattr(cell, "contents", value),
        "^, @": operator.add,
        "print, TextIO.print": lambda text: host.write(text, False),
        "/": partial(_real, operator.truediv),
        "real": partial(_real, float),
        "Math.ln": partial(_real, math.log),
        "Math.pow": lambda pair: _real(math.pow, *pair),
        "Math.atan2": lambda pair: math.atan2(*pair),
        "Real.==": lambda pair: pair[0] == pair[1],
        "Real.!=": lambda pair: pair[0] != pair[1],
        "Real.isNan": math.isnan,
        "Real.isFinite": math.isfinite,
        "Real.signBit": lambda number: math.copysign(1, number) < 0,
        "Real.fmt": _decimal,
        "Real.fromString": partial(_number, r"(?:[0-9]*\.)?[0-9]+(?:[eE][-~+]?[0-9]+)?", float),
        "IntInf.log2": lambda number: number.bit_length() - 1 if number > 0 else _throw("Domain"),
        "Word.fromInt, Word.fromLargeInt": _word,
        "Word.toInt, Word.toLargeInt": int,
        "Word.toIntX": lambda word: word - (word >> 62 << 63),
        "Word.notb": lambda word: _word(~word),
        "Word.<<": partial(_shifted, operator.lshift),
        "Word.>>": partial(_shifted, operator.rshift),
        "Word.toString": lambda word: f"{word:X}",
        "ord, Char.ord": ord,
        "chr, Char.chr": lambda code: chr(code) if 0 <= code < 256 else _throw("Chr"),
        "size, String.size, Array.length": len,
        "substring, String.substring": _substring,
        "concat, implode, String.concat, String.implode": "".join,
        "explode, String.explode, Array.fromList": list,
        "String.isPrefix": lambda part, text: text.startswith(part),
        "String.isSuffix": lambda part, text: text.endswith(part),
        "String.isSubstring": lambda part, text: part in text,
        "String.toString": _escaped,
        "String.fromString": _unescaped,
        "Array.sub": lambda pair: pair[0][_index(*pair)],
        "Array.update": lambda given: given[0].__setitem__(_index(*given[:2]), given[2]),
        "Vector.fromList": lambda items: Data(_VECTOR, tuple(items)),
        "Vector.length": lambda vector: len(vector.fields),
        "Vector.sub": lambda pair: pair[0].fields[_index(pair[0].fields, pair[1])],
    }


def _write(value: Value, writer: Writer, operand: bool) -> str:
    match value:
        case Closure() | Primitive():
            return "fn"
        case Data(tag) if tag.family == CONS.family:
            return f"[{writer.several(items_of(value), ', ')}]"
        case Data(tag, items) if tag is _VECTOR:
            return f"fromList[{writer.several(items, ', ')}]"
        case Data(tag, ()):
            return tag.name.rpartition(".")[2]
        case Data(_, (inner,)) | Cell(inner):
            name = value.tag.name if isinstance(value, Data) else "ref"
            text = f"{name} {writer.write(inner, True)}"
            return f"({text})" if operand else text
        case tuple():
            return f"({writer.several(value, ', ')})"
        case list():
            return f"fromList[{writer.several(value, ', ')}]"
        case dict():
            labels = (f"{label.strip()} = " for label in value)
            return f"{{{writer.several(value.values(), ', ', labels)}}}"
        case Word():
            return f"0wx{value:X}"
        case float():
            return _decimal(None, value)
        case str():
            return (
                "#" * isinstance(value, Char)
                + f'"{_escaped(value[:300])}"'
                + "..." * bool(value[300:])
            )
        case None | int():
            return writer.constant(value).replace("-", "~")
    return "?"


class SmlRuntime(Runtime):
    classes: Mapping[str, type] = {
        **dict.fromkeys(
            ("option", "order", "vector", "StringCvt.radix", "StringCvt.realfmt"), Data
        ),
        "IEEEReal.rounding_mode": Data,
        "word": Word,
        "large_int": int,
    }

    def library(self, host: Host) -> Mapping[str, object]:
        return _CONSTANTS | by_name(_code(host))

    def source(self, module: str) -> Sequence[tree.Phrase]:
        return source(module)

    def no_match(self, span: Span | None) -> Exception:
        return Raised(Data(Tag("Match", 0, 0, "exn")), span)

    def write(self, value: Value, writer: Writer, operand: bool) -> str:
        return _write(value, writer, operand)


SERVICE = SmlRuntime()
