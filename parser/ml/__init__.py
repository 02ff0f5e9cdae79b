"""The core of OCaml, with TAPL's spellings."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import hm
from hm import tree
from parser.complaints import complain
from parser.front_end import FrontEnd
from parser.lalr import Unexpected
from parser.ml.formats import FORMAT, format_type
from parser.ml.grammar import GRAMMAR
from parser.ml.lexer import tokens
from parser.ml.phrases import Primitives
from parser.source import ParseError, refusal

_STARTS = "NAME QUALIFIED CONSTRUCTOR CONSTANT BOOLEAN PREFIX ( [ [| { begin _ + - +. -."
_GROUPS = (
    ("an expression", "if", f"{_STARTS} assert for fun function let match try while λ"),
    (
        "an operator",
        "COMPARISON",
        "OR AND CONCATENATION ADDITIVE MULTIPLICATIVE POWER + - +. -. * = := :: , . <- ;",
    ),
    ("an argument", "PREFIX", _STARTS),
    ("a type", "VARIABLE", _STARTS),
    ("a pattern", "CONSTANT", _STARTS),
    ("a definition", "exception", "let type val"),
    ("a name", "NAME", "QUALIFIED"),
    ("a constructor", "CONSTRUCTOR", ""),
    ("`.`", "λ.", ""),
)
_CLOSERS = {
    "(": ")",
    "[": "]",
    "[|": "|]",
    "{": "}",
    "begin": "end",
    "do": "done",
    "let": "in",
    "if": "then",
    "match": "with",
    "try": "with",
}


def _complain(error: Unexpected, text: str, first_line: int) -> ParseError:
    from parser.ml.unsupported import feature

    if error.token is not None and (name := feature(error, text, first_line)):
        return refusal(
            "unsupported",
            f"{name} are not supported",
            error.token.span,
            "hm reads the core of OCaml only",
        )
    if "exception" in error.expected:  # the phrase could end here, so its `let` needs no `in`
        return complain(error, text, first_line, _GROUPS, {})
    return complain(error, text, first_line, _GROUPS, _CLOSERS)


@cache
def _prelude() -> hm.Environment:
    aliases = (("Nat", hm.INT), ("Bool", hm.BOOL), ("Unit", hm.UNIT))  # TAPL's names
    environment = hm.infer(
        tree.TypeDefinition(tuple(tree.DataType(n, alias=t) for n, t in aliases))
    ).environment
    environment = environment.declare_type(FORMAT).declare_reading(hm.STRING, FORMAT, format_type)
    text = Path(__file__).with_name("prelude.mli").read_text(encoding="utf-8")
    for entry in FRONT_END.read("PRELUDE", text):
        if not isinstance(entry, Primitives):
            environment = hm.infer(entry, environment=environment).environment
            continue
        scheme = hm.generalize(hm.read_type(entry.annotation, environment))
        for name in entry.names + [f"Stdlib.{n}" for n in entry.names if n.isidentifier()]:
            environment = environment.declare(name, scheme, raises=entry.raises)
    return environment


FRONT_END = FrontEnd(tokens, GRAMMAR, _complain, _prelude, hm.ML)
