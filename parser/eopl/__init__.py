"""The syntax of *Essentials of Programming Languages*."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import hm
from hm import tree
from parser.complaints import complain
from parser.eopl.grammar import GRAMMAR
from parser.eopl.lexer import tokens
from parser.front_end import FrontEnd
from parser.lalr import Unexpected
from parser.source import ParseError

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


def _complain(error: Unexpected, text: str, first_line: int) -> ParseError:
    return complain(error, text, first_line, _GROUPS, _CLOSERS)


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


FRONT_END = FrontEnd(tokens, GRAMMAR, _complain, _prelude, hm.EOPL)
