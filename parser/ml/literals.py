"""OCaml's constants. As in OCaml, a string is a sequence of bytes, here one to a character."""

from __future__ import annotations

import re

import hm
from hm import Span, tree
from parser.tokens import Token, bad, token_of

CHARACTER = r"""'(?:[^\\']|\\[\\'"ntbr\ ]|\\\d{3}|\\x[\da-fA-F]{2}|\\o[0-3][0-7]{2})'"""

_ESCAPE = r"\\(?:(\d{3})|x([\da-fA-F]{2})|o([0-3][0-7]{2})|u\{([\da-fA-F]{1,6})\}|(\n[ \t]*)|(.))"
_LETTERS = {"n": "\n", "t": "\t", "b": "\b", "r": "\r", **{c: c for c in "\\'\" "}}
_INTEGER = r"\d[\d_]*|0[xX][\da-fA-F][\da-fA-F_]*|0[oO][0-7][0-7_]*|0[bB][01][01_]*"
_HEX_FLOAT = r"0[xX][\da-fA-F][\da-fA-F_]*(\.[\da-fA-F_]*)?([pP][-+]?\d{1,3})?"
_FLOAT = r"\d[\d_]*(\.[\d_]*)?([eE][-+]?\d[\d_]*)?"


class Int32(int):
    __slots__ = ()


class Int64(int):
    __slots__ = ()


class Nativeint(int):
    __slots__ = ()


SIZED = {  # by its suffix, each sized integer's type, class and number of bits
    suffix: (hm.TypeConstructor(kind.__name__.lower())(), kind, bits)
    for suffix, kind, bits in (("l", Int32, 32), ("L", Int64, 64), ("n", Nativeint, 64))
}


def wrapped(number: int, bits: int) -> int:
    """`number` in two's complement of that many bits."""
    return (number + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def number(word: str, span: Span) -> Token:
    digits = word.replace("_", "")
    if whole := re.fullmatch(f"(?:{_INTEGER})([lLn]?)", word):
        t, kind, bits = SIZED.get(whole[1], (hm.INT, int, 63))
        digits = digits.removesuffix(whole[1])
        decimal = digits.isdigit()
        digits = (digits.lstrip("0") or "0") if decimal else digits
        value = int(digits, 0) if len(digits) < 100 else 1 << 65
        if value > (1 << bits - 1 if decimal else (1 << bits) - 1):
            return bad(f"this integer is too large for the type {t}", span, code="out-of-range")
        return _constant(kind(wrapped(value, bits)), t, span)
    if re.fullmatch(_FLOAT, word):
        return _constant(float(digits), hm.FLOAT, span)
    if re.fullmatch(_HEX_FLOAT, word) and len(word) < 25:
        return _constant(float.fromhex(digits), hm.FLOAT, span)
    return bad("this is not a number, and a name cannot start with a digit", span)


def end(text: str, opening: str, position: int) -> int:
    """Where the literal that the lexer has read up to `position` ends, or -1 if it never does."""
    if opening[0] == "{":
        closing = f"|{opening[1:-1]}}}"
        found = text.find(closing, position)
        return found + len(closing) if found >= 0 else -1
    body = opening[1:-1]
    escaped = (len(body) - len(body.rstrip("\\"))) % 2
    return position if len(opening) > 1 and opening[-1] == opening[0] and not escaped else -1


def quoted(written: str, span: Span) -> Token:
    """The token for a string or a character."""
    if written[0] == "{":
        margin = written.index("|") + 1
        return _constant(_bytes(written[margin:-margin]), hm.STRING, span)
    try:
        value = _bytes(written[1:-1])
        value = re.sub(_ESCAPE, _unescape, value, flags=re.ASCII) if "\\" in value else value
    except ValueError as error:
        return bad(f"the escape `{error}` is not a character", span)
    if written[0] == '"':
        return _constant(value, hm.STRING, span)
    if len(value) > 1:
        return bad(
            f"a char is one byte, and {written} takes {len(value)}", span, "write it as a string"
        )
    return _constant(value, hm.CHAR, span)


def _unescape(escape: re.Match[str]) -> str:
    decimal, hexadecimal, octal, unicode, line_break, letter = escape.groups()
    if line_break or letter:
        return "" if line_break else _LETTERS.get(letter, escape[0])
    code = int(decimal) if decimal else int(octal, 8) if octal else int(hexadecimal or unicode, 16)
    if code > (0x10FFFF if unicode else 255):
        raise ValueError(escape[0])
    return _bytes(chr(code)) if unicode else chr(code)


def _bytes(text: str) -> str:
    return text if text.isascii() else text.encode("utf-8", "replace").decode("latin-1")


def _constant(value: object, type: hm.Type, span: Span) -> Token:
    return token_of("CONSTANT", tree.Literal(value, type, span), span)


def negated(value: float) -> float:
    """The least integer is its own negative."""
    bits = next((bits for _, kind, bits in SIZED.values() if type(value) is kind), 63)
    return type(value)(wrapped(-value, bits)) if isinstance(value, int) else -value
