"""Plain text laid out to fit a width."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from hm.base.text import harmless, width

_GAP = "  "
_NARROWEST = 8


def wrap(text: str, columns: int, hanging: str = "") -> list[str]:
    """`text` in lines of at most `columns`, broken at spaces where it can be."""
    lines = []
    columns = max(columns, _NARROWEST)
    hanging = hanging[: columns // 2]
    for line in harmless(text).split("\n"):
        while width(line) > columns:
            end = columns
            while width(line[:end]) > columns:
                end -= 1
            space = line.rfind(" ", 0, end + 1)
            end = space if space > max(len(hanging), len(line) - len(line.lstrip())) else end
            lines.append(line[:end].rstrip())
            line = hanging + line[end:].lstrip()
        lines.append(line)
    return lines


def table(rows: Sequence[Sequence[str]], columns: int) -> list[str]:
    """Rows of cells, the first a heading. The widest columns are wrapped until the table fits."""
    widths = [
        max(width(line) for cell in cells for line in harmless(cell).split("\n"))
        for cells in zip(*rows)
    ]
    room = columns - len(_GAP) * (len(widths) - 1)
    widths = [min(w, columns) for w in widths]
    while sum(widths) > room and max(widths) > _NARROWEST:
        widths[widths.index(max(widths))] -= 1
    lines = []
    for index, row in enumerate(rows):
        for cells in zip_longest(
            *[wrap(cell, w, _GAP) for cell, w in zip(row, widths)], fillvalue=""
        ):
            lines.append(
                _GAP.join(cell + " " * (w - width(cell)) for cell, w in zip(cells, widths)).rstrip()
            )
        if index == 0:
            lines.append(_GAP.join("-" * w for w in widths))
    return lines
