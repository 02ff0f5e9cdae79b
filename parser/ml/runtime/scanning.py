"""`Scanf.sscanf`. A program can read no input, so a string is all that it can scan."""

from __future__ import annotations

import re
from functools import partial

import hm
from hm.runtime import Char, Code, Halted, Host, Primitive, Stuck, Unconverted, Value
from parser.ml.formats import Conversion, pieces
from parser.ml.literals import SIZED
from parser.ml.runtime.failures import throw
from parser.ml.runtime.strings import float_in, integer_in

_TOKENS = {
    **dict.fromkeys("dui", r"[-+]?\d[\d_]*"),
    **dict.fromkeys("xX", r"[\da-fA-F]+"),
    "o": "[0-7]+",
    **dict.fromkeys("feEgGF", r"[-+]?(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:[eE][-+]?\d+)?"),
    **dict.fromkeys("bB", "true|false"),
    "c": r"[\s\S]",
    "S": r'"(?:[^"\\]|\\.)*"',
}


def _scan(text: str, written: str) -> list[Value]:
    values: list[Value] = []
    position = 0

    def take(pattern: str, width: str | None = None) -> str:
        nonlocal position
        end = position + int(width[:9]) if width and width.isdigit() else len(text)
        if not (found := re.compile(pattern).match(text, position, end)):
            if position == len(text):
                throw("End_of_file")
            throw("Scanf.Scan_failure", f"scanf: bad input at char number {position}")
        position = found.end()
        return found[0]

    parts = list(pieces(written))
    for i, part in enumerate(parts):
        if isinstance(part, str):
            for c in part.removeprefix("@") if i else part:
                take(r"[ \t\r\n]*" if c == " " else r"\r?\n" if c == "\n" else re.escape(c))
        elif part.type is None:
            if part.letter in "atr":
                raise Halted("unsupported", f"the conversion `%{part.letter}` cannot be scanned")
            take({"!": r"\Z", ",": ""}.get(part.letter, part.letter))
        else:
            stop = str(parts[i + 1])[1:2] if str(parts[i + 1]).startswith("@") else ""
            token = take(_pattern(part.letter, stop), part.width)
            if stop and position == len(text):
                parts[i + 1] = "@" + str(parts[i + 1])[2:]
            values += [] if "_" in part.flags else [_value(part, token, position)]
    return values


def _pattern(letter: str, stop: str) -> str:
    if letter[0] == "[":
        negated = letter[1] == "^"
        inside = letter[1 + negated : -1].replace("%%", "%")
        ranges = [sorted(r[::2]) if len(r) == 3 else [r] for r in re.findall(r"(?s).-.|.", inside)]
        return f"[{'^' * negated}{''.join('-'.join(map(re.escape, r)) for r in ranges) or ']'}]*"
    if letter == "s":
        return f"[^{re.escape(stop)}]*" if stop else r"[^ \t\r\n]*"
    return _TOKENS.get(letter[-1], "")


def _value(conversion: Conversion, token: str, position: int) -> Value:
    letter = conversion.letter
    if conversion.type == hm.STRING:
        return (
            re.sub(r"\\(.)", lambda m: {"n": "\n", "t": "\t"}.get(m[1], m[1]), token[1:-1])
            if letter == "S"
            else token
        )
    if conversion.type in (hm.CHAR, hm.BOOL):
        return Char(token[:1] or " ") if letter in "cC" else token == "true"
    if conversion.type == hm.FLOAT:
        return float_in(token)
    _, kind, bits = SIZED.get(letter[:-1], (None, int, 63))
    prefix = {"x": "0x", "X": "0x", "o": "0o"}.get(letter[-1], "")
    return kind(integer_in(prefix + token, bits)) if token else position


def code(host: Host) -> Code:
    def sscanf(text: str, written: str, receiver: Value) -> object:
        host.spend(len(text) + len(written))
        try:
            values = _scan(text, written)
        except hm.Error:
            raise Stuck("`Scanf.sscanf` was given {}, which is not a format", written) from None
        return host.call(receiver, values) if values else receiver

    def awaiting(text: str, written: str) -> Primitive:
        anything = hm.TypeVar("any")
        return Primitive(
            "Scanf.sscanf", Unconverted(partial(sscanf, text, written)), [anything], anything
        )

    return {"Scanf.sscanf": awaiting}
