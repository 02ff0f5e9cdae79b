"""Diagnostics against their source, for a terminal."""

from __future__ import annotations

from itertools import chain, groupby, repeat
from os.path import commonprefix
from typing import NamedTuple

from hm.base.errors import Diagnostic, Edit, Fix, Span
from hm.base.layout import wrap
from hm.base.text import edited, excerpt, harmless, source_lines, width

_COLORS = {
    "error": "1;31",
    "warning": "1;33",
    "label": "36",
    "margin": "2",
    "strong": "1",
    "fix": "32",
}
_MOST_FIXED_LINES = 4
_WIDEST_LINE = 110


class _Mark(NamedTuple):
    line: int
    start: int
    end: int | None  # None: to the end of the line
    message: str
    style: str


def render(
    diagnostic: Diagnostic,
    text: str | None = None,
    file: str = "<input>",
    *,
    color: bool = False,
    columns: int | None = None,
) -> str:
    """`file:line:column`, the message, the lines of `text` that it points at, and its notes.

    Each fix shows its lines as they would be. With `columns`, the words are wrapped to that width.
    """

    def paint(words: str, style: str) -> str:
        return f"\x1b[{_COLORS[style]}m{words}\x1b[0m" if color else words

    span = diagnostic.span
    if diagnostic.source:
        file, text = diagnostic.source
    place = harmless(file).replace("\n", "\\n") + (f":{span.line}:{span.column}" if span else "")
    kind = paint(f"{diagnostic.severity}[{diagnostic.code}]", diagnostic.severity)
    heading = f"{place}: {diagnostic.severity}[{diagnostic.code}]: "
    message = harmless(diagnostic.message)
    if columns:
        message = "\n".join(wrap("x" * min(len(heading), columns - 1) + message, columns, "    "))[
            min(len(heading), columns - 1) :
        ]
    out = [f"{paint(place + ':', 'strong')} {kind}: {paint(message, 'strong')}"]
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
    bullet = paint(f"{'':>{margin}} =", "margin")

    def say(note: str) -> None:
        rows = (
            wrap(note, columns - margin - 3)
            if columns and "\n" not in note
            else harmless(note).split("\n")
        )
        out.append(f"{bullet} " + ("\n" + " " * (margin + 3)).join(rows))

    for note in notes:
        say(note)
    for fix in diagnostic.fixes:
        say(f"this would {'type-check' if fix.complete else 'settle it'}: {fix.message}")
        for number, line in _fixed_lines(text, fix) if text else ():
            out.append(f"{paint(f'{number:>{margin}} +', 'margin')} {paint(harmless(line), 'fix')}")
    if elsewhere := [s for s in diagnostic.suspects if not (span and s.contains(span))]:
        say("if that part is right, look at " + " or ".join(_suspect(text, s) for s in elsewhere))
    return "\n".join(out)


def _fixed_lines(text: str, fix: Fix) -> list[tuple[int, str]]:
    """The first few lines that `fix` changes, as they would be."""
    first = min(span.line for span, _ in fix.edits)
    old = source_lines(text)[first - 1 : max(span.end_line for span, _ in fix.edits)]
    new = edited("\n".join(old), [Edit(span.shifted(1 - first), each) for span, each in fix.edits])
    shown = []
    for number, (line, before) in enumerate(zip(new.split("\n"), chain(old, repeat("")))):
        start = len(commonprefix([line, before])) - 30 if len(line) > _WIDEST_LINE else 0
        window = line[max(0, start) :][:_WIDEST_LINE]
        if line != before:
            shown.append(
                (first + number, "..." * (start > 0) + window + "..." * (not line.endswith(window)))
            )
    return shown[:_MOST_FIXED_LINES]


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
