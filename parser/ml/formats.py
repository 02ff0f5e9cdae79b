"""Format strings, as `Printf`, `Format` and `Scanf` read them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import hm
from hm import BOOL, CHAR, FLOAT, INT, STRING, Type, function
from parser.ml.literals import SIZED

FORMAT = hm.TypeConstructor("format6", (hm.Variance.INVARIANT,) * 6)

_CONVERSION = r"(?s)%(_?[-0+ #]*)(\d+|\*)?(?:\.(\d*|\*)(?![*]))?([lLn][diuxXo]|\[\^?\]?[^\]]*\]|.?)"
_ARGUMENT: dict[str, Type] = {
    **dict.fromkeys("diuxXolLnN", INT),
    **dict.fromkeys("fFeEgGhH", FLOAT),
    **dict.fromkeys("sS", STRING),
    **dict.fromkeys("cC", CHAR),
    **dict.fromkeys("bB", BOOL),
    **{size + letter: t for size, (t, _, _) in SIZED.items() for letter in "diuxXo"},
}


class Conversion(NamedTuple):
    """`%-5.2f`: its flags, width, precision and letter."""

    flags: str
    width: str | None
    precision: str | None
    letter: str

    @property
    def type(self) -> Type | None:
        """That of the value that it prints or scans, unless it has none or leaves it open."""
        return STRING if self.letter[1:] and self.letter[0] == "[" else _ARGUMENT.get(self.letter)


def pieces(text: str) -> Iterator[str | Conversion]:
    """The plain stretches and the conversions of a format string, in order."""
    position = 0
    for match in re.finditer(_CONVERSION, text):
        flags, width, precision, letter = match.groups()
        if letter in ("(", "{"):
            raise hm.Error(hm.Diagnostic("unsupported", "formats inside formats are not supported"))
        typed = Conversion(flags, width, precision, letter).type
        known = typed or (letter and letter in "atr%!@,")
        if not known or (width, letter) == ("*", "c"):
            message = f"`{match[0]}` is not a conversion that a format string can have"
            raise hm.Error(hm.Diagnostic("bad-format", message))
        # As in OCaml, a size that cannot apply is dropped, so its `*` takes no argument.
        if not typed or letter in "cC":
            width = precision = None
        elif width and letter in "sSbB":
            precision = None
        yield text[position : match.start()]
        yield Conversion(flags, width, precision, letter)
        position = match.end()
    yield text[position:]


def format_type(text: object, fresh: Iterator[Type]) -> hm.TypeApp:
    """`"%d %s"` is an `(int -> string -> 'result, 'channel, 'printed, 'k, 'k, 'result) format6`."""
    channel, printed, scanned, result = islice(fresh, 4)
    parameters: list[Type] = []
    readers: list[Type] = []
    for piece in pieces(str(text)):
        if isinstance(piece, Conversion) and not piece.flags.startswith("_"):
            parameters += [INT] * [piece.width, piece.precision].count("*")
            if piece.letter == "a":
                value = next(fresh)
                parameters += (function(channel, function(value, printed)), value)
            elif piece.letter == "t":
                parameters.append(function(channel, printed))
            elif piece.letter == "r":
                parameters.append(next(fresh))
                readers.append(function(channel, parameters[-1]))
            elif piece.type:
                parameters.append(piece.type)
    return FORMAT(
        _curried(parameters, result), channel, printed, _curried(readers, scanned), scanned, result
    )


def _curried(parameters: list[Type], result: Type) -> Type:
    for parameter in reversed(parameters):
        result = function(parameter, result)
    return result
