"""Where a text writes a node's name. The tree has a span for the whole node only."""

from __future__ import annotations

import re
from collections.abc import Iterator

from hm import tree
from hm.base.errors import Span
from hm.base.text import offsets, span_of
from hm.diagnostics.phrasing import spoken
from hm.traversal import children


def steps(path: str) -> list[str]:
    """`A.B.x` as its modules and its name. An operator such as `+.` stays whole."""
    found = re.match(r"(?:[^\W\d][\w' ]*\.(?=.))*", path)
    modules = found[0] if found else ""
    return [*modules.split(".")[:-1], path[len(modules) :]]


def mention(text: str, node: tree.Node, path: str) -> list[Span]:
    """A span for each step of `path`, which stands in `node` outside its parts. Or else none."""
    if node.span is None:
        return []
    if type(node) is tree.Field and node.span == getattr(node.annotation, "span", None):
        end = offsets(text, node.span)[0]  # it has only its type's span, and its label is before it
        return between(text, path, text.rfind(path, 0, end), end)
    for start, end in (*_gaps(text, node, node.span), offsets(text, node.span)):
        if found := between(text, path, start, end):
            return found
    return []


def between(text: str, path: str, start: int, end: int) -> list[Span]:
    """The same for the first mention between two offsets."""
    names = [spoken(step) for step in steps(path)]
    if text[start:end] == path and len(names) == 1:
        return [span_of(text, start, end)]
    pattern = r"\s*\.[\s(]*".join(f"({re.escape(name)})" for name in names)
    before, after = (r"(?<![\w'])", r"(?![\w'])") if names[-1][:1].isalnum() else ("", "")
    found = re.compile(before + pattern + after).search(text, start, end)
    return [span_of(text, *found.span(i + 1)) for i in range(len(names))] if found else []


def _gaps(text: str, node: tree.Node, whole: Span) -> Iterator[tuple[int, int]]:
    start, end = offsets(text, whole)
    for inner in sorted([part.span for part in children(node) if part.span]):
        first, last = offsets(text, inner)
        yield start, min(first, end)
        start = max(start, last)
    yield start, end
