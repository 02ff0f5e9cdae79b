"""The boundary with PLY: grammars as typed functions, parsed from tables that ship with hm.

A production reads `name: symbol ...`. A keyword or punctuation is quoted. An action gets the
span of all that was matched, then the value of each symbol that is not in single quotes.
"""

from __future__ import annotations

import copy
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import product
from pathlib import Path
from sys import intern
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

from ply import yacc

from hm import Span
from parser.states import States
from parser.tokens import Token, token_of

_Action = TypeVar("_Action", bound=Callable[..., object])


class Production(NamedTuple):
    name: str
    symbols: tuple[str, ...]
    precedence: str | None
    action: Callable[..., object] | None


class Unexpected(Exception):
    """The parser met `token` (`None` at the end) after `stack`, where `expected` could come."""

    def __init__(self, token: Token | None, stack: Sequence[Token], expected: set[str]) -> None:
        self.token, self.stack, self.expected = token, stack, expected


class Grammar:
    """Productions, and the parser for them.

    `precedence` lists, loosest first, an associativity and the tokens that have it.
    A symbol in `inline` stands for each of its alternatives, which saves a reduction.
    """

    def __init__(
        self, tables: Path, precedence: Sequence[str] = (), inline: Mapping[str, str] | None = None
    ) -> None:
        self.tables = tables
        self.precedence = precedence
        self.productions: list[Production] = []
        self._inline = {name: choices.split() for name, choices in (inline or {}).items()}

    def rule(self, *texts: str) -> Callable[[_Action], _Action]:
        """Decorate the action of some productions."""

        def register(action: _Action) -> _Action:
            self._add(texts, action)
            return action

        return register

    def forward(self, *texts: str) -> None:
        """Add productions whose value is that of their one unquoted symbol."""
        self._add(texts, None)

    def lists(self, name: str, item: str, separator: str = "", least: int = 1) -> None:
        """Add `name` for a Python list of `least` or more of `item`."""
        self._add([f"{name}: " + f" {separator} ".join([item] * least)], _start_list)
        self._add([f"{name}: {name} {separator} {item}"], _extend_list)

    def _add(self, texts: Sequence[str], action: Callable[..., object] | None) -> None:
        for text in texts:
            body, _, precedence = text.partition(" %prec ")
            name, *symbols = body.split()
            for chosen in product(*[self._inline.get(symbol) or (symbol,) for symbol in symbols]):
                self.productions.append(
                    Production(intern(name[:-1]), chosen, precedence or None, action)
                )

    def parse(self, tokens: Iterator[Token]) -> Any:
        """The value of the start symbol, or `Unexpected`. `tokens` ends with one of type `$end`."""
        parser = copy.copy(self._parser)  # a PLY parser holds the state of one parse

        def on_error(token: Token | None) -> None:
            expected = {
                t
                for t in self._states.reach(parser.statestack[-1])
                if self._shifts(parser.statestack, t)
            }
            stack = [token_of(s.type, s.value, s.place) for s in parser.symstack[1:]]
            raise Unexpected(token, stack, expected)

        parser.errorfunc = on_error
        try:
            return parser.parse(lexer=SimpleNamespace(token=tokens.__next__))
        finally:
            vars(parser).clear()

    def _shifts(self, stack: list[int], token: str) -> bool:
        """Whether the parser would take `token`. LALR tables promise more than they keep."""
        depth, top = len(stack) - 1, [stack[-1]]
        while (move := self._parser.action[top[-1]].get(token)) is not None and move < 0:
            name, symbols, _, _ = self.productions[-move - 1]
            depth -= max(0, len(symbols) - len(top))
            del top[-len(symbols) :]
            top.append(self._parser.goto[top[-1] if top else stack[depth - 1]][name])
        return move is not None

    @cached_property
    def _states(self) -> States:
        passing = {
            -number: each.name
            for number, each in enumerate(self.productions, 1)
            if each.action is None and len(each.symbols) == 1
        }
        return States(json.loads(self.tables.read_bytes()), passing)

    @cached_property
    def _parser(self) -> yacc.LRParser:
        table = yacc.LRTable()
        table.lr_action, table.lr_goto = {}, {}  # or PLY would read every row at once
        table.lr_productions = [yacc.MiniProduction("", "S'", 1, None, "", 0)]
        for production in self.productions:
            made = yacc.MiniProduction("", production.name, len(production.symbols), None, "", 0)
            made.callable = partial(_first_reduction, made, production)
            table.lr_productions.append(made)
        parser = yacc.LRParser(table, None)
        parser.action, parser.goto = self._states.action, self._states.goto
        return parser


def _start_list(span: Span, *items: object) -> list[object]:
    return list(items)


def _extend_list(span: Span, items: list[object], item: object) -> list[object]:
    items.append(item)
    return items


def _first_reduction(
    entry: yacc.MiniProduction, production: Production, p: yacc.YaccProduction
) -> None:
    """Most productions are never used in a short run, so each is prepared when it first is."""
    entry.callable = _reduction(production)
    entry.callable(p)


def _reduction(production: Production) -> Callable[[yacc.YaccProduction], None]:
    kept = [i for i, symbol in enumerate(production.symbols, 1) if symbol[0] != "'"]
    action: Any = production.action
    count, new = len(kept), tuple.__new__
    a, b, c, *_ = *kept, 0, 0, 0

    def alone(p: yacc.YaccProduction) -> None:
        made, only = p.slice
        made.place = span = only.place
        if type(span) is not Span:
            span = new(Span, span)
        made.value = action(span, only.value)

    def reduce(p: yacc.YaccProduction) -> None:
        s = p.slice
        made, first, last = s[0], s[1].place, s[-1].place
        made.place = span = new(Span, (first[0], first[1], last[2], last[3]))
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
        if action:
            made.value.append(s[b].value)

    is_alone = count == len(production.symbols) == 1
    if action is None or action is _extend_list:
        return forward
    return (start_list if action is _start_list else alone) if is_alone else reduce
