"""What PLY calls at a reduction: it finds the span, and calls the production's action."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import Any, NamedTuple

from ply import yacc

from hm import Span
from parser.tokens import token_of

_Reduction = Callable[[yacc.YaccProduction], None]


class Production(NamedTuple):
    name: str
    symbols: tuple[str, ...]
    precedence: str | None
    action: Callable[..., object] | None


def started(span: Span, *items: object) -> list[object]:
    return list(items)


def extended(span: Span | None, items: list[object], item: object) -> list[object]:
    items.append(item)
    return items


def first_reduction(
    entry: yacc.MiniProduction,
    production: Production,
    often_one: Container[str],
    p: yacc.YaccProduction,
) -> None:
    """Most productions are never used in a short run, so each is prepared when it first is."""
    reduction = _reduction(production)
    reduction.__code__ = reduction.__code__.replace()  # so that Python tunes it to this production
    for place, symbol in enumerate(production.symbols, 1):
        if symbol in often_one:
            reduction = _listing(reduction, place, symbol)
    entry.callable = reduction
    reduction(p)


def _listing(reduction: _Reduction, place: int, name: str) -> _Reduction:
    """Where a list's only item stands in its place, make the list that was skipped."""

    def listing(p: yacc.YaccProduction) -> None:
        if (found := p.slice[place]).type != name:
            p.slice[place] = token_of(name, [found.value], found.place)
        reduction(p)

    return listing


def _reduction(production: Production) -> _Reduction:
    """Each common shape has a function of its own. Only an action needs a real `Span`."""
    kept = [i for i, symbol in enumerate(production.symbols, 1) if symbol[0] != "'"]
    action: Any = production.action
    count, new = len(kept), tuple.__new__
    a, b, c, *_ = *kept, 0, 0, 0

    def alone(p: yacc.YaccProduction) -> None:
        made, only = p.slice
        made.place = place = only.place
        made.value = action(new(Span, place), only.value)

    def reduce(p: yacc.YaccProduction) -> None:
        s = p.slice
        made, first, last = s[0], s[1].place, s[-1].place
        made.place = place = first[0], first[1], last[2], last[3]
        span = new(Span, place)
        if count == 2:  # the usual counts are spelled out, to save building a list
            made.value = action(span, s[a].value, s[b].value)
        elif count == 1:
            made.value = action(span, s[a].value)
        elif count == 3:
            made.value = action(span, s[a].value, s[b].value, s[c].value)
        else:
            made.value = action(span, *[s[i].value for i in kept])

    def start_list(p: yacc.YaccProduction) -> None:
        made, only = p.slice
        made.place, made.value = only.place, [only.value]

    def forward(p: yacc.YaccProduction) -> None:
        s = p.slice
        made, first, last = s[0], s[1].place, s[-1].place
        made.place = first[0], first[1], last[2], last[3]
        made.value = s[a].value

    def extend_list(p: yacc.YaccProduction) -> None:
        made, items, *_, item = p.slice
        made.place = items.place[:2] + item.place[2:]
        made.value = action(None, items.value, item.value)

    if action is None:
        return forward
    if action is extended:
        return extend_list
    if count == len(production.symbols) == 1:
        return start_list if action is started else alone
    return reduce
