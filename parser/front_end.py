"""What each syntax provides."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from typing import Any, NamedTuple

from hm import Environment, Limits, Notation
from parser.lalr import Grammar, Unexpected
from parser.source import ParseError
from parser.tokens import Token


class FrontEnd(NamedTuple):
    """A lexer, a grammar, its complaints, a prelude and a way to write types."""

    tokens: Callable[[str, str, int, Container[str], int], Iterator[Token]]
    grammar: Grammar
    complain: Callable[[Unexpected, str, int], ParseError]
    prelude: Callable[[], Environment]
    notation: Notation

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
