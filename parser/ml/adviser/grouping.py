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
        case tree.Match(_, cases) | tree.Try(_, cases):
            yield from _stolen_cases(place, node, cases)
    if isinstance(node, tree.Match | tree.Try) and node.cases:
        yield from _stolen_steps(place, node)
    if _is_flat(node):
        yield from _parentheses(place)
    for each in (node, *place.around[:1]):
        yield from _appended(place, each)


def _appended(place: Place, node: tree.Node) -> Iterator[Guess]:
    """`[items; x]` for `items @ [x]`."""
    match node:
        case tree.Collection((first, last)) if node.span and not node.mutable:
            text = f"{place.source(extent(place, first))} @ [{place.source(last.span)}]"
            edits = [Edit(node.span, f"({text})" if _is_flat(_parent(place, node)) else text)]
            message = "add the item at the end of the list, with `@`"
            yield from reread(place, "list in a list", message, node, edits, node)


def _parent(place: Place, node: tree.Node) -> tree.Node:
    return next(iter(place.around[node is not place.node :]), node)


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


def _stolen_cases(
    place: Place, inner: tree.Match | tree.Try, cases: Sequence[tree.Case]
) -> Iterator[Guess]:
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
        message = f"put the inner `{type(inner).__name__.lower()}` in parentheses"
        yield from reread(place, "swallowing", message, outer, edits, inner)


def _stolen_steps(place: Place, node: tree.Match | tree.Try) -> Iterator[Guess]:
    """The last case takes in all the steps after it, though they were meant to follow the whole."""
    body, keyword = node.cases[-1].body, type(node).__name__.lower()
    while isinstance(body, tree.Sequence) and node.span and (end := extent(place, body.steps[0])):
        edits = around(place, Span(*node.span[:2], *end[2:]), "(", ")")
        message = f"end the `{keyword}` with parentheses: its last case takes in all that follows"
        yield from reread(place, "swallowing", message, node, edits, node)
        body = body.steps[-1]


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
