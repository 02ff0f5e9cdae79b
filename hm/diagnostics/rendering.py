"""Diagnostics against their source, for a terminal."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from hm.base.errors import Diagnostic, Span
from hm.base.text import excerpt, harmless, source_lines, width

_COLORS = {"error": "1;31", "warning": "1;33", "label": "36", "margin": "2", "strong": "1"}
_WIDEST_LINE = 110


class _Mark(NamedTuple):
    line: int
    start: int
    end: int | None  # None: to the end of the line
    message: str
    style: str


def render(
    diagnostic: Diagnostic, text: str | None = None, file: str = "<input>", *, color: bool = False
) -> str:
    """`file:line:column`, the message, the lines of `text` that it points at, and its notes."""

    def paint(words: str, style: str) -> str:
        return f"\x1b[{_COLORS[style]}m{words}\x1b[0m" if color else words

    span = diagnostic.span
    place = harmless(file).replace("\n", "\\n") + (f":{span.line}:{span.column}" if span else "")
    kind = paint(f"{diagnostic.severity}[{diagnostic.code}]", diagnostic.severity)
    out = [
        f"{paint(place + ':', 'strong')} {kind}: {paint(harmless(diagnostic.message), 'strong')}"
    ]
    lines = source_lines(text) if text is not None else []
    marks = _marks(diagnostic, len(lines))
    margin = len(str(marks[-1].line)) + 1 if marks else 1
    previous = None
    for (number, start), group in groupby(
        marks, lambda mark: (mark.line, _window(lines[mark.line - 1], mark, marks))
    ):
        if previous is not None and number > previous + 1:
            out.append(paint(f"{'':>{margin}} :", "margin"))
        previous, line = number, lines[number - 1]
        shown = line[start : start + _WIDEST_LINE]
        lead, tail = "..." * (start > 0), "..." * (start + _WIDEST_LINE < len(line))
        out.append(
            f"{paint(f'{number:>{margin}} |', 'margin')} {lead}{harmless(shown)}{tail}".rstrip()
        )
        for mark in group:
            first = max(mark.start, len(line) - len(line.lstrip())) if line.strip() else mark.start
            before = width(lead + harmless(shown[: first - start]))
            length = width(
                harmless(shown[first - start : None if mark.end is None else mark.end - start])
            )
            under = ("-" if mark.style == "label" else "^") * max(1, length)
            said = paint(f"{under} {harmless(mark.message)}".rstrip(), mark.style)
            out.append(f"{paint(' ' * margin + ' |', 'margin')} {' ' * before}{said}")
    notes = [
        f"{label.span.line}:{label.span.column}: {label.message}"
        for label in diagnostic.labels
        if not lines
    ]
    notes += diagnostic.notes
    if diagnostic.suspects:
        notes.append(
            "if that part is right, look at "
            + " or ".join(_suspect(text, s) for s in diagnostic.suspects)
        )
    bullet = paint(f"{'':>{margin}} =", "margin")
    out += [
        f"{bullet} " + harmless(note).replace("\n", "\n" + " " * (margin + 3)) for note in notes
    ]
    return "\n".join(out)


def _marks(diagnostic: Diagnostic, lines: int) -> list[_Mark]:
    """A span over several lines is marked on its first and last."""
    marks = []
    said = {label.span: label.message for label in diagnostic.labels}
    if (span := diagnostic.span) is not None:
        message = said.pop(span, "")
        if span.end_line > span.line:
            marks.append(_Mark(span.line, span.column - 1, None, "from here", diagnostic.severity))
            marks.append(
                _Mark(
                    span.end_line,
                    0,
                    span.end_column - 1,
                    f"to here{': ' * bool(message)}{message}",
                    diagnostic.severity,
                )
            )
        else:
            marks.append(
                _Mark(span.line, span.column - 1, span.end_column - 1, message, diagnostic.severity)
            )
    for span, message in said.items():
        end = span.end_column - 1 if span.end_line == span.line else None
        marks.append(_Mark(span.line, span.column - 1, end, message, "label"))
    return sorted([mark for mark in marks if 1 <= mark.line <= lines], key=lambda mark: mark[:2])


def _window(line: str, mark: _Mark, marks: list[_Mark]) -> int:
    """Where to start showing a line that is too long to show whole."""
    start = 0
    for other in marks:
        if other.line == mark.line and other.start <= mark.start and len(line) > _WIDEST_LINE:
            start = max(0, other.start - 30) if other.start > start + _WIDEST_LINE - 20 else start
    return start


def _suspect(text: str | None, span: Span) -> str:
    written = " ".join(excerpt(text, span)[:200].split()) if text else ""
    quoted = f"`{written if len(written) <= 30 else written[:27] + '...'}` " if written else ""
    return f"{quoted}({span.line}:{span.column})"
