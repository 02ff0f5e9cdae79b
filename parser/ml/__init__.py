"""OCaml, with TAPL's spellings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, cast

import hm
from parser.complaints import complain, run_together
from parser.front_end import FrontEnd, Reading, Setting
from parser.lalr import Unexpected
from parser.ml.lexer import remembers_lambda, tokens
from parser.ml.library import lacks, prelude
from parser.ml.phrases import GRAMMAR
from parser.project import Project
from parser.source import ParseError, refusal
from parser.tokens import Token

if TYPE_CHECKING:
    from parser.ml.project.build import Build

_NO_FILES = Project(None)  # for a program that has been unpickled, and has lost its loader
_DERIVED = r"^(show|pp|equal|compare|sexp_of|yojson_of)(_|$)|(_|^)(of_sexp|(to|of)_(yojson|enum))$"
_STARTS = "NAME QUALIFIED MODULE CONSTRUCTOR CONSTANT BOOLEAN PREFIX ( [ [| { begin _ + - +. -."
_GROUPS = (
    ("an expression", "if", f"{_STARTS} assert lazy LETOP for fun function let match try while λ"),
    (
        "an operator",
        "COMPARISON",
        "OR AND CONCATENATION ADDITIVE MULTIPLICATIVE POWER + - +. -. * = := :: , . <- ;",
    ),
    ("an argument", "PREFIX", f"{_STARTS} ~ ?"),
    ("a type", "VARIABLE", f"{_STARTS} ?"),
    ("a pattern", "CONSTANT", f"{_STARTS} lazy exception ~ ?"),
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


class _Ml(FrontEnd):
    grammar, notation = GRAMMAR, hm.ML

    def tokens(self, goal: str, text: str, setting: Setting) -> Iterator[Token]:
        if goal == "PROGRAM" and setting.file.endswith(".mli"):
            goal = "PRELUDE"  # which is a signature's items
        return tokens(goal, text, setting.first_line, setting.after or (), setting.limits.tokens)

    def complain(self, error: Unexpected, text: str, first_line: int) -> ParseError:
        from parser.ml.standard_ml import standard_ml
        from parser.ml.unsupported import feature

        if error.token and (advice := standard_ml(text, error.token.span.line - first_line)):
            return ParseError(hm.replace(advice, span=error.token.span))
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

    def prelude(self) -> hm.Environment:
        return prelude()

    def build(self, project: Project) -> Build:
        from parser.ml.project.build import Build  # a short text that names no module needs none

        return Build(project)

    def imports(self, text: str, setting: Setting) -> frozenset[str]:
        return frozenset(_build(setting).imports(text, setting.file))

    def linked(self, program: hm.Program, setting: Setting) -> hm.Program:
        if not (setting.file.endswith(".ml") or re.search("[A-Z#]", program.text or "")):
            return program
        return _build(setting).linked(program, setting.file).program

    def linked_interface(self, interface: hm.Program, setting: Setting) -> hm.Program:
        file = setting.file + "i" * setting.file.endswith(".ml")  # where its own would lie
        return _build(setting).linked(interface, file).program

    def prerequisites(self, program: hm.Program, setting: Setting) -> hm.Program:
        from parser.ml.project.running import prerequisites

        build = _build(setting)
        return prerequisites(build, build.linked(program, setting.file))

    def interface(self, text: str, setting: Setting) -> Reading:
        return cast("Reading", self.read("PRELUDE", text, setting))

    def salvage(self, text: str, setting: Setting) -> Reading:
        from parser.ml.recovery import salvage

        return salvage(self, text, setting)

    def is_separable(self, text: str) -> bool:
        """A file that is used brings its phrases in."""
        return not (remembers_lambda(text) or re.search("# *(mod_)?use", text))

    def may_continue(self, text: str) -> bool:
        """An `else` or another case may follow, and so may anything once a second line has."""
        code = re.sub(r'"(\\.|[^"\\])*"', "", text)
        thens, elses = (len(re.findall(rf"\b{word}\b", code)) for word in ("then", "else"))
        takes_cases = re.search(r"\b(match|function|try)\b|^\s*type\b.*=\s*\|", code)
        is_open = "\n" in code or thens > elses or bool(takes_cases)
        return is_open and not text.rstrip().endswith(";;")

    def spelling(self, name: str) -> str | None:
        """`a.(i)` uses `Array.get`, `s.[i]` uses `String.get`, and `-x` uses `~-`."""
        return None if name in ("Array", "String") else name.lstrip("~")

    def unbound(self, name: str, nearby: Iterable[str], text: str) -> hm.Diagnostic | None:
        from parser.ml.standard_ml import standard_ml

        if lacking := lacks(name, text):
            return hm.Diagnostic("unsupported", lacking)
        if "[@@deriving" in text and re.search(_DERIVED, name):
            return hm.Diagnostic(
                "unsupported", f"`{name}` would come from `[@@deriving]`, which hm ignores"
            )
        is_keyword = name in ("fn", "andalso", "orelse", "div", "nil", "datatype", "case")
        return (is_keyword and standard_ml(text, word=name)) or run_together(name, nearby, text)


def _build(setting: Setting) -> Build:
    project = setting.load if isinstance(setting.load, Project) else _NO_FILES
    return cast("Build", project.build("ml"))


FRONT_END = _Ml()
