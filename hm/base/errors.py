"""Places in source text, what is said about them, and the exceptions that carry it."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from hm.base.frozen import frozen, replace


class Span(NamedTuple):
    """A stretch of source. Lines and columns count characters from 1; the end is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int

    def shifted(self, lines: int) -> Span:
        """The same stretch, that many lines further down."""
        return Span(self.line + lines, self.column, self.end_line + lines, self.end_column)

    def contains(self, other: Span) -> bool:
        """Whether `other` lies within this span."""
        return self[:2] <= other[:2] and other[2:] <= self[2:]


@frozen
class Label:
    """A remark about one span, in support of a diagnostic."""

    span: Span
    message: str


class Edit(NamedTuple):
    """`text` in place of what is at `span`."""

    span: Span
    text: str


@frozen
class Fix:
    """Edits to a program's text, which do not overlap, and that have been tried.

    With them made, the error is gone. If the fix is `complete`, the whole program type-checks.
    """

    message: str
    edits: tuple[Edit, ...]
    complete: bool = True


class Source(NamedTuple):
    """A file's name and its text."""

    file: str
    text: str


@frozen
class Diagnostic:
    """An error or a warning. `span` is the likeliest mistake and `suspects` the next likeliest.

    `fixes` are best first. Where two types do not fit, they are `found` and `expected`.
    If its spans point into a file that the program only uses, that is its `source`.
    """

    code: str
    message: str
    span: Span | None = None
    suspects: tuple[Span, ...] = ()
    labels: tuple[Label, ...] = ()
    notes: tuple[str, ...] = ()
    severity: Literal["error", "warning"] = "error"
    fixes: tuple[Fix, ...] = ()
    found: Any = None
    expected: Any = None
    source: Source | None = None


class Error(Exception):
    """The base of every error that hm raises about a program. `diagnostics` say what and where."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def _render_traceback_(self) -> list[str]:
        """A notebook shows this in place of Python's traceback."""
        return [f"{type(self).__name__}: {_harmless(str(self))}"]

    def __str__(self) -> str:
        return "\n".join(
            (f"{d.source.file}:" if d.source else "")
            + (f"{d.span.line}:{d.span.column}: {d.message}" if d.span else d.message)
            for d in self.diagnostics
            if d.severity == "error"
        )


def _harmless(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def shifted(diagnostic: Diagnostic, lines: int) -> Diagnostic:
    """`diagnostic` for a text in which everything is that many lines further down."""
    if not lines:
        return diagnostic
    fixes = [
        replace(fix, edits=tuple([Edit(span.shifted(lines), text) for span, text in fix.edits]))
        for fix in diagnostic.fixes
    ]
    return replace(
        diagnostic,
        span=diagnostic.span and diagnostic.span.shifted(lines),
        suspects=tuple([span.shifted(lines) for span in diagnostic.suspects]),
        labels=tuple([Label(each.span.shifted(lines), each.message) for each in diagnostic.labels]),
        fixes=tuple(fixes),
    )
