"""The boundary with `ply.lex`: a lexer from a table of rules."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from operator import attrgetter
from types import SimpleNamespace

from ply import lex

from hm import Span
from parser.tokens import Token, bad, stray

Action = Callable[[str, Span], Token | None]
"""Gives the token for a matched text, or `None` to skip it."""


class Lexer:
    """`rules` are patterns with their actions, tried in order.

    `comment` is the marks that open and close a comment that nests. It is a state of PLY's,
    pushed and popped for each level.
    """

    def __init__(self, rules: Mapping[str, Action], comment: tuple[str, str] | None = None) -> None:
        self._rules, self._comment = rules, comment

    def scan(self, text: str, first_line: int) -> Iterator[Token]:
        lexer = self._lexer.clone()
        lexer.lexstatestack, lexer.lineno, lexer.before_line = [], first_line, -1
        lexer.input(text)
        yield from map(attrgetter("value"), iter(lexer.token, None))
        if lexer.lexstatestack:
            yield bad("this comment is never closed", lexer.opening)

    @cached_property
    def _lexer(self) -> lex.Lexer:
        rules: list[tuple[str, str, Callable[[lex.LexToken], lex.LexToken | None]]] = []
        if self._comment:
            opening, closing = map(re.escape, self._comment)
            inside = rf"(?:(?!{opening}|{closing})[\s\S])++"
            # PLY keeps a rule's pattern on its function, so no two lexers can share one.
            rules += ("ANY", opening, lambda t: _push(t)), ("comment", closing, lambda t: _pop(t))
            rules.append(("comment", inside, _running(skip)))
        table = {r"\n[ \t\n]*": skip, **self._rules, r"[\s\S]": stray}
        rules += [("INITIAL", pattern, _running(action)) for pattern, action in table.items()]
        # PLY orders rules of one line by their names, and numbers of one width sort in order.
        named = {
            f"t_{state}_R{i:02}": lex.TOKEN(pattern)(rule)
            for i, (state, pattern, rule) in enumerate(rules)
        }
        module = SimpleNamespace(
            __file__=__file__,
            tokens=["TOKEN"],
            states=[("comment", "exclusive")] if self._comment else [],
            t_ignore=" \t\f",
            **named,
        )
        return lex.lex(module, optimize=True, lextab="", reflags=0, errorlog=lex.NullLogger())


def skip(text: str, span: Span) -> None:
    return None


def _span(t: lex.LexToken) -> Span:
    """Where `t` is. It moves the lexer's line past any line breaks in it."""
    lexer = t.lexer
    line, column = lexer.lineno, t.lexpos - lexer.before_line
    if "\n" in t.value:
        lexer.lineno += t.value.count("\n")
        lexer.before_line = t.lexpos + t.value.rfind("\n")
    return tuple.__new__(Span, (line, column, lexer.lineno, lexer.lexpos - lexer.before_line))


def _running(action: Action) -> Callable[[lex.LexToken], lex.LexToken | None]:
    def rule(t: lex.LexToken) -> lex.LexToken | None:
        text, lexer = t.value, t.lexer
        if "\n" in text:
            span = _span(t)
        else:  # as nearly every token is, so this saves the call
            line, column = lexer.lineno, t.lexpos - lexer.before_line
            span = tuple.__new__(Span, (line, column, line, column + len(text)))
        t.value = made = action(text, span)
        return t if made else None

    return rule


def _push(t: lex.LexToken) -> None:
    if not t.lexer.lexstatestack:
        t.lexer.opening = _span(t)
    t.lexer.push_state("comment")


def _pop(t: lex.LexToken) -> None:
    t.lexer.pop_state()
