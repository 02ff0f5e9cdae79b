"""Slips that end as syntax errors."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from hm import Diagnostic, Edit
from hm.advice import Rewrite, offsets, span_of
from parser.front_end import Setting
from parser.ml import FRONT_END
from parser.slips import expected_tokens

_NEEDS_PARENTHESES = ("fun", "function", "if", "match", "let", "try", "lazy", "assert")
_ENDS = frozenset("NAME QUALIFIED CONSTRUCTOR CONSTANT BOOLEAN ) ] |] } end done".split())
_OPENING, _CLOSING = frozenset("( [ [| { begin".split()), frozenset(") ] |] } end".split())
_REACH = 600  # characters on each side of the error


def rewrites(text: str, error: Diagnostic) -> Iterator[Rewrite]:
    if error.span is None:
        return
    start, end = offsets(text, error.span)

    def insertion(position: int, new: str) -> Edit:
        return Edit(span_of(text, position, position), new)

    for found in re.compile(r"\(\*\.?\)").finditer(text, max(0, start - _REACH), start + 4):
        spaced = Edit(span_of(text, *found.span()), f"( {found[0][1:-1]} )")
        yield f"`(*` opens a comment, so write `{spaced.text}`", (spaced,)
    if note := next((n for n in error.notes if n.startswith("it looks like")), None):
        yield "type it in plain characters", (Edit(error.span, note.split("`")[1]),)
    word, first = text[start:end], text.rfind("\n", 0, max(0, start - _REACH)) + 1
    tokens = FRONT_END.tokens(
        "PROGRAM", text[first : end + _REACH], Setting(first_line=text.count("\n", 0, first) + 1)
    )
    places = [(t.type, *offsets(text, t.span)) for t in tokens if t.type not in ("PROGRAM", "$end")]
    before, after = [p for p in places if p[1] < start], [p for p in places if p[1] >= start]
    if word == "else":  # `if a then b; c else d`
        for _, _, position in [p for p in before if p[0] == "then"][::-1][:2]:
            yield (
                "put the steps after `then` in parentheses",
                (insertion(position + 1, "("), insertion(before[-1][2], ")")),
            )
    # What was refused may start something that needs parentheses, or follow one that does.
    openings = [start] if word in _NEEDS_PARENTHESES else []
    if after and after[0][0] in (*_ENDS, *_OPENING, "PREFIX") and before and before[-1][0] in _ENDS:
        openings += [
            p[1] for p in _same_depth(before[::-1], _CLOSING, _OPENING) if p[0] not in _CLOSING
        ][:2]
    for opening in openings:
        for kind, _, position in _same_depth(after, _OPENING, _CLOSING)[:25]:
            if kind in _ENDS:
                yield "add parentheses", (insertion(opening, "("), insertion(position, ")"))
    yield from expected_tokens(text, error)
    if word == ";" and "in" in error.message:
        yield "write `in` in place of `;`", (Edit(error.span, " in"),)
    for _, first, last in [p for p in before if p[0] == ";" and text[p[2] : p[2] + 1] == "\n"][
        ::-1
    ][:2]:
        yield "write `in` in place of `;`", (Edit(span_of(text, first, last), " in"),)
        yield "take out the `;`", (Edit(span_of(text, first, last), ""),)


def _same_depth(
    places: list[tuple[str, int, int]], deeper: Container[str], shallower: Container[str]
) -> list[tuple[str, int, int]]:
    """Those that are not inside brackets, up to where the brackets around them all end."""
    found, depth = [], 0
    for place in places:
        depth += (place[0] in deeper) - (place[0] in shallower)
        if depth < 0:
            break
        if depth == 0:
            found.append(place)
    return found
