"""Constants as OCaml writes them."""

from __future__ import annotations

import math

_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", "\b": "\\b", "\\": "\\\\"}
_MOST_BITS = 13_000  # Python refuses to write a longer integer in decimal


def constant(value: object, is_char: bool = False) -> str:
    if isinstance(value, str):
        quote = "'" if is_char else '"'
        return quote + escaped(value, quote) + quote
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return decimal(value)
    if isinstance(value, int) and value.bit_length() > _MOST_BITS:
        return f"<a number of about {round(value.bit_length() * math.log10(2)):,} digits>"
    return "()" if value is None else str(value)


def escaped(text: str, quote: str) -> str:
    return "".join(
        _ESCAPES.get(c) or ("\\" + c if c == quote else c if " " <= c <= "~" else f"\\{ord(c):03}")
        for c in text
    )


def decimal(number: float, digits: tuple[int, ...] = (12, 15, 18)) -> str:
    """`number` with the first of `digits` that reads back exactly, or else the last."""
    if not math.isfinite(number):
        return "nan" if math.isnan(number) else "infinity" if number > 0 else "neg_infinity"
    written = [f"{number:.{n}g}" for n in digits]
    text = next((text for text in written if float(text) == number), written[-1])
    return text + "." if text.lstrip("-").isdigit() else text
