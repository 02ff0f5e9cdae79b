"""Source text: its lines and stretches, and how it shows on a terminal."""

from __future__ import annotations

import unicodedata
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, takewhile

from hm.base.errors import Edit, Span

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


@lru_cache(maxsize=2)
def _line_starts(text: str) -> list[int]:
    return [0, *accumulate([len(line) + 1 for line in text.split("\n")])]


def offsets(text: str, span: Span) -> tuple[int, int]:
    """Where `span` starts and ends, counting characters from 0."""
    starts = _line_starts(text)
    start, end = (
        min(starts[line - 1] + column - 1, starts[line] - 1) if line < len(starts) else len(text)
        for line, column in (span[:2], span[2:])
    )
    return start, end


def span_of(text: str, start: int, end: int) -> Span:
    starts = _line_starts(text)
    first, last = bisect_right(starts, start), bisect_right(starts, end)
    return Span(first, start - starts[first - 1] + 1, last, end - starts[last - 1] + 1)


def word_at(text: str, line: int, column: int) -> str:
    """The letters and digits on both sides of a position."""
    own = text[slice(*offsets(text, Span(line, 1, line, len(text) + 1)))]
    before, after = own[: column - 1][::-1], own[column - 1 :]
    return "".join(takewhile(_is_of_a_word, before))[::-1] + "".join(
        takewhile(_is_of_a_word, after)
    )


def _is_of_a_word(character: str) -> bool:
    return character.isalnum() or character in "_'"


def edited(text: str, edits: Iterable[Edit]) -> str:
    """`text` with `edits` made, whose spans are all of the original."""
    pieces: list[str] = []
    done = 0
    for span, new in sorted(edits, key=lambda edit: edit[0]):
        start, end = offsets(text, span)
        if not done <= start <= end:
            raise ValueError(
                f"the edit at {span.line}:{span.column} overlaps another, or ends before it starts"
            )
        pieces += text[done:start], new
        done = end
    return "".join([*pieces, text[done:]])
