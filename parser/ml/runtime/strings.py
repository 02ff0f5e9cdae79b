"""`String`, `Char`, and conversions to and from text. A string is bytes, one to a character."""

from __future__ import annotations

import re
from operator import methodcaller
from string import ascii_lowercase, ascii_uppercase

from hm.runtime import Char, Code, Host, constant, decimal, escaped
from parser.ml.runtime.collections import each, nothing
from parser.ml.runtime.failures import optional, require, sized, throw

_upper = methodcaller("translate", str.maketrans(ascii_lowercase, ascii_uppercase))
_lower = methodcaller("translate", str.maketrans(ascii_uppercase, ascii_lowercase))


def float_text(number: float) -> str:
    return decimal(number, (12,)).replace("neg_", "-").replace("infinity", "inf")


def _integer(text: str) -> int:
    if (
        re.fullmatch(r"[-+]?(\d[\d_]*|0[xob][\da-f_]+)", text, re.ASCII | re.IGNORECASE)
        and len(text) < 100
    ):
        digits = text.replace("_", "")
        try:
            value = int(digits, 10 if digits.lstrip("+-").isdigit() else 0)
        except ValueError:
            throw("Failure", "int_of_string")
        if -(1 << 62) <= value < 1 << 62:
            return value
    throw("Failure", "int_of_string")


def _float(text: str) -> float:
    try:
        return float(text.replace("_", ""))
    except ValueError:
        throw("Failure", "float_of_string")


def _found(index: int) -> int:
    return index if index >= 0 else throw("Not_found")


def code(host: Host) -> Code:
    def concatenated(separator: str, parts: list[str]) -> str:
        sized(host, sum(map(len, parts)) + len(separator) * len(parts), "")
        return separator.join(parts)

    return {
        "^": lambda a, b: concatenated("", [a, b]),
        "String.concat": concatenated,
        "String.length": len,
        "String.make": lambda n, c: c * sized(host, n, "Bytes.create"),
        "String.init": lambda n, f: each(f, zip(range(sized(host, n, "Bytes.create"))), "".join),
        "String.split_on_char": lambda c, text: text.split(c),
        "String.iter": lambda f, text: each(f, zip(map(Char, text)), nothing),
        "String.map": lambda f, text: each(f, zip(map(Char, text)), "".join),
        "String.trim": lambda text: text.strip(" \t\n\r\f"),
        "String.escaped": lambda text: escaped(text, '"'),
        "Char.escaped": lambda c: escaped(c, "'"),
        "String.uppercase_ascii, String.uppercase, Char.uppercase_ascii, Char.uppercase": _upper,
        "String.lowercase_ascii, String.lowercase, Char.lowercase_ascii, Char.lowercase": _lower,
        "String.capitalize_ascii, String.capitalize": lambda text: _upper(text[:1]) + text[1:],
        "String.uncapitalize_ascii": lambda text: _lower(text[:1]) + text[1:],
        "String.index": lambda text, c: _found(text.find(c)),
        "String.rindex": lambda text, c: _found(text.rfind(c)),
        "String.index_opt": optional(lambda text, c: _found(text.find(c))),
        "String.contains": lambda text, c: c in text,
        "Char.compare": lambda a, b: ord(a) - ord(b),
        "int_of_char, Char.code": ord,
        "char_of_int": lambda n: require(0 <= n < 256, "char_of_int") and chr(n),
        "Char.chr": lambda n: require(0 <= n < 256, "Char.chr") and chr(n),
        "string_of_int, string_of_bool": constant,
        "string_of_float": float_text,
        "int_of_string": _integer,
        "int_of_string_opt": optional(_integer),
        "float_of_string": _float,
        "float_of_string_opt": optional(_float),
        "bool_of_string": lambda text: (
            require(text in ("true", "false"), "bool_of_string") and text == "true"
        ),
    }
