"""ML's types."""

from __future__ import annotations

import re
from typing import Any

from hm import Span, tree
from hm.tree import Annotation
from parser.ml.grammar import forward, lists, rule

_Field = tuple[str, Annotation]

forward(
    "type: product_type",
    "product_type: applied_type",
    "applied_type: VARIABLE",
    "applied_type: '(' type ')'",
)
forward("type_name: NAME", "type_name: QUALIFIED")
lists("factors", "applied_type", "'*'", least=2)
lists("type_arguments", "type", "','", least=2)
lists("field_types", "field_type", "';'")
lists("quantified", "VARIABLE")


@rule("type: product_type '->' type")
def _function(span: Span, parameter: Annotation, result: Annotation) -> Annotation:
    return tree.TypeName("->", (parameter, result), span)


@rule("product_type: factors")
def _product(span: Span, factors: list[Annotation]) -> Annotation:
    return tree.TypeName("*", tuple(factors), span)


@rule("applied_type: '_'")
def _unknown(span: Span) -> Annotation:
    return tree.TypeUnknown(None, span)


@rule("applied_type: type_name")
def _named(span: Span, name: tree.Var) -> Annotation:
    return tree.TypeName(name.name, (), span)


for _arguments in ("", "applied_type", "'(' type_arguments ')'"):

    @rule(f"applied_type: {_arguments} applied_path '.' type_name")
    def _in_application(span: Span, *parts: Any) -> Annotation:
        """`'a Map.Make(String).t`"""
        *written, module, name = parts
        arguments = written[0] if written and isinstance(written[0], list) else written
        return tree.TypeName(name.name, tuple(arguments), span, module)


forward("module_path: applied_path")


@rule("module_path: CONSTRUCTOR")
def _module_name(span: Span, name: tree.Construct) -> tree.Module:
    return tree.ModuleName(name.name, span)


@rule("applied_path: module_path '(' module_path ')'")
def _application(span: Span, functor: tree.Module, argument: tree.Module) -> tree.Module:
    return tree.ModuleApply(functor, argument, span)


@rule("applied_type: CONSTRUCTOR")
def _capitalized(span: Span, name: tree.Construct) -> Annotation:
    """TAPL writes `X` and `Y1` for variables, and `Nat` for a type."""
    if re.fullmatch(r"[A-Z][0-9']*", name.name):
        return tree.TypeUnknown(name.name, span)
    return tree.TypeName(name.name, (), span)


@rule("applied_type: applied_type type_name")
def _applied(span: Span, argument: Annotation, name: tree.Var) -> Annotation:
    return tree.TypeName(name.name, (argument,), span)


@rule("applied_type: '(' type_arguments ')' type_name")
def _applied_to_several(span: Span, arguments: list[Annotation], name: tree.Var) -> Annotation:
    return tree.TypeName(name.name, tuple(arguments), span)


@rule(
    "applied_type: '{' field_types '}'",
    "applied_type: '{' field_types ';' '}'",
    "applied_type: '{' field_types ';' '..' VARIABLE '}'",
)
def _record(span: Span, fields: list[_Field], rest: tree.TypeUnknown | None = None) -> Annotation:
    return tree.RecordType(tuple(fields), rest, span)


@rule("applied_type: '{' field_types ';' '..' CONSTRUCTOR '}'")
def _record_with_capital_rest(span: Span, fields: list[_Field], rest: tree.Construct) -> Annotation:
    return _record(span, fields, tree.TypeUnknown(rest.name, rest.span))


@rule("applied_type: '{' field_types ';' '..' '}'")
def _open_record(span: Span, fields: list[_Field]) -> Annotation:
    return _record(span, fields, tree.TypeUnknown(None, span))


@rule("field_type: NAME ':' type")
def _field(span: Span, label: tree.Var, annotation: Annotation) -> _Field:
    return label.name, annotation


@rule("scheme: quantified '.' type")
def _scheme(span: Span, variables: list[tree.TypeUnknown], body: Annotation) -> tree.Forall:
    return tree.Forall(tuple([variable.name or "_" for variable in variables]), body, span)
