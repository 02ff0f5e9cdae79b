"""ML's declarations of types and exceptions."""

from __future__ import annotations

import re

from hm import Span, Variance, replace, tree
from hm.tree import Annotation
from parser.ml.grammar import forward, lists, rule
from parser.source import refusal

_Parameter = tuple[str, Variance]
_Kind = Annotation | list[tree.Variant] | tuple[tree.Field, ...]

forward("kind: type", "kind: variants", "kind: declared_record", "variant: variant_of")
forward("exception_definition: 'exception' variant")
forward("declared_record: '{' declared_fields '}'", "declared_record: '{' declared_fields ';' '}'")
lists("declared_parameters", "declared_parameter", "','")
lists("data_types", "data_type", "'and'")


def declared(name: tree.Var | tree.Construct | tree.DataType) -> str:
    """A name that is being declared. The lexer reads a path such as `M.A` as one name too."""
    if "." in name.name:
        module, _, own = name.name.rpartition(".")
        message = f"`{name.name}` is a path, and only a plain name can be declared"
        raise refusal("syntax", message, name.span, f"declare `{own}` inside the module `{module}`")
    return name.name


@rule("type_definition: 'type' data_types")
def _types(span: Span, types: list[tree.DataType]) -> tree.TypeDefinition:
    for each in types:
        declared(each)
    return tree.TypeDefinition(tuple(types), span)


@rule("type_definition: 'type' 'nonrec' data_types")
def _nonrecursive_types(span: Span, types: list[tree.DataType]) -> tree.Phrase:
    return replace(_types(span, types), recursive=False)


for _mark, _variance in (
    ("", Variance.INVARIANT),
    ("'+'", Variance.COVARIANT),
    ("'-'", Variance.CONTRAVARIANT),
):

    @rule(f"declared_parameter: {_mark} VARIABLE", f"declared_parameter: {_mark} '_'")
    def _parameter(
        span: Span, name: tree.TypeUnknown | None = None, variance: Variance = _variance
    ) -> _Parameter:
        if name and (name.name or "").startswith("'_"):
            raise refusal(
                "syntax", "a type's parameter cannot start with `'_`, as weak types do", span
            )
        return (name and name.name) or "_", variance


@rule("type_head: type_name")
def _head(span: Span, name: tree.Var) -> tree.DataType:
    return tree.DataType(name.name, span=span)


@rule("type_head: declared_parameter type_name")
def _head_of_one(span: Span, parameter: _Parameter, name: tree.Var) -> tree.DataType:
    return _head_of_several(span, [parameter], name)


@rule("type_head: '(' declared_parameters ')' type_name")
def _head_of_several(span: Span, parameters: list[_Parameter], name: tree.Var) -> tree.DataType:
    names, variance = zip(*parameters)
    marked = set(variance) != {Variance.INVARIANT}
    return tree.DataType(name.name, names, span=span, variance=variance if marked else ())


forward("data_type: type_head")


@rule("data_type: type_head '=' kind")
def _defined(span: Span, head: tree.DataType, kind: _Kind) -> tree.DataType:
    if isinstance(kind, tree.TypeName | tree.TypeUnknown) and re.fullmatch(
        r"[A-Z][^.]*", kind.name or ""
    ):
        # In `type t = A`, a capitalized word is a constructor, not an alias.
        kind = [tree.Variant(kind.name or "", (), kind.span)]
    if isinstance(kind, list):
        return replace(head, variants=tuple(kind), empty=not kind, span=span)
    if fields := _as_fields(kind):
        return replace(head, fields=fields, span=span)
    return replace(head, alias=kind, span=span)


@rule("data_type: type_head '=' 'private' kind")
def _private(span: Span, head: tree.DataType, kind: _Kind) -> tree.DataType:
    return _defined(span, replace(head, private=True), kind)


