"""ML's types and type declarations."""

from __future__ import annotations

import re

from hm import Span, tree
from hm.tree import Annotation
from parser.ml.grammar import forward, lists, rule

_Field = tuple[str, Annotation]
_Head = tuple[str, tuple[str, ...]]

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
lists("type_parameters", "VARIABLE", "','")
lists("data_types", "data_type", "'and'")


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
    return tree.Forall(_names(variables), body, span)


# Declarations


@rule("type_head: type_name")
def _head(span: Span, name: tree.Var) -> _Head:
    return name.name, ()


@rule("type_head: VARIABLE type_name")
def _head_of_one(span: Span, parameter: tree.TypeUnknown, name: tree.Var) -> _Head:
    return name.name, _names([parameter])


@rule("type_head: '(' type_parameters ')' type_name")
def _head_of_several(span: Span, parameters: list[tree.TypeUnknown], name: tree.Var) -> _Head:
    return name.name, _names(parameters)


@rule("data_type: type_head", "data_type: type_head '=' variants")
def _data_type(
    span: Span, head: _Head, variants: list[tree.Variant] | None = None
) -> tree.DataType:
    return tree.DataType(*head, tuple(variants or ()), None, span)


@rule("data_type: type_head '=' type")
def _alias(span: Span, head: _Head, alias: Annotation) -> tree.DataType:
    if isinstance(alias, tree.TypeName | tree.TypeUnknown) and re.fullmatch(
        r"[A-Z][^.]*", alias.name or ""
    ):
        # In `type t = A`, a capitalized word is a constructor, not an alias.
        return _data_type(span, head, [tree.Variant(alias.name or "", (), alias.span)])
    return tree.DataType(*head, (), alias, span)


forward("variant: variant_of")


@rule("variant: CONSTRUCTOR", "variant_of: CONSTRUCTOR 'of' factors")
def _variant(
    span: Span, name: tree.Construct, fields: list[Annotation] | None = None
) -> tree.Variant:
    return tree.Variant(name.name, tuple(fields or ()), span)


@rule("variant_of: CONSTRUCTOR 'of' applied_type")
def _variant_of_one(span: Span, name: tree.Construct, field: Annotation) -> tree.Variant:
    return _variant(span, name, [field])


@rule("variants: variant_of", "variants: '|' variant")
def _first_variant(span: Span, variant: tree.Variant) -> list[tree.Variant]:
    return [variant]


@rule("variants: CONSTRUCTOR '|' variant")
def _first_two_variants(
    span: Span, first: tree.Construct, second: tree.Variant
) -> list[tree.Variant]:
    return [tree.Variant(first.name, (), first.span), second]


@rule("variants: variants '|' variant")
def _more_variants(
    span: Span, variants: list[tree.Variant], variant: tree.Variant
) -> list[tree.Variant]:
    variants.append(variant)
    return variants


def _names(variables: list[tree.TypeUnknown]) -> tuple[str, ...]:
    return tuple([variable.name or "_" for variable in variables])
