"""The syntax of *Essentials of Programming Languages*."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import hm
from hm import tree
from parser.complaints import complain
from parser.eopl.grammar import GRAMMAR
from parser.eopl.lexer import tokens
from parser.front_end import FrontEnd, Setting
from parser.lalr import Unexpected
from parser.source import ParseError
from parser.tokens import Token

_GROUPS = (
    (
        "an expression",
        "NUMBER",
        "NAME OPERATOR SETTER EMPTYLIST ( + - * / "
        "if let letrec proc begin set unpair list emptylist emptylist_",
    ),
    ("a type", "VARIABLE", "NAME ( ? listof pairof refto mutpair"),
    ("a name", "NAME", ""),
)
_CLOSERS = {
    "(": ")",
    "[": "]",
    "begin": "end",
    "let": "in",
    "letrec": "in",
    "if": "then",
    "then": "else",
}


@cache
def _prelude() -> hm.Environment:
    mutable_pair = hm.TypeConstructor("mutpair", (hm.Variance.INVARIANT,) * 2)
    void = tree.TypeDefinition((tree.DataType("void", alias=hm.UNIT),))
    environment = hm.infer(void).environment.declare_type(mutable_pair)
    for line in Path(__file__).with_name("prelude.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("%"):
            names, written = line.split(" : ")
            scheme = hm.generalize(hm.read_type(FRONT_END.read("TYPE", written), environment))
            for name in names.removeprefix("constructor ").split():
                environment = environment.declare(
                    name, scheme, constructor=names.startswith("constructor ")
                )
    return environment


class _Eopl(FrontEnd):
    grammar, notation = GRAMMAR, hm.EOPL

    def tokens(self, goal: str, text: str, setting: Setting) -> Iterator[Token]:
        return tokens(goal, text, setting.first_line, setting.after or (), setting.limits.tokens)

    def complain(self, error: Unexpected, text: str, first_line: int) -> ParseError:
        failure = complain(error, text, first_line, _GROUPS, _CLOSERS)
        if error.token and error.token.type == "->":
            note = "a procedure's type has parentheses of its own: `(int -> bool)`"
            return ParseError(hm.replace(failure.diagnostics[0], notes=(note,)))
        return failure

    def prelude(self) -> hm.Environment:
        return _prelude()


FRONT_END = _Eopl()
