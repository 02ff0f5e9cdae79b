"""Source text: its lines and stretches, and how it shows on a terminal."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

from hm.base.errors import Span

_TAB = "    "


def harmless(text: str) -> str:
    """`text` with anything that a terminal would obey, such as an escape, spelled out."""
    if text.replace("\n", "").isprintable():
        return text
    return "".join(
        c
        if c.isprintable() or c == "\n"
        else _TAB
        if c == "\t"
        else " "
        if unicodedata.category(c) == "Zs"
        else ascii(c)[1:-1]
        for c in text
    )


def width(text: str) -> int:
    """How many columns `text` takes."""
    if text.isascii():
        return len(text)
    return sum(
        0
        if unicodedata.category(c) in ("Mn", "Me")
        else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


@lru_cache(maxsize=1)
def source_lines(text: str) -> list[str]:
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def excerpt(text: str, span: Span) -> str:
    """The source that `span` covers."""
    lines = source_lines(text)[span.line - 1 : span.end_line]
    if lines:
        lines[-1] = lines[-1][: span.end_column - 1]
        lines[0] = lines[0][span.column - 1 :]
    return "\n".join(lines)
