"""One operator for another."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

import hm
from hm import Edit, tree
from hm.advice import Guess, Place
from parser.ml.adviser.grouping import region
from parser.ml.adviser.spelling import extent, is_written_infix, reread
from parser.slips import around

_FOR_FLOATS = {each: f"{each}." for each in ("+", "-", "*", "/", "~-")}
_FOR_INTEGERS = {other: each for each, other in _FOR_FLOATS.items()}
_OTHERS = {
    "+": ("^", "@"),
    "^": ("@", "+"),
    "@": ("::", "^"),
    "::": ("@",),
    "=": (":=", "<-"),
    ":=": ("=", "<-"),
    "&&": ("land",),
    "**": ("*",),
}
_USES = {
    "^": "joins strings",
    "@": "joins two lists",
    "::": "puts one item before a list",
    ":=": "changes a reference",
    "<-": "changes a field or an element",
    "=": "compares",
}


def guesses(place: Place) -> Iterator[Guess]:
    node = place.node
    match node:
        case tree.Var(name) if (
            name in _FOR_FLOATS | _FOR_INTEGERS
            and place.source(node.span) == name
            and place.around
            and not is_written_infix(place.around[0])
        ):
            other = (_FOR_FLOATS | _FOR_INTEGERS)[name]
            assert node.span
            yield Guess(
                "arithmetic",
                f"use `{other}` in place of `{name}`",
                node,
                tree.Var(other),
                (Edit(node.span, other),),
                node,
            )
        case tree.Apply(tree.Var(name)) if name in _FOR_FLOATS | _FOR_INTEGERS:
            yield from _arithmetic(place, node)
    if (operator := _operator(place, node)) is None:
        return
    name, start = operator
    for other in _OTHERS.get(name, ()):
        message = f"use `{other}` in place of `{name}`" + (
            f": it {_USES[other]}" if other in _USES else ""
        )
        edit = place.edit(start, start + len(name), other)
        yield from reread(place, "operator", message, region(place), [edit], node)
    if name == "::" and isinstance(node, tree.Construct):
        edits = [
            place.edit(start, start + 2, "@"),
            *around(place, node.arguments[1].span, "[", "]"),
        ]
        yield from reread(place, "append", "add the item at the end, with `@`", node, edits, node)


def _operator(place: Place, node: tree.Node) -> tuple[str, int] | None:
    """The operator that is written between the two parts of `node`, and where it starts."""
    if not (is_written_infix(node) and isinstance(node, tree.Apply | tree.Construct)):
        return None
    name = node.name if isinstance(node, tree.Construct) else getattr(node.function, "name", "")
    left, right = (extent(place, each) for each in node.arguments)
    start = (
        place.text.find(name, place.offsets(left)[1], place.offsets(right)[0])
        if left and right
        else -1
    )
    return (name, start) if start >= 0 else None


def _arithmetic(place: Place, node: tree.Apply) -> Iterator[Guess]:
    """One operator, or a whole formula with its constants, for floats or for integers."""

    def is_arithmetic(each: tree.Node) -> bool:
        return (
            isinstance(each, tree.Apply)
            and getattr(each.function, "name", "") in _FOR_FLOATS | _FOR_INTEGERS
        )

    formula = [node, *takewhile(is_arithmetic, place.around)][-1]
    for table, what in ((_FOR_FLOATS, "floats"), (_FOR_INTEGERS, "integers")):
        for whole, deep in ((node, False), (formula, True)):
            edits: list[Edit] = []
            stack = [whole]
            while stack and len(edits) < 30:
                part = stack.pop()
                if isinstance(part, tree.Apply) and is_arithmetic(part):
                    name, span = getattr(part.function, "name", ""), part.function.span
                    edits += [Edit(span, table[name].lstrip("~"))] if name in table and span else []
                    stack += part.arguments if deep else ()
                elif (
                    isinstance(part, tree.Literal)
                    and part.type == hm.INT
                    and part.span
                    and table is _FOR_FLOATS
                ):
                    edits.append(Edit(part.span, f"{part.value}.0"))
            if edits and (not deep or edits[1:]):
                message = f"use the operator{'s' * deep} for {what}" + f", `{edits[0].text}`" * (
                    not deep
                )
                yield from reread(place, "arithmetic", message, whole, sorted(edits), node)
