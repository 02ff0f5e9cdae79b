"""What each syntax provides."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from typing import Any, NamedTuple, TypeAlias

from hm import Diagnostic, Environment, Limits, Notation, tree
from parser.lalr import Grammar, Unexpected
from parser.source import ParseError
from parser.tokens import Token

Reading: TypeAlias = list[tree.Phrase | Diagnostic]
"""A program's phrases, and among them what the parser has to say."""


class FrontEnd(NamedTuple):
    """A lexer, a grammar, its complaints, a prelude and a way to write types."""

    tokens: Callable[[str, str, int, Container[str], int], Iterator[Token]]
    grammar: Grammar
    complain: Callable[[Unexpected, str, int], ParseError]
    prelude: Callable[[], Environment]
    notation: Notation
    salvage: Callable[[FrontEnd, str, int, Limits], Reading] | None = None
    """Reads a program that has an error, with a `Broken` in place of each bad definition."""
    lacks: Callable[[str, str], str | None] = lambda name, text: None

    def read(
        self,
        goal: str,
        text: str,
        first_line: int = 1,
        defined: Container[str] = (),
        limits: Limits | None = None,
    ) -> Any:
        """Parse `text` as what the token `goal` starts. `defined` are names bound before it."""
        try:
            return self.grammar.parse(
                self.tokens(goal, text, first_line, defined, (limits or Limits()).tokens)
            )
        except Unexpected as unexpected:
            error = self.complain(unexpected, text, first_line)
        except ParseError as refused:
            error = refused
        error.syntax = self.notation.syntax
        raise error
