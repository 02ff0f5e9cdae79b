"""Format strings, as `Printf` and `Format` read them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import hm
from hm import BOOL, CHAR, FLOAT, INT, STRING, Type, function

FORMAT = hm.TypeConstructor("format", (hm.Variance.INVARIANT,) * 3)

_CONVERSION = r"(?s)%([-0+ #]*)(\d+|\*)?(?:\.(\d*|\*)(?![*]))?(.?)"
_ARGUMENT = {
    **dict.fromkeys("diuxXo", INT),
    **dict.fromkeys("fFeEgGhH", FLOAT),
    **dict.fromkeys("sS", STRING),
    **dict.fromkeys("cC", CHAR),
    **dict.fromkeys("bB", BOOL),
}


class Conversion(NamedTuple):
    """`%-5.2f`: its flags, width, precision and letter."""

    flags: str
    width: str | None
    precision: str | None
    letter: str

    @property
    def arity(self) -> int:
        own = {"a": 2, "t": 1}.get(self.letter, int(self.letter in _ARGUMENT))
        return own + [self.width, self.precision].count("*")


def pieces(text: str) -> Iterator[str | Conversion]:
    """The plain stretches and the conversions of a format string, in order."""
    position = 0
    for match in re.finditer(_CONVERSION, text):
        flags, width, precision, letter = match.groups()
        known = letter and (letter in _ARGUMENT or letter in "at%!@,")
        if not known or (width, letter) == ("*", "c"):
            message = f"`{match[0]}` is not a conversion that a format string can have"
            raise hm.Error(hm.Diagnostic("bad-format", message))
        # As in OCaml, a size that cannot apply is dropped, so its `*` takes no argument.
        if letter not in _ARGUMENT or letter in "cC":
            width = precision = None
        elif width and letter in "sSbB":
            precision = None
        yield text[position : match.start()]
        yield Conversion(flags, width, precision, letter)
        position = match.end()
    yield text[position:]


def format_type(text: object, fresh: Iterator[Type]) -> hm.TypeApp:
    """`"%d %s"` is an `(int -> string -> 'result, 'channel, 'result) format`."""
    channel, result = next(fresh), next(fresh)
    parameters: list[Type] = []
    for piece in pieces(str(text)):
        if isinstance(piece, Conversion):
            parameters += [INT] * [piece.width, piece.precision].count("*")
            if piece.letter == "a":
                value = next(fresh)
                parameters += (function(channel, function(value, result)), value)
            elif piece.letter == "t":
                parameters.append(function(channel, result))
            elif piece.letter in _ARGUMENT:
                parameters.append(_ARGUMENT[piece.letter])
    whole: Type = result
    for parameter in reversed(parameters):
        whole = function(parameter, whole)
    return FORMAT(whole, channel, result)
