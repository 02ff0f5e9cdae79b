"""The files of *Types and Programming Languages*, and lambda terms as slides print them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

import hm
from parser.complaints import complain, run_together
from parser.front_end import FrontEnd, Reading, Setting
from parser.lalr import Unexpected
from parser.registry import front_end
from parser.source import ParseError
from parser.tapl.grammar import GRAMMAR
from parser.tapl.lexer import tokens
from parser.tokens import Token

_STARTS = "NAME CONSTANT ( [ { ! _"
_GROUPS = (
    ("a term", "if", f"{_STARTS} λ let letrec"),
    ("an operator", "COMPARISON", "OR AND :: ADDITIVE * / := = . as"),
    ("an argument", "!", _STARTS),
    ("a type", "VARIABLE", f"{_STARTS} TYPE_NAME"),
    ("a name", "NAME", "_"),
)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "let": "in", "letrec": "in", "if": "then", "then": "else"}


class _Notation(hm.Notation):
    syntax, every_phrase = "tapl", True

    def word(self, notion: str) -> str:
        return "`letrec`" if notion == "recursive definition" else hm.ML.word(notion)


@cache
def _prelude() -> hm.Environment:
    """ML's, in which the book's `succ`, `pred`, `iszero`, `fix` and `ref` are already."""
    aliases = {"String": hm.STRING, "Float": hm.FLOAT, "Char": hm.CHAR, "boolean": hm.BOOL}
    aliases |= dict.fromkeys(("nat", "number", "num"), hm.INT)
    types = tuple([hm.tree.DataType(name, alias=t) for name, t in aliases.items()])
    return hm.infer(
        hm.tree.TypeDefinition(types), environment=front_end("ml").prelude()
    ).environment


class _Tapl(FrontEnd):
    grammar, notation = GRAMMAR, _Notation()

    def tokens(self, goal: str, text: str, setting: Setting) -> Iterator[Token]:
        return tokens(goal, text, setting)

    def complain(self, error: Unexpected, text: str, first_line: int) -> ParseError:
        return complain(error, text, first_line, _GROUPS, _CLOSERS)

    def prelude(self) -> hm.Environment:
        return _prelude()

    def salvage(self, text: str, setting: Setting) -> Reading:
        """Each phrase is read on its own."""
        start, *rest, end = self.tokens("PROGRAM", text, setting)
        reading: Reading = []
        for phrase in _phrases(rest):
            try:
                reading += GRAMMAR.parse(chain([start], phrase, [end]))
            except Unexpected as unexpected:
                named = (
                    isinstance(first := phrase[0].value, hm.tree.Var)
                    and phrase[1:]
                    and phrase[1].type in "=:"
                )
                span = hm.Span(*phrase[0].span[:2], *phrase[-1].span[2:])
                reading += self.complain(unexpected, text, setting.first_line).diagnostics
                reading.append(
                    hm.tree.Broken((getattr(first, "name", ""),) if named else (), (), span)
                )
                if sum(isinstance(each, hm.Diagnostic) for each in reading) == 20:
                    break
            except ParseError as error:
                reading += error.diagnostics
        return reading

    def unbound(self, name: str, nearby: Iterable[str], text: str) -> hm.Diagnostic | None:
        return run_together(name, nearby, text)


def _phrases(tokens: list[Token]) -> Iterator[list[Token]]:
    start = depth = 0
    for i, token in enumerate(tokens, 1):
        depth += (token.type == "(") - (token.type == ")")
        if (token.type == ";" and depth <= 0) or i == len(tokens):
            yield tokens[start:i]
            start, depth = i, 0


FRONT_END = _Tapl()
