"""Slips in what a call takes in: its arguments tupled, run together, cut short or overrun."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hm import STRING, UNIT, Edit, Span, tree
from hm.advice import Guess, Place
from parser.ml.adviser.spelling import extent, is_written_infix, reread


def guesses(place: Place) -> Iterator[Guess]:
    """For the place's own call, and for one that it is an operand of."""
    for node in (place.node, *place.around[:1]):
        if _is_call(node):
            assert isinstance(node, tree.Apply)
            if node is place.node:
                yield from _tupled(place, node, node.arguments)
            yield from _overrun(place, node)
            yield from _ungrouped(place, node)
            yield from _joined(place, node)
        elif is_written_infix(node):
            yield from _cut_short(place, node)


def _is_call(node: tree.Node) -> bool:
    is_written = isinstance(node, tree.Apply) and bool(node.span and node.function.span)
    return is_written and not is_written_infix(node)


def _between(place: Place, first: tree.Node, last: tree.Node) -> str:
    """The text from one node to another, with their parentheses."""
    start, end = extent(place, first), extent(place, last)
    return place.source(Span(*start[:2], *end[2:])) if start and end else ""


def _cut_short(place: Place, whole: tree.Node) -> Iterator[Guess]:
    """`(f n) - 1` for `f (n - 1)`."""
    match whole:
        case tree.Apply(_, (left, right)) | tree.Construct(_, (left, right)) if _is_call(left):
            assert isinstance(left, tree.Apply)
            outer, last = extent(place, left), extent(place, left.arguments[-1])
            if whole.span and left.span and outer and last and outer != left.span:
                rest = _between(place, left, right)[len(place.source(outer)) :]
                argument = f"({place.source(last)}{rest})"
                call = place.source(Span(*left.span[:2], *last[:2])) + argument
                message = f"make `{' '.join(argument.split())[:50]}` one argument"
                yield from reread(
                    place, "cut short", message, whole, [Edit(whole.span, call)], whole
                )


def _overrun(place: Place, call: tree.Apply) -> Iterator[Guess]:
    """`f (n @ l)` for `f n @ l`."""
    span = extent(place, last := call.arguments[-1])
    if span and span != last.span and is_written_infix(last):
        message = f"end the call of {place.name(call.function)} before the operator"
        yield from reread(
            place, "overrun", message, call, [Edit(span, place.source(last.span))], call
        )


def _joined(place: Place, call: tree.Apply) -> Iterator[Guess]:
    """`"a" s` for `"a" ^ s`."""
    for pair in pairwise((call.function, *call.arguments)):
        is_text = any(type(each) is tree.Literal and each.type == STRING for each in pair)
        if is_text and (span := extent(place, pair[0])):
            edits = [Edit(Span(*span[2:], *span[2:]), " ^")]
            yield from reread(place, "joining", "join the strings with `^`", call, edits, call)


def _tupled(
    place: Place, call: tree.Apply, arguments: Sequence[tree.Expression]
) -> Iterator[Guess]:
    spans = [span for each in arguments if (span := extent(place, each))]
    if len(spans) < len(arguments) or len(spans) > 8:
        return
    for argument, span in zip(arguments, spans):
        if isinstance(argument, tree.Tuple):
            apart = Edit(span, " ".join(_as_argument(place, item) for item in argument.items))
            message = "pass the arguments one after another, not as a tuple"
            yield from reread(place, "tuple", message, call, [apart], call)
    for i in range(len(spans) - 1):
        together = ", ".join(
            place.source(each.span if isinstance(each, tree.Apply) else extent(place, each))
            for each in arguments[i:]
        )
        edit = Edit(Span(*spans[i][:2], *spans[-1][2:]), f"({together})")
        yield from reread(place, "tuple", "pass the arguments as one tuple", call, [edit], call)
    for before, span in pairwise(spans):
        if place.source(span)[0].isalpha():
            end = place.offsets(before)[1]
            edits = [place.edit(end, end, ";")]
            for guess in reread(
                place, "sequence", "put `;` between the two calls", call, edits, call
            ):
                yield guess._replace(replacement=_with_a_statement(guess.replacement))


def _ungrouped(place: Place, call: tree.Apply) -> Iterator[Guess]:
    """`f (a b)` for `f a b`, or for `f (a, b)`."""
    for argument in filter(_is_call, call.arguments):
        assert isinstance(argument, tree.Apply)
        if not (span := extent(place, argument)) or span == argument.span:
            continue
        parts = [_between(place, each, each) for each in (argument.function, *argument.arguments)]
        message = "take the parentheses away: they make one argument of all that is inside"
        yield from reread(place, "ungrouping", message, call, [Edit(span, " ".join(parts))], call)
        edits = [Edit(span, f"({', '.join(parts)})")]
        yield from reread(
            place, "commas", "separate a tuple's items with `,`", call, edits, argument
        )


def _with_a_statement(node: tree.Node) -> tree.Node:
    """`a; b` is what was meant only if `a` gives `()`. Otherwise the `;` throws a result away."""
    if not isinstance(node, tree.Sequence):
        return node
    return tree.Sequence((tree.Annotated(node.steps[0], UNIT), *node.steps[1:]))


def _as_argument(place: Place, node: tree.Expression) -> str:
    span = extent(place, node)
    text = place.source(span)
    closed = isinstance(node, tree.Var | tree.Literal | tree.Collection | tree.Record | tree.Select)
    return (
        text
        if span != node.span or ((closed or " " not in text) and text[0] != "-")
        else f"({text})"
    )
