"""OCaml, with TAPL's spellings."""

from __future__ import annotations

import hm
from parser.complaints import complain
from parser.front_end import FrontEnd
from parser.lalr import Unexpected
from parser.ml.lexer import tokens
from parser.ml.library import lacks, prelude
from parser.ml.phrases import GRAMMAR
from parser.ml.recovery import salvage
from parser.source import ParseError, refusal

_STARTS = "NAME QUALIFIED MODULE CONSTRUCTOR CONSTANT BOOLEAN PREFIX ( [ [| { begin _ + - +. -."
_GROUPS = (
    ("an expression", "if", f"{_STARTS} assert lazy LETOP for fun function let match try while λ"),
    (
        "an operator",
        "COMPARISON",
        "OR AND CONCATENATION ADDITIVE MULTIPLICATIVE POWER + - +. -. * = := :: , . <- ;",
    ),
    ("an argument", "PREFIX", _STARTS),
    ("a type", "VARIABLE", _STARTS),
    ("a pattern", "CONSTANT", f"{_STARTS} lazy exception"),
    ("a definition", "external", "let type val exception module open include DIRECTIVE BROKEN"),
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
    "struct": "end",
    "sig": "end",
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
            "docs/ml.md lists the parts of OCaml that hm reads",
        )
    if "external" in error.expected:  # the phrase could end here, so its `let` needs no `in`
        return complain(error, text, first_line, _GROUPS, {})
    return complain(error, text, first_line, _GROUPS, _CLOSERS)


FRONT_END = FrontEnd(tokens, GRAMMAR, _complain, prelude, hm.ML, salvage, lacks)
