"""Standard ML's grammar. It gives plain `Form`s, since what a row of names means depends on which
of them are infix and which are constructors. Only types can be given their nodes at once.

A symbol with a `?` after it may be left out, and is then `None` among the form's parts.
"""

from __future__ import annotations

from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import hm
from hm import Span, tree
from hm.tree import Annotation
from parser.lalr import Grammar
from parser.sml.lexer import Name
from parser.sml.types import apart, by_position
from parser.source import refusal

# Loosest first. Every conflict is one of "how far does this reach?".
_PRECEDENCE = (
    "nonassoc <rules>",  # an inner `case` takes all the rules that follow
    "nonassoc |",
    "nonassoc <rightwards>",  # `fn`, `if`, `raise` and `while` take all that they can
    "left handle",
    "left orelse",
    "left andalso",
    "right as",
    "left : :>",
    "nonassoc where AND_TYPE",
)
_INLINE = {"identifier": 'NAME SYMBOL "*"', "path": "NAME LONG"}
GRAMMAR = Grammar(Path(__file__).with_name("tables.txt"), _PRECEDENCE, _INLINE)
rule, forward, lists = GRAMMAR.rule, GRAMMAR.forward, GRAMMAR.lists


class Form(NamedTuple):
    kind: str
    span: Span
    parts: tuple[Any, ...]


def form(kind: str, *texts: str) -> None:
    """Add productions whose value is a `Form` of their unquoted symbols."""
    for text in texts:
        name, *symbols = text.split()
        for chosen in product(*[(s[:-1], "") if s[-1] == "?" else (s,) for s in symbols]):
            valued = [bool(c) for c, s in zip(chosen, symbols) if s[0] not in "'%<"]

            def action(span: Span, *values: object, valued: list[bool] = valued) -> Form:
                given = iter(values)
                return Form(kind, span, tuple([next(given) if v else None for v in valued]))

            rule(" ".join([name, *filter(None, chosen)]))(action)


def separated(name: str, item: str, separator: str, least: int = 1) -> None:
    lists(name, item, f"'{separator}'", least)


# Programs

forward("start: program", "start: 'TYPE' type", "start: 'EQUATIONS' equations", "program: ready")
forward("program: unit", "start: 'SPECIFICATIONS' specifications")
form("equation", "equation: type '=' type")
separated("equations", "equation", ",")
form(";", "semicolon: ';'")
form("it", "top_expression: expression")


@rule("ready: 'PROGRAM'", "ready: 'PHRASES'")
def _nothing_yet(span: Span) -> list[Form]:
    return []


@rule(
    "ready: ready semicolon",
    "ready: unit semicolon",
    "unit: ready top_expression",
    "unit: ready declaration",
    "unit: unit declaration",
)
def _one_more(span: Span, forms: list[Form], last: Form) -> list[Form]:
    forms.append(last)
    return forms


# Types

forward("type: product_type", "product_type: applied_type", "applied_type: VARIABLE")
forward("applied_type: '(' type ')'", "annotation: ':' type", "argument_type: 'of' type")
separated("factors", "applied_type", "*", least=2)
separated("type_arguments", "type", ",", least=2)
separated("field_types", "field_type", ",")


@rule("type: product_type '->' type")
def _function(span: Span, parameter: Annotation, result: Annotation) -> Annotation:
    return tree.TypeName("->", (parameter, result), span)


@rule("product_type: factors")
def _product(span: Span, factors: list[Annotation]) -> Annotation:
    return tree.TypeName("*", tuple(factors), span)


@rule(
    "applied_type: path",
    "applied_type: applied_type path",
    "applied_type: '(' type_arguments ')' path",
)
def _applied(span: Span, *parts: Any) -> Annotation:
    *written, name = parts
    arguments = written[0] if written and isinstance(written[0], list) else written
    return tree.TypeName(apart(name.text), tuple(arguments), span)


@rule("applied_type: '{' '}'", "applied_type: '{' field_types '}'")
def _record(span: Span, fields: list[tuple[str, Annotation]] | None = None) -> Annotation:
    if (items := by_position(fields or ())) is not None:
        return tree.TypeName("*", tuple(items), span) if items else hm.UNIT
    return tree.RecordType(tuple(fields or ()), None, span)


@rule("field_type: label ':' type")
def _field_type(span: Span, label: Name, annotation: Annotation) -> tuple[str, Annotation]:
    return label.text, annotation


@rule("label: identifier")
def _label(span: Span, name: Name) -> Name:
    return Name(apart(name.text), span)


@rule("label: INTEGER")
def _position(span: Span, number: tree.Literal) -> Name:
    is_small = isinstance(number.value, int) and 0 < number.value < 10**9
    if not (is_small and len(str(number.value)) == span.end_column - span.column):
        raise refusal("syntax", "a label is a name, or a number such as 1, 2 or 3", span)
    return Name(str(number.value), span)


# Expressions and patterns


@rule("nonfix: 'op' identifier", "nonfix: 'op' LONG", "nonfix: 'op' \"=\"")
def _nonfix(span: Span, name: Name) -> Name:
    return Name(name.text, span, is_nonfix=True)


for _atom, _whole in (("atom", "expression"), ("pattern_atom", "pattern")):
    forward(*[f"{_atom}: {each}" for each in "identifier LONG nonfix CONSTANT INTEGER".split()])
    lists(f"{_atom}s", _atom)
    separated(f"{_whole}s", _whole, ",")
    separated(f"{_whole}_fields", f"{_whole}_field", ",")
    form("row", f"{_whole}: {_atom}s")
    form("typed", f"{_whole}: {_whole} ':' type")
    form("tuple", f"{_atom}: '(' {_whole}s? ')'")
    form("list", f"{_atom}: '[' {_whole}s? ']'")
    form("record", f"{_atom}: '{{' {_whole}_fields? '}}'")
    form("field", f"{_whole}_field: label '=' {_whole}")