for _private_mark in ("", "'private'"):

    @rule(f"data_type: type_head '=' type '=' {_private_mark} kind")
    def _repeated(
        span: Span,
        head: tree.DataType,
        alias: Annotation,
        kind: _Kind,
        private: bool = bool(_private_mark),
    ) -> tree.DataType:
        defined = _defined(span, head, kind)
        if defined.alias:
            raise refusal("syntax", "constructors or fields must follow the second `=`", span)
        return replace(defined, alias=alias, private=private)


# Records. One with only plain fields is read as a record type, since it looks the same.


def _as_fields(kind: object) -> tuple[tree.Field, ...]:
    if isinstance(kind, tree.RecordType) and kind.rest is None:
        return tuple([_plain(*field) for field in kind.fields])
    return kind if isinstance(kind, tuple) else ()


def _plain(label: str, annotation: Annotation) -> tree.Field:
    return tree.Field(label, annotation, False, getattr(annotation, "span", None))


@rule("declared_field: NAME ':' scheme")
def _polymorphic(span: Span, label: tree.Var, scheme: tree.Forall) -> tree.Field:
    return tree.Field(label.name, scheme, False, span)


@rule("declared_field: 'mutable' NAME ':' type", "declared_field: 'mutable' NAME ':' scheme")
def _mutable(span: Span, label: tree.Var, annotation: Annotation | tree.Forall) -> tree.Field:
    return tree.Field(label.name, annotation, True, span)


@rule("declared_fields: declared_field")
def _first_field(span: Span, field: tree.Field) -> tuple[tree.Field, ...]:
    return (field,)


@rule("declared_fields: field_types ';' declared_field")
def _after_plain(
    span: Span, plain: list[tuple[str, Annotation]], field: tree.Field
) -> tuple[tree.Field, ...]:
    return (*[_plain(*each) for each in plain], field)


@rule(
    "declared_fields: declared_fields ';' declared_field",
    "declared_fields: declared_fields ';' field_type",
)
def _more_fields(
    span: Span, fields: tuple[tree.Field, ...], field: tree.Field | tuple[str, Annotation]
) -> tuple[tree.Field, ...]:
    return (*fields, _plain(*field) if isinstance(field, tuple) else field)


# Variants


@rule("list_constructor: '[' ']'")
def _nil(span: Span) -> tree.Construct:
    return tree.Construct("[]", (), span)


@rule("list_constructor: '(' '::' ')'")
def _cons(span: Span) -> tree.Construct:
    return tree.Construct("::", (), span)


@rule(
    "variant: CONSTRUCTOR", "variant_of: list_constructor", "variant_of: constructor 'of' factors"
)
def _variant(
    span: Span, name: tree.Construct, fields: list[Annotation] | None = None
) -> tree.Variant:
    return tree.Variant(declared(name), tuple(fields or ()), span)


@rule("variant_of: constructor 'of' applied_type", "variant_of: constructor 'of' declared_record")
def _variant_of_one(span: Span, name: tree.Construct, field: Annotation) -> tree.Variant:
    record = _as_fields(field)
    return tree.Variant(declared(name), () if record else (field,), span, record)


@rule("shared: 'exception' CONSTRUCTOR '=' CONSTRUCTOR")
def _same_exception(span: Span, name: tree.Construct, original: tree.Construct) -> tree.Variant:
    return tree.Variant(declared(name), span=span, same_as=original.name)


@rule("kind: '|'", "variants: variant_of", "variants: '|' variant")
def _first_variant(span: Span, *variant: tree.Variant) -> list[tree.Variant]:
    return list(variant)


@rule("variants: CONSTRUCTOR '|' variant")
def _first_two_variants(
    span: Span, first: tree.Construct, second: tree.Variant
) -> list[tree.Variant]:
    return [tree.Variant(declared(first), (), first.span), second]


@rule("variants: variants '|' variant")
def _more_variants(
    span: Span, variants: list[tree.Variant], variant: tree.Variant
) -> list[tree.Variant]:
    variants.append(variant)
    return variants
