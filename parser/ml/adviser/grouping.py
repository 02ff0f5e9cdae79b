"""Slips of punctuation: parentheses, commas and semicolons."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from hm import Edit, Span, tree
from hm.advice import Guess, Place
from parser.ml.adviser.spelling import extent, is_written_infix, reread
from parser.slips import around

_MOST_ATOMS = 14


def guesses(place: Place) -> Iterator[Guess]:
    node = place.node
    match node:
        case tree.Collection((tree.Tuple(items) as only,)) if not _is_bracketed(place, only):
            yield from _separated(place, node, items, ",", ";", "separate a list's items with `;`")
        case tree.Tuple(items) if (
            place.around
            and type(place.around[0]) is tree.Collection
            and not _is_bracketed(place, node)
        ):
            yield from _separated(
                place, place.around[0], items, ",", ";", "separate a list's items with `;`"
            )
        case tree.Sequence(steps):
            yield from _separated(place, node, steps, ";", ",", "separate a tuple's items with `,`")
        case tree.Apply(function, arguments) if function.span and not is_written_infix(node):
            yield from _tupled(place, node, arguments)
        case tree.Match(_, cases):
            yield from _stolen_cases(place, node, cases)
    if _is_flat(node):
        yield from _parentheses(place)


def _is_bracketed(place: Place, node: tree.Tuple) -> bool:
    first = extent(place, node.items[0])
    return bool(first and node.span and node.span[:2] < first[:2])


def _separated(
    place: Place,
    node: tree.Node,
    items: Sequence[tree.Expression],
    old: str,
    new: str,
    message: str,
) -> Iterator[Guess]:
    edits = []
    for left, right in pairwise([extent(place, item) for item in items]):
        start = (
            place.text.find(old, place.offsets(left)[1], place.offsets(right)[0])
            if left and right
            else -1
        )
        if start < 0:
            return
        edits.append(place.edit(start, start + 1, new))
    yield from reread(place, "separator", message, node, edits, node)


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
            yield from reread(
                place,
                "separator",
                "put `;` between the two calls",
                call,
                [place.edit(end, end, ";")],
                call,
            )


def _as_argument(place: Place, node: tree.Expression) -> str:
    span = extent(place, node)
    text = place.source(span)
    closed = isinstance(node, tree.Var | tree.Literal | tree.Collection | tree.Record | tree.Select)
    return (
        text
        if span != node.span or ((closed or " " not in text) and text[0] != "-")
        else f"({text})"
    )


def _stolen_cases(place: Place, inner: tree.Match, cases: Sequence[tree.Case]) -> Iterator[Guess]:
    """An inner `match` takes all the cases after it, though some were meant for the outer one."""
    outer = next(
        (
            n
            for n in place.around
            if isinstance(n, tree.Match | tree.Try)
            and n.span
            and inner.span
            and n.span[2:] == inner.span[2:]
        ),
        None,
    )
    for case in reversed(cases[:-1] if outer else ()):
        assert outer and inner.span and case.span
        edits = around(place, Span(*inner.span[:2], *case.span[2:]), "(", ")")
        yield from reread(
            place, "parentheses", "put the inner `match` in parentheses", outer, edits, inner
        )


def _is_flat(node: tree.Node) -> bool:
    """Whether `node` is written with no brackets or keywords of its own."""
    if isinstance(node, tree.Apply):
        return node.function.span is not None and getattr(node.function, "name", "") != "!"
    return isinstance(node, tree.Tuple) or (
        isinstance(node, tree.Construct) and bool(node.arguments)
    )


def region(place: Place) -> tree.Node:
    """The largest expression around the place that has no parentheses on the way down to it."""
    whole = place.node
    for outer in place.around:
        is_closed = extent(place, whole) != whole.span or (
            isinstance(whole, tree.Tuple) and _is_bracketed(place, whole)
        )
        if is_closed or not _is_flat(outer):
            break
        whole = outer
    return whole


def _parentheses(place: Place) -> Iterator[Guess]:
    """Parentheses around any run of the operands and arguments that are written side by side."""
    whole = region(place)
    atoms: list[Span] = []
    groups: dict[Span, tree.Node] = {}
    stack = [whole]
    while stack and len(atoms) <= _MOST_ATOMS:
        node = stack.pop()
        span = node.span if node is whole else extent(place, node)
        is_closed = span != node.span or (
            isinstance(node, tree.Tuple) and node is not whole and _is_bracketed(place, node)
        )
        if span and _is_flat(node) and not is_closed:
            assert isinstance(node, tree.Apply | tree.Construct | tree.Tuple)
            groups[span] = node
            stack += node.items if isinstance(node, tree.Tuple) else node.arguments
            if isinstance(node, tree.Apply) and not is_written_infix(node):
                stack.append(node.function)
            elif isinstance(node, tree.Construct) and not is_written_infix(node):
                atoms.append(Span(*span[:2], span.line, span.column + len(node.name)))
        elif span:
            atoms.append(span)
    atoms.sort()
    runs = [Span(*a[:2], *b[2:]) for a, b in combinations(atoms, 2)]
    for group in groups.values():  # `f -1` is a subtraction
        if (
            isinstance(group, tree.Apply)
            and getattr(group.function, "name", "") in ("-", "-.")
            and (sign := group.function.span)
        ):
            runs[:0] = [Span(*sign[:2], *atom[2:]) for atom in atoms if atom[:2] == sign[2:]]
    for run in runs if len(atoms) <= _MOST_ATOMS else ():
        at = min(
            (span for span in groups if span.contains(run)),
            key=lambda s: len(place.source(s)),
            default=None,
        )
        if (
            run not in groups
            and at
            and any(groups[at] is each for each in (place.node, *place.around[:2]))
        ):
            written = " ".join(place.source(run).split())
            message = (
                f"put parentheses around `{written}`" if len(written) < 40 else "add parentheses"
            )
            yield from reread(
                place, "parentheses", message, whole, around(place, run, "(", ")"), groups[at]
            )