forward('atom: "="', "atom: '(' steps ')'", "body: expression", "body: steps")
separated("step_list", "expression", ";", least=2)
form("steps", "steps: step_list")
form("select", "atom: '#' label")
form("let", "atom: 'let' declarations? 'in' body 'end'")
form("andalso", "expression: expression 'andalso' expression")
form("orelse", "expression: expression 'orelse' expression")
form("handle", "expression: expression 'handle' rules %prec <rules>")
form("raise", "expression: 'raise' expression %prec <rightwards>")
form("if", "expression: 'if' expression 'then' expression 'else' expression %prec <rightwards>")
form("while", "expression: 'while' expression 'do' expression %prec <rightwards>")
form("case", "expression: 'case' expression 'of' rules %prec <rules>")
form("fn", "expression: 'fn' rules %prec <rules>")
form("rule", "rule: pattern '=>' expression %prec <rightwards>")
separated("rules", "rule", "|")

form("_", "pattern_atom: '_'")
form("as", "pattern: pattern 'as' pattern")
form("...", "pattern_field: '...'")
form("pun", "pattern_field: label annotation? layer?")
forward("layer: 'as' pattern")

# Declarations

forward("binder: identifier", "binder: nonfix", "parameters: '(' variables ')'")
forward("step: declaration", "step: semicolon", "abbreviations: 'withtype' type_bindings")
lists("declarations", "step")
lists("paths", "path")
lists("operators", "operator")
forward("operator: identifier", 'operator: "="')
separated("variables", "VARIABLE", ",")
separated("clauses", "clause", "|")
separated("variants", "variant", "|")
for _kind in "value function type datatype exception structure signature functor".split():
    separated(f"{_kind}_bindings", f"{_kind}_binding", "and")


@rule("parameters: VARIABLE")
def _one_parameter(span: Span, variable: tree.TypeUnknown) -> list[tree.TypeUnknown]:
    return [variable]


form("val", "declaration: 'val' parameters? value_bindings")
form("binding", "value_binding: rec? pattern '=' expression")
form("rec", "rec: 'rec'")
form("fun", "declaration: 'fun' parameters? function_bindings")
form("function", "function_binding: clauses")
form("clause", "clause: pattern_atoms annotation? '=' expression")
form("type", "declaration: 'type' type_bindings")
form("alias", "type_binding: parameters? NAME '=' type")
form("datatype", "data: 'datatype' datatype_bindings abbreviations?")
form("replication", "data: 'datatype' NAME '=' 'datatype' path")
forward("declaration: data")
form("data", "datatype_binding: parameters? NAME '=' variants")
form("variant", "variant: binder argument_type?")
form(
    "abstype", "declaration: 'abstype' datatype_bindings abbreviations? 'with' declarations? 'end'"
)
form("exception", "declaration: 'exception' exception_bindings")
forward("exception_binding: variant")
form("same", "exception_binding: binder '=' binder", "exception_binding: binder '=' LONG")
form("local", "declaration: 'local' declarations? 'in' declarations? 'end'")
form("broken", "declaration: BROKEN")  # what recovery puts in place of one that has an error
form("open", "declaration: 'open' paths")
for _kind in ("infix", "infixr"):
    form(_kind, f"declaration: '{_kind}' INTEGER? operators")
form("nonfix", "declaration: 'nonfix' operators")

# Modules

form("structure", "declaration: 'structure' structure_bindings")
form("binding", "structure_binding: NAME ascription? '=' module")
form(":", "ascription: ':' signature")
form(":>", "ascription: ':>' signature")
forward("module: path")
form("struct", "module: 'struct' declarations? 'end'")
form("ascribed", "module: module ascription")
form("apply", "module: NAME '(' module ')'")
form("apply to declarations", "module: NAME '(' declarations? ')'")
form("let", "module: 'let' declarations? 'in' module 'end'")
form("functor", "declaration: 'functor' functor_bindings")
form("binding", "functor_binding: NAME '(' NAME ':' signature ')' ascription? '=' module")
form("open binding", "functor_binding: NAME '(' specifications? ')' ascription? '=' module")

form("signature", "declaration: 'signature' signature_bindings")
form("binding", "signature_binding: NAME '=' signature")
forward("signature: NAME")
form("sig", "signature: 'sig' specifications? 'end'")
for _word in ("'where' 'type'", "'AND_TYPE'"):
    form("where", f"signature: signature {_word} parameters? path '=' type")

lists("specifications", "specification")
forward("specification: data", "specification: semicolon", "definition: '=' type")
for _kind in ("value", "type", "structure"):
    separated(f"{_kind}_descriptions", f"{_kind}_description", "and")
separated("equal_paths", "path", "=", least=2)
lists("signature_names", "NAME", least=2)
form("val", "specification: 'val' value_descriptions")
form("description", "value_description: binder ':' type", "value_description: \"=\" ':' type")
form("type", "specification: 'type' type_descriptions")
form("eqtype", "specification: 'eqtype' type_descriptions")
form("alias", "type_description: parameters? NAME definition?")
form("exception", "specification: 'exception' exception_bindings")
form("structure", "specification: 'structure' structure_descriptions")
form("description", "structure_description: NAME ':' signature")
form("include", "specification: 'include' signature", "specification: 'include' signature_names")
form("sharing type", "specification: 'sharing' 'type' equal_paths")
form("sharing", "specification: 'sharing' equal_paths")
