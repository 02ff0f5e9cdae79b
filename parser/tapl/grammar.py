"""TAPL's phrases, terms and types, with the operators, tuples and lists that slides add."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import hm
from hm import Span, tree
from hm.tree import Annotation, Expression, Pattern, Phrase
from parser.lalr import Grammar
from parser.source import refusal

GRAMMAR = Grammar(
    Path(__file__).with_name("tables.txt"),
    (
        "nonassoc <reach>",  # a body reaches as far to the right as it can
        "right :=",
        "right OR",
        "right AND",
        "left COMPARISON",
        "right ::",
        "left ADDITIVE",
        "left * /",
    ),
    {"infix": '":=" OR AND COMPARISON ADDITIVE "*" "/"', "dot": "'.' '->'"},
)
rule, forward, lists = GRAMMAR.rule, GRAMMAR.forward, GRAMMAR.lists

_GREEK = "alpha|beta|gamma|delta|tau|sigma"
_VARIABLE = rf"([^\W\d_]|{_GREEK})([\d₀-₉ᵢⱼₐ-ₜ]*|_.+)['′]*"
_CONSTRUCTORS = {"ref": "ref", "refto": "ref", "list": "list", "listof": "list", "option": "option"}

forward("start: ready", "start: unended", "ready: unended ';'", "ready: ready ';'")
forward("start: 'TYPE' type", "start: 'EQUATIONS' equations", "phrase: plain_term")
lists("equations", "equation", "','")


@rule("ready: 'PROGRAM'", "ready: 'PHRASES'")
def _nothing_yet(span: Span) -> list[Phrase]:
    return []


@rule("unended: ready phrase")
def _one_more(span: Span, phrases: list[Phrase], phrase: Phrase) -> list[Phrase]:
    phrases.append(phrase)
    return phrases


@rule("phrase: NAME '=' term")
def _definition(span: Span, name: tree.Var, value: Expression) -> Phrase:
    return _let_alone(span, _binding(span, name, value))


@rule("phrase: 'let' binding")
def _let_alone(span: Span, binding: tree.Binding) -> Phrase:
    return tree.Definition((binding,), False, span)


@rule("phrase: recursive binding")
def _letrec_alone(span: Span, keyword: object, binding: tree.Binding) -> Phrase:
    return tree.Definition((binding,), True, span)


@rule("phrase: NAME ':' type", "phrase: NAME ':' scheme")
def _assumption(span: Span, name: tree.Var, written: Annotation | tree.Forall) -> Phrase:
    scheme = written if isinstance(written, tree.Forall) else tree.Forall((), written, span)
    return tree.Assumption(name.name, scheme, span)


@rule("phrase: TYPE_NAME", "phrase: TYPE_NAME '=' type")
def _type_name(span: Span, name: tree.Var, alias: Annotation | None = None) -> Phrase:
    return tree.TypeDefinition((tree.DataType(name.name, alias=alias, span=span),), span)


@rule("equation: type '=' type")
def _equation(span: Span, left: Annotation, right: Annotation) -> tuple[Annotation, Annotation]:
    return left, right


# Terms

forward(
    "term: plain_term %prec <reach>", "plain_term: application", "application: path", "path: atom"
)
forward("atom: NAME", "atom: CONSTANT", 'recursive: "letrec"', "recursive: \"let\" 'rec'")
lists("binders", "binder")
lists("terms", "tested", "','")
lists("steps", "tested", "';'", least=2)
lists("fields", "field", "','")
forward("tested: term")


@rule('tested: term "=" term', "plain_term: plain_term infix plain_term")
def _infix(span: Span, left: Expression, operator: tree.Var, right: Expression) -> Expression:
    return tree.Apply(operator, (left, right), True, span)


@rule("plain_term: plain_term '::' plain_term")
def _cons(span: Span, head: Expression, tail: Expression) -> Expression:
    return tree.Construct("::", (head, tail), span)


@rule("binder: NAME", "binder: '_'")
def _binder(span: Span, name: tree.Var | None = None) -> Pattern:
    return tree.VarPattern(name.name, name.span) if name else tree.AnyPattern(span)


@rule("binder: '(' binder ':' type ')'")
def _annotated_binder(span: Span | None, binder: Pattern, annotation: Annotation) -> Pattern:
    return tree.AnnotatedPattern(binder, annotation, span)


@rule("plain_term: 'λ' binders dot term %prec <reach>")
def _lambda(span: Span, binders: list[Pattern], body: Expression) -> Expression:
    for binder in binders[:0:-1]:
        body = tree.Lambda((binder,), body, Span(*(binder.span or span)[:2], *span[2:]))
    return tree.Lambda((binders[0],), body, span)


@rule("plain_term: 'λ' binders ':' type '.' term %prec <reach>")
def _typed_lambda(
    span: Span, binders: list[Pattern], annotation: Annotation, body: Expression
) -> Expression:
    return _lambda(span, [_annotated_binder(b.span, b, annotation) for b in binders], body)


@rule("plain_term: 'if' tested 'then' term 'else' term %prec <reach>")
def _if(span: Span, test: Expression, then: Expression, otherwise: Expression) -> Expression:
    return tree.If(test, then, otherwise, span)


@rule("binding: NAME '=' term")
def _binding(span: Span, name: tree.Var, value: Expression) -> tree.Binding:
    return tree.Binding(tree.VarPattern(name.name, name.span), value, None, False, span)


@rule("binding: '_' '=' term")
def _unnamed(span: Span, value: Expression) -> tree.Binding:
    return tree.Binding(
        tree.AnyPattern(Span(*span[:2], span.line, span.column + 1)), value, span=span
    )


@rule("binding: NAME binders '=' term")
def _function(span: Span, name: tree.Var, binders: list[Pattern], body: Expression) -> tree.Binding:
    return _binding(
        span, name, _lambda(Span(*(binders[0].span or span)[:2], *span[2:]), binders, body)
    )


@rule("binding: NAME ':' type '=' term", "binding: NAME ':' scheme '=' term")
def _typed_binding(
    span: Span, name: tree.Var, written: Annotation | tree.Forall, value: Expression
) -> tree.Binding:
    if isinstance(written, tree.Forall):
        return hm.replace(_binding(span, name, value), signature=written)
    return _binding(span, name, tree.Annotated(value, written, value.span))


@rule("plain_term: 'let' binding 'in' term %prec <reach>")
def _let(span: Span, binding: tree.Binding, body: Expression) -> Expression:
    return tree.Let((binding,), body, False, span)


@rule("plain_term: recursive binding 'in' term %prec <reach>")
def _letrec(span: Span, keyword: object, binding: tree.Binding, body: Expression) -> Expression:
    return tree.Let((binding,), body, True, span)


@rule("application: application path")
def _apply(span: Span, function: Expression, argument: Expression) -> Expression:
    return tree.Apply(function, (argument,), True, span)


@rule('prefixed: "!" path')
def _read(span: Span, operator: tree.Var, cell: Expression) -> Expression:
    return _apply(span, operator, cell)


forward("application: prefixed")
rule("application: application prefixed")(_apply)


@rule("path: path '.' NAME", "path: path '.' CONSTANT")
def _project(span: Span, record: Expression, label: tree.Var | tree.Literal) -> Expression:
    return tree.Select(
        record, label.name if isinstance(label, tree.Var) else str(label.value), span
    )


@rule("ascribed: application 'as' type", "atom: '(' term ':' type ')'")
def _ascribed(span: Span, term: Expression, annotation: Annotation) -> Expression:
    return tree.Annotated(term, annotation, span)


forward("term: ascribed", "phrase: ascribed")


@rule("atom: '(' terms ')'")
def _parenthesized(span: Span, items: list[Expression]) -> Expression:
    return items[0] if len(items) == 1 else tree.Tuple(tuple(items), span)


@rule("atom: '(' ')'")
def _unit(span: Span) -> Expression:
    return tree.Literal(None, hm.UNIT, span)


@rule("atom: '(' steps ')'")
def _sequence(span: Span, steps: list[Expression]) -> Expression:
    """In the book, all but the last have the type `Unit`."""
    earlier = [tree.Annotated(step, hm.UNIT, step.span) for step in steps[:-1]]
    return tree.Sequence((*earlier, steps[-1]), span)


@rule("atom: '[' ']'", "atom: '[' terms ']'", "atom: '[' steps ']'")
def _list(span: Span, items: list[Expression] | None = None) -> Expression:
    return tree.Collection(tuple(items or ()), False, span)


@rule("field: term", "field: NAME '=' term", "field_type: type", "field_type: NAME ':' type")
def _field(span: Span, *parts: Any) -> tuple[str | None, Any]:
    return parts[0].name if parts[1:] else None, parts[-1]


def _numbered(fields: list[tuple[str | None, Any]] | None) -> tuple[tuple[str, Any], ...]:
    """A field with no label is known by its position."""
    return tuple([(label or str(i), part) for i, (label, part) in enumerate(fields or (), 1)])


@rule("atom: '{' '}'", "atom: '{' fields '}'")
def _record(span: Span, fields: list[tuple[str | None, Expression]] | None = None) -> Expression:
    return tree.Record(_numbered(fields), None, span)


# Types

forward(
    "type: product", "product: applied %prec <reach>", "simple: VARIABLE", "simple: '(' type ')'"
)
lists("factors", "applied", "'*'", least=2)
lists("row", "simple")
lists("field_types", "field_type", "','")
lists("quantified", "quantified_name")
forward("quantified_name: NAME", "quantified_name: VARIABLE")


@rule("scheme: '∀' quantified '.' type", "scheme: '∀' quantified '.' scheme")
def _scheme(span: Span, names: list[tree.Var], body: Annotation | tree.Forall) -> tree.Forall:
    own = tuple([name.name for name in names])
    if isinstance(body, tree.Forall):
        return tree.Forall(own + body.variables, body.body, span)
    return tree.Forall(own, body, span)


@rule("type: product '->' type")
def _arrow(span: Span, parameter: Annotation, result: Annotation) -> Annotation:
    return tree.TypeName("->", (parameter, result), span)


@rule("product: factors %prec <reach>")
def _product(span: Span, factors: list[Annotation]) -> Annotation:
    return tree.TypeName("*", tuple(factors), span)


@rule("applied: row")
def _applied(span: Span, row: list[Annotation]) -> Annotation:
    """A constructor comes before its argument, as in `Ref Nat`, or after, as in `int list`."""

    def constructor(written: Annotation) -> str | None:
        plain = isinstance(written, tree.TypeName) and not written.arguments
        return (
            _CONSTRUCTORS.get(written.name.lower())
            if plain and isinstance(written, tree.TypeName)
            else None
        )

    result, *around = row[::-1] if constructor(row[0]) else row
    for each in around:
        if (name := constructor(each)) is None:
            raise refusal("syntax", "these types need `->` or `×` between them", span)
        result = tree.TypeName(name, (result,), span)
    return result


@rule("simple: NAME")
def _named(span: Span, name: tree.Var) -> Annotation:
    is_variable = re.fullmatch(_VARIABLE, name.name)
    return tree.TypeUnknown(name.name, span) if is_variable else _declared(span, name)


@rule("simple: TYPE_NAME")
def _declared(span: Span, name: tree.Var) -> Annotation:
    return tree.TypeName(name.name, (), span)


@rule("simple: CONSTANT")
def _unit_type(span: Span, constant: tree.Literal) -> Annotation:
    if constant.value is not None:
        raise refusal("syntax", "expected a type, but found a constant", span)
    return tree.TypeName("unit", (), span)


@rule("simple: '{' '}'", "simple: '{' field_types '}'")
def _record_type(
    span: Span, fields: list[tuple[str | None, Annotation]] | None = None
) -> Annotation:
    return tree.RecordType(_numbered(fields), None, span)
