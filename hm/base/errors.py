"""Places in source text, what is said about them, and the exceptions that carry it."""

from __future__ import annotations

from typing import Literal, NamedTuple

from hm.base.frozen import frozen


class Span(NamedTuple):
    """A stretch of source. Lines and columns count characters from 1; the end is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int

    def contains(self, other: Span) -> bool:
        """Whether `other` lies within this span."""
        return self[:2] <= other[:2] and other[2:] <= self[2:]


@frozen
class Label:
    """A remark about one span, in support of a diagnostic."""

    span: Span
    message: str


@frozen
class Diagnostic:
    """An error or a warning. `span` is the likeliest mistake and `suspects` the next likeliest."""

    code: str
    message: str
    span: Span | None = None
    suspects: tuple[Span, ...] = ()
    labels: tuple[Label, ...] = ()
    notes: tuple[str, ...] = ()
    severity: Literal["error", "warning"] = "error"


class Error(Exception):
    """The base of every error that hm raises about a program. `diagnostics` say what and where."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(
            f"{d.span.line}:{d.span.column}: {d.message}" if d.span else d.message
            for d in self.diagnostics
            if d.severity == "error"
        )
