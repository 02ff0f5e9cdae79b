"""Between hm's spans, which count characters from 1, and an editor's, which count code units."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from lsprotocol import types as lsp

from hm.base.errors import Span
from hm.base.text import offsets

_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    def __init__(self, text: str, encoding: str) -> None:
        self.text = text
        self._codec, self._size = _UNITS[encoding]

    def _line(self, number: int) -> str:
        return self.text[slice(*offsets(self.text, Span(number, 1, number, len(self.text) + 1)))]

    def position(self, line: int, column: int) -> lsp.Position:
        before = self._line(line)[: column - 1].encode(self._codec, "surrogatepass")
        return lsp.Position(line - 1, len(before) // self._size)

    def range(self, span: Span | None) -> lsp.Range:
        line, column, end_line, end_column = span or (1, 1, 1, 1)
        return lsp.Range(self.position(line, column), self.position(end_line, end_column))

    def place(self, position: lsp.Position) -> tuple[int, int]:
        """A position past the end of its line, or inside a character, goes to the nearest one."""
        text, units = self._line(position.line + 1), position.character * self._size
        sizes = accumulate(len(c.encode(self._codec, "surrogatepass")) for c in text)
        count = (
            min(position.character, len(text))
            if text.isascii()
            else bisect_right(list(sizes), units)
        )
        return position.line + 1, count + 1

    def span(self, where: lsp.Range) -> Span:
        start, end = sorted([self.place(where.start), self.place(where.end)])
        return Span(*start, *end)
