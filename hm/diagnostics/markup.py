"""Diagnostics as HTML, for a notebook or a page. A program's text stays text."""

from __future__ import annotations

import html
from collections.abc import Iterable

from hm.base.errors import Diagnostic, Span
from hm.base.text import harmless, offsets

_CONTEXT = 100  # characters of the line on each side of a span
_LONGEST = 600


def as_html(message: str) -> str:
    """What stands between backticks becomes code."""
    parts = html.escape(harmless(message)).split("`")
    return "".join(f"<code>{part}</code>" if i % 2 else part for i, part in enumerate(parts))


def report(types: str, diagnostics: Iterable[Diagnostic], text: str | None) -> str:
    listed = f"<pre>{html.escape(harmless(types))}</pre>" * bool(types)
    return listed + "".join(
        _box(each, each.source.text if each.source else text) for each in diagnostics
    )


def _box(diagnostic: Diagnostic, text: str | None) -> str:
    remarks = [*diagnostic.notes, *[f"try this: {fix.message}" for fix in diagnostic.fixes]]
    color = "#d33" if diagnostic.severity == "error" else "#d80"
    parts = [
        f'<div style="border-left: 3px solid {color}; margin: .5em 0; padding: 0 .7em">',
        f"<b>{diagnostic.severity}</b>: {as_html(diagnostic.message)}",
        _quoted(text, diagnostic.span),
        *[as_html(label.message) + _quoted(text, label.span) for label in diagnostic.labels],
        *[f"<div>{as_html(remark)}</div>" for remark in remarks],
    ]
    return "".join(parts) + "</div>"


def _quoted(text: str | None, span: Span | None) -> str:
    if not (text and span):
        return "<br>"
    start, end = offsets(text, span)
    before = text[max(0, start - _CONTEXT) : start].rpartition("\n")[2]
    after = text[end : end + _CONTEXT].partition("\n")[0]
    parts = [html.escape(harmless(p)) for p in (before, text[start:end][:_LONGEST] or " ", after)]
    return "<pre>{} | {}<mark>{}</mark>{}</pre>".format(span.line, *parts)
