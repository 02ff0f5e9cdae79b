"""`String`, `Char`, and conversions to and from text. A string is bytes, one to a character."""

from __future__ import annotations

import re
from functools import partial
from operator import methodcaller
from string import ascii_lowercase, ascii_uppercase

from hm.runtime import Code, Host, constant, decimal, escaped
from parser.ml.literals import wrapped
from parser.ml.runtime.collections import each
from parser.ml.runtime.failures import first, optional, require, sized, throw

_upper = methodcaller("translate", str.maketrans(ascii_lowercase, ascii_uppercase))
_lower = methodcaller("translate", str.maketrans(ascii_uppercase, ascii_lowercase))


def float_text(number: float) -> str:
    return decimal(number, (12,)).replace("neg_", "-").replace("infinity", "inf")


def integer_in(text: str, bits: int = 63, name: str = "int_of_string") -> int:
    if (
        re.fullmatch(r"[-+]?(\d[\d_]*|0[xob][\da-f_]+)", text, re.ASCII | re.IGNORECASE)
        and len(text) < 100
    ):
        digits = text.replace("_", "")
        try:
            value = int(digits, 10 if digits.lstrip("+-").isdigit() else 0)
        except ValueError:
            throw("Failure", name)
        limit = 1 << bits - digits.lstrip("+-").isdigit()
        if -limit <= value < limit:
            return wrapped(value, bits)
    throw("Failure", name)


def float_in(text: str) -> float:
    try:
        return float(text.replace("_", ""))
    except ValueError:
        throw("Failure", "float_of_string")


def _search(text: str, start: int, c: str, backwards: bool) -> int:
    name = f"{'r' * backwards}index_from"
    require(0 <= start + backwards <= len(text), f"String.{name} / Bytes.{name}")
    index = text.rfind(c, 0, start + 1) if backwards else text.find(c, start)
    return index if index >= 0 else throw("Not_found")


_SEARCHES: Code = {
    "String.index": lambda text, c: _search(text, 0, c, False),
    "String.rindex": lambda text, c: _search(text, len(text) - 1, c, True),
    "String.index_from": partial(_search, backwards=False),
    "String.rindex_from": partial(_search, backwards=True),
}


def code(host: Host) -> Code:
    def concatenated(separator: str, parts: list[str]) -> str:
        sized(host, sum(map(len, parts)) + len(separator) * len(parts), "")
        return separator.join(parts)

    return {
        "^, String.cat": lambda a, b: concatenated("", [a, b]),
        "String.concat": concatenated,
        "String.length": len,
        "String.make": lambda n, c: c * sized(host, n, "Bytes.create"),
        "String.init": lambda n, f: each(f, zip(range(sized(host, n, "Bytes.create"))), "".join),
        "String.split_on_char": lambda c, text: text.split(c),
        "String.trim": lambda text: text.strip(" \t\n\r\f"),
        "String.escaped": lambda text: escaped(text, '"'),
        "Char.escaped": lambda c: escaped(c, "'"),
        "String.uppercase_ascii, String.uppercase, Char.uppercase_ascii, Char.uppercase": _upper,
        "String.lowercase_ascii, String.lowercase, Char.lowercase_ascii, Char.lowercase": _lower,
        "String.capitalize_ascii, String.capitalize": lambda text: _upper(text[:1]) + text[1:],
        "String.uncapitalize_ascii, String.uncapitalize": lambda text: _lower(text[:1]) + text[1:],
        **_SEARCHES,
        **{f"{name}_opt": optional(search) for name, search in _SEARCHES.items()},
        "String.contains_from": lambda *given: bool(optional(_search)(*given, False).fields),
        "String.rcontains_from": lambda *given: bool(optional(_search)(*given, True).fields),
        "String.copy, string_of_format, format_of_string, valid_float_lexem": lambda text: text,
        "^^": lambda a, b: concatenated("%,", [a, b]),
        "bool_of_string_opt": lambda text: first([text == "true"] * (text in ("true", "false"))),
        "String.contains": lambda text, c: c in text,
        "Char.compare": lambda a, b: ord(a) - ord(b),
        "int_of_char, Char.code": ord,
        "char_of_int": lambda n: require(0 <= n < 256, "char_of_int") and chr(n),
        "Char.unsafe_chr": lambda n: chr(n % 256),
        "Char.chr": lambda n: require(0 <= n < 256, "Char.chr") and chr(n),
        "string_of_int, string_of_bool": constant,
        "string_of_float": float_text,
        "int_of_string": integer_in,
        "int_of_string_opt": optional(integer_in),
        "float_of_string": float_in,
        "float_of_string_opt": optional(float_in),
        "bool_of_string": lambda text: (
            require(text in ("true", "false"), "bool_of_string") and text == "true"
        ),
    }
