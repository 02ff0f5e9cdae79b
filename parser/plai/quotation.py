"""`quote` and `quasiquote`."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, TypeAlias, cast

import hm
from hm import Span, tree
from hm.tree import Expression
from parser.plai.reader import Atom, Datum, Group, Word
from parser.plai.scopes import wrong
from parser.plai.spellings import ATOMS, S_EXP, SYMBOL

_Task: TypeAlias = Generator[Any, Any, Expression]


class Symbol(str):
    __slots__ = ()


def literal(datum: Atom | Word) -> tree.Literal:
    if isinstance(datum, Word):
        return tree.Literal(Symbol(datum.name), SYMBOL, datum.span)
    return tree.Literal(datum.value, ATOMS[datum.kind], datum.span)


def quoted(datum: Datum, spend: Callable[[int, Span], None]) -> _Task:
    """plait's `quote`: a constant, or a list of things of one type."""
    spend(1, datum.span)
    if not isinstance(datum, Group):
        return literal(datum)
    items = []
    for item in datum.items:
        items.append((yield quoted(item, spend)))
    return tree.Collection(tuple(items), False, datum.span)


def s_expression(
    datum: Datum, depth: int, escape: Callable[[Datum], _Task], spend: Callable[[int, Span], None]
) -> _Task:
    """`datum` inside `depth` backquotes. With none, a comma escapes nothing."""
    spend(1, datum.span)
    match datum:
        case Word(".") | Atom(_, "char"):
            wrong(
                "an s-expression holds only symbols, numbers, booleans, strings and lists",
                datum.span,
            )
        case Word() | Atom():
            kind = datum.kind if isinstance(datum, Atom) else "symbol"
            return _made(kind, hm.replace(literal(datum), span=None), datum.span)
        case Group([Word("unquote"), inner]) if depth == 1:
            return tree.Annotated((yield escape(inner)), tree.TypeName(S_EXP), datum.span)
        case Group([Word("unquote-splicing"), _]) if depth == 1:
            wrong("`,@` can only be an item of a list", datum.span)
        case Group([Word(name), _]) if depth:
            depth += (name == "quasiquote") - name.startswith("unquote")
    runs: list[list[Expression] | Expression] = [[]]
    for item in datum.items:
        match item:
            case Group([Word("unquote-splicing"), inner]) if depth == 1:
                runs += (yield escape(inner)), []
            case _:
                cast("list[Expression]", runs[-1]).append(
                    (yield s_expression(item, depth, escape, spend))
                )
    *earlier, whole = [
        tree.Collection(tuple(run)) if isinstance(run, list) else run for run in runs
    ]
    for run in reversed(earlier):
        whole = tree.Apply(tree.Var(",@ form"), (run, whole))
    return _made("list", whole, datum.span)


def _made(kind: str, inner: Expression, span: Span) -> Expression:
    return tree.Construct(f"s-exp-{kind} built-in", (inner,), span)
