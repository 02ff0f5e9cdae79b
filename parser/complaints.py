"""The wording of syntax errors."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from hm import Diagnostic, Label, Span, replace
from parser.lalr import Unexpected
from parser.source import ParseError
from parser.tokens import end_of

_MOST_CHOICES = 7


def complain(
    error: Unexpected,
    text: str,
    first_line: int,
    groups: Sequence[tuple[str, str, str]],
    closers: Mapping[str, str],
) -> ParseError:
    """Say what came and what could have.

    Each of `groups` is a description, the token that shows that it could come, and the other
    tokens that it covers. `closers` gives what must follow each opening token.
    """
    token = error.token
    if token is not None and isinstance(token.value, Diagnostic):
        failure = ParseError(token.value)
        failure.incomplete = token.value.message.endswith("is never closed")
        return failure
    left = set(error.expected)
    described = []
    for description, witness, covered in groups:
        if witness in left:
            described.append(description)
            left -= {witness, *covered.split()}
    opener = next((t for t in reversed(error.stack) if closers.get(t.type) in error.expected), None)
    first = closers[opener.type] if opener else None
    marks = [t for t in left if t != "$end" and not t.isupper()]  # `NAME` is no token's own text
    choices = [f"`{t}`" for t in sorted(marks, key=lambda t: (t != first, t))]
    choices = [*choices[:_MOST_CHOICES], *described, *["the end of the input"] * ("$end" in left)]
    wanted = " or ".join(filter(None, (", ".join(choices[:-1]), *choices[-1:])))
    if token is None:
        line, column, _, _ = end_of(text)
        span, found = (
            Span(line + first_line - 1, column, line + first_line - 1, column),
            "the end of the input",
        )
    else:
        span, found = token.span, f"`{_written(text, token.span, first_line)}`"
    labels = (Label(opener.span, f"this `{opener.type}` has no `{first}` yet"),) if opener else ()
    failure = ParseError(
        Diagnostic("syntax", f"expected {wanted}, but found {found}", span, labels=labels)
    )
    failure.incomplete = token is None
    return failure


def unfinished(error: Diagnostic, last: Span) -> Diagnostic:
    """A complaint about the end of the input, made of a definition whose `last` token is there."""
    message = error.message.replace("found the end of the input", "the definition ends here")
    return replace(error, message=message, span=Span(*last[2:], *last[2:]))


def _written(text: str, span: Span, first_line: int) -> str:
    line = text.split("\n")[span.line - first_line]
    written = line[span.column - 1 : span.end_column - 1 if span.line == span.end_line else None]
    return written if len(written) <= 30 else written[:27] + "..."


def run_together(name: str, nearby: Iterable[str], text: str) -> Diagnostic | None:
    """Books write `λab.ba`, where each letter is a name. Here that is two names, not four."""
    if not re.search(r"[λ𝜆\\]\w{1,4}\s*\.", text) or len(name) > 4:
        return None
    short = [each for each in nearby if len(each) <= 4]
    if not (name.isalpha() and set(name) <= set("".join(short))):
        return None
    apart = ", ".join(f"`{' '.join(each)}`" for each in sorted({*short, name}) if each[1:])
    note = f"a name can have several letters, so put a space between two names: {apart}"
    return Diagnostic("unbound", f"the name `{name}` is not defined", notes=(note,))
