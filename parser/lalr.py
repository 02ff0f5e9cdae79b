"""The boundary with PLY: grammars as typed functions, parsed from tables that ship with hm.

A production reads `name: symbol ...`. A keyword or punctuation is quoted. An action gets the
span of all that was matched, then the value of each symbol that is not in single quotes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import product
from pathlib import Path
from sys import intern
from types import SimpleNamespace
from typing import Any, TypeVar

from ply import yacc

from parser.reductions import EXTENDED, STARTED, Action, Production, Skipped
from parser.states import States
from parser.tokens import Token, token_of

_Action = TypeVar("_Action", bound=Action)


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
        self._skipped = Skipped()
        self._inline = {name: choices.split() for name, choices in (inline or {}).items()}

    def rule(self, *texts: str, late: bool = False) -> Callable[[_Action], _Action]:
        """Decorate the action of some productions.

        If it is `late`, the parser skips the reductions of a single symbol, and does the action
        when the result is taken. Such an action must not refuse, or errors would be out of order.
        """

        def register(action: _Action) -> _Action:
            self._add(texts, action, late)
            return action

        return register

    def forward(self, *texts: str) -> None:
        """Add productions whose value is that of their first unquoted symbol."""
        self._add(texts, None, True)

    def lists(
        self, name: str, item: str, separator: str = "", least: int = 1, often_one: bool = False
    ) -> None:
        """Add `name` for a Python list of `least` or more of `item`.

        If it is `often_one`, the parser skips the reduction that makes a list of the first item.
        """
        self._add([f"{name}: " + f" {separator} ".join([item] * least)], STARTED, often_one)
        self._add([f"{name}: {name} {separator} {item}"], EXTENDED)

    def _add(self, texts: Sequence[str], action: Action | str | None, late: bool = False) -> None:
        for text in texts:
            body, _, precedence = text.partition(" %prec ")
            name, *symbols = body.split()
            name = intern(name[:-1])
            for chosen in product(*[self._inline.get(symbol) or (symbol,) for symbol in symbols]):
                self.productions.append(Production(name, chosen, precedence, action, self._skipped))
                if late and len(chosen) == 1:
                    self._skipped.add(-len(self.productions), self.productions[-1])

    def parse(self, tokens: Iterator[Token]) -> Any:
        """The value of the start symbol, or `Unexpected`. `tokens` ends with one of type `$end`."""
        parser = yacc.LRParser(self._table, None)  # it holds the state of one parse
        states = self._states
        parser.action, parser.goto = states.action, states.goto
        parser.defaulted_states = ()  # there are none, and PLY asks at every step

        def on_error(token: Token | None) -> None:
            below = parser.statestack
            expected = {t for t in states.reach(below[-1]) if self._shifts(states, below, t)}
            stack = [token_of(s.type, s.value, s.place) for s in parser.symstack[1:]]
            raise Unexpected(token, stack, expected)

        parser.errorfunc = on_error
        try:
            return parser.parse(lexer=SimpleNamespace(token=partial(next, tokens)))
        finally:
            vars(parser).clear()

    def _shifts(self, states: States, stack: list[int], token: str) -> bool:
        """Whether the parser would take `token`. LALR tables promise more than they keep."""
        depth, top = len(stack) - 1, [stack[-1]]
        while (move := states.action[top[-1]].get(token)) is not None and move < 0:
            production = self.productions[-move - 1]
            depth -= max(0, production.len - len(top))
            del top[-production.len :]
            top.append(states.goto[top[-1] if top else stack[depth - 1]][production.name])
        return move is not None

    @cached_property
    def _states(self) -> States:
        return States(self.tables.read_bytes(), self._skipped.names)

    @cached_property
    def _table(self) -> yacc.LRTable:
        table = yacc.LRTable()
        table.lr_action, table.lr_goto = {}, {}  # or PLY would read every row at once
        table.lr_productions = [None, *self.productions]  # it accepts by the first, with no call
        return table
