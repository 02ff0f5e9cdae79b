"""Where an expression's parentheses are, and what an edited stretch of text reads as."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import hm
from hm import Edit, Span, tree
from hm.advice import Guess, Place
from parser.ml import FRONT_END
from parser.slips import around

_LONGEST = 2500  # characters of an expression that is parsed again for a guess


def extent(place: Place, node: tree.Node) -> Span | None:
    """The span of `node` with the parentheses around it."""
    if node.span is None:
        return None
    text, (start, end) = place.text, place.offsets(node.span)
    while (opening := re.search(r"\(\s*\Z", text[max(0, start - 80) : start])) and (
        closing := re.match(r"\s*\)", text[end : end + 80])
    ):
        if text[: start - len(opening[0])].endswith("."):  # `a.(i)`
            break
        start, end = start - len(opening[0]), end + len(closing[0])
    return place.edit(start, end, "").span


def is_written_infix(node: tree.Node) -> bool:
    match node:
        case tree.Apply(tree.Var(_, Span() as operator), (left, _)):
            return left.span is not None and left.span < operator
    return isinstance(node, tree.Construct) and node.name == "::" and len(node.arguments) == 2


def is_operand(place: Place) -> bool:
    """Whether the place is an argument, with no parentheses of its own."""
    parent = place.around[0] if place.around else None
    binds_tightly = isinstance(parent, tree.Apply | tree.Construct | tree.Select | tree.SetField)
    is_first = parent and parent.span and place.node.span and parent.span[:2] == place.node.span[:2]
    implicit = isinstance(parent, tree.Apply) and not parent.function.span
    if not (parent and binds_tightly) or is_written_infix(parent) or (implicit and not is_first):
        return False
    return extent(place, place.node) == place.node.span


def prefixed(place: Place, name: str) -> tuple[Edit, ...]:
    node = place.node
    whole = extent(place, node)
    is_atom = isinstance(node, tree.Var | tree.Collection | tree.Record | tree.Literal)
    is_atom |= type(node) is tree.Tuple and place.source(node.span)[0] == "("
    is_atom = (is_atom and place.source(node.span)[0] != "-") or (
        name != "!" and isinstance(node, tree.Select)
    )
    opening, closing = ("", "") if is_atom else ("(", ")")
    if name == "!":
        return around(
            place,
            node.span if is_atom else whole,
            "!" + opening * (whole == node.span),
            closing * (whole == node.span),
        )
    outer = is_operand(place) or (
        type(node) is tree.Tuple and bool(place.around) and type(place.around[0]) is tree.Apply
    )
    return around(place, node.span, "(" * outer + f"{name} {opening}", closing + ")" * outer)


def reread(
    place: Place, kind: str, message: str, node: tree.Node, edits: Sequence[Edit], at: tree.Node
) -> Iterator[Guess]:
    """The guess that `edits`, which are within `node`, make of it, if that parses."""
    assert node.span is not None
    start, end = place.offsets(node.span)
    if end - start > _LONGEST:
        return
    text = place.text[start:end]
    for span, new in sorted(edits, key=lambda edit: edit.span, reverse=True):
        first, last = place.offsets(span)
        text = text[: first - start] + new + text[last - start :]
    with suppress(hm.Error):
        phrases = FRONT_END.read("PROGRAM", text)
        if len(phrases) == 1 and isinstance(phrases[0], tree.Expression):
            yield Guess(kind, message, node, phrases[0], tuple(edits), at)
