"""The language of EOPL's chapter 7, with the extensions of its exercises."""

from __future__ import annotations

import re
from pathlib import Path

from hm import Span, tree
from hm.tree import Annotation, Expression, Pattern
from parser.eopl.assignments import Assignments
from parser.lalr import Grammar
from parser.source import refusal

GRAMMAR = Grammar(Path(__file__).with_name("tables.txt"), inline={"exp": "NAME NUMBER compound"})
rule, forward, lists = GRAMMAR.rule, GRAMMAR.forward, GRAMMAR.lists

forward("start: 'TYPE' type", "start: 'EQUATIONS' equations")
lists("equations", "equation", "','")
lists("operands", "exp", "','")
lists("arguments", "exp")
lists("steps", "exp", "';'")
lists("parameters", "parameter", "','")
lists("declarations", "declaration")
lists("procedures", "procedure")
lists("types", "type", "'*'")


@rule("start: 'PROGRAM' exp", "start: 'PHRASES' exp", "start: 'PHRASES' definition")
def _program(span: Span, phrase: tree.Phrase) -> list[tree.Phrase]:
    return [phrase]


@rule("start: 'PHRASES'")
def _nothing(span: Span) -> list[tree.Phrase]:
    return []


@rule('definition: "let" declarations')
def _let_alone(span: Span, sets: Assignments, bindings: list[tree.Binding]) -> tree.Phrase:
    return tree.Definition(tuple(bindings), False, span)


@rule('definition: "letrec" procedures')
def _letrec_alone(span: Span, sets: Assignments, bindings: list[tree.Binding]) -> tree.Phrase:
    return tree.Definition(_recursive(span, sets, bindings), True, span)


@rule("equation: type '=' type")
def _equation(span: Span, left: Annotation, right: Annotation) -> tuple[Annotation, Annotation]:
    return left, right


# Expressions

for _operator in ("OPERATOR", '"+"', '"-"', '"*"', '"/"'):

    @rule(f"compound: {_operator} '(' operands ')'", f"compound: {_operator} '(' ')'")
    def _operation(
        span: Span, operator: tree.Var, operands: list[Expression] | None = None
    ) -> Expression:
        return tree.Apply(operator, tuple(operands or ()), False, span)


@rule("compound: '(' arguments ')'")
def _call(span: Span, parts: list[Expression]) -> Expression:
    return tree.Apply(parts[0], tuple(parts[1:]), False, span)


@rule("compound: 'if' exp 'then' exp 'else' exp")
def _if(span: Span, test: Expression, then: Expression, otherwise: Expression) -> Expression:
    return tree.If(test, then, otherwise, span)


@rule('compound: "proc" formals exp')
def _proc(span: Span, sets: Assignments, parameters: list[Pattern], body: Expression) -> Expression:
    for parameter in parameters:
        sets.claim(parameter, span)
    return tree.Lambda(tuple(parameters), body, span)


@rule("compound: \"let\" declarations 'in' exp")
def _let(
    span: Span, sets: Assignments, bindings: list[tree.Binding], body: Expression
) -> Expression:
    return tree.Let(tuple([_claimed(sets, b, body.span) for b in bindings]), body, False, span)


forward("compound: 'let' 'in' exp")


@rule("compound: \"letrec\" procedures 'in' exp")
def _letrec(
    span: Span, sets: Assignments, bindings: list[tree.Binding], body: Expression
) -> Expression:
    return tree.Let(_recursive(span, sets, bindings), body, True, span)


@rule("compound: \"letrec\" 'in' exp")
def _empty_letrec(span: Span, sets: Assignments, body: Expression) -> Expression:
    return tree.Let((), body, True, span)


@rule("compound: \"unpair\" NAME NAME '=' exp 'in' exp")
def _unpair(
    span: Span, sets: Assignments, a: tree.Var, b: tree.Var, pair: Expression, body: Expression
) -> Expression:
    assert a.span and b.span
    names = _parameter(a.span, a), _parameter(b.span, b)
    for name in names:
        sets.claim(name, body.span)
    pattern = tree.TuplePattern(names, Span(*a.span[:2], *b.span[2:]))
    return tree.Match(pair, (tree.Case(pattern, body, None, span),), False, span)


@rule("compound: 'begin' steps 'end'")
def _begin(span: Span, steps: list[Expression]) -> Expression:
    return tree.Sequence(tuple(steps), span)


@rule("compound: \"set\" NAME '=' exp")
def _set(span: Span, sets: Assignments, target: tree.Var, value: Expression) -> Expression:
    sets.add(target.name, span)
    return tree.Assign(target, value, span)


@rule("compound: SETTER exp '=' exp")
def _set_half(span: Span, operator: tree.Var, pair: Expression, value: Expression) -> Expression:
    return tree.Apply(operator, (pair, value), False, span)


@rule("compound: 'list' '(' operands ')'", "compound: 'list' '(' ')'")
def _list(span: Span, items: list[Expression] | None = None) -> Expression:
    return tree.Collection(tuple(items or ()), False, span)


@rule("compound: 'emptylist' '[' type ']'", "compound: 'emptylist_' type")
def _empty_list(span: Span, element: Annotation) -> Expression:
    return tree.Annotated(
        tree.Collection((), False, span), tree.TypeName("list", (element,), span), span
    )


@rule("compound: EMPTYLIST")
def _empty_list_of(span: Span, element: tree.Var) -> Expression:
    return _empty_list(span, _named_type(span, element))


# Bindings


@rule("formals: '(' parameters ')'", "formals: '(' ')'")
def _formals(span: Span, parameters: list[Pattern] | None = None) -> list[Pattern]:
    return parameters or []


@rule("parameter: NAME", "parameter: NAME ':' type", "parameter: NAME ':' applied")
def _parameter(span: Span, name: tree.Var, annotation: Annotation | None = None) -> Pattern:
    pattern = tree.VarPattern(name.name, name.span)
    return (
        tree.AnnotatedPattern(pattern, annotation, span)
        if annotation and _says(annotation)
        else pattern
    )


@rule("parameter: type NAME")
def _type_first(span: Span, annotation: Annotation, name: tree.Var) -> Pattern:
    return _parameter(span, name, annotation)


@rule("declaration: NAME '=' exp")
def _declaration(span: Span, name: tree.Var, value: Expression) -> tree.Binding:
    return tree.Binding(tree.VarPattern(name.name, name.span), value, None, False, span)


@rule("procedure: NAME formals '=' exp")
def _procedure(
    span: Span, name: tree.Var, parameters: list[Pattern], body: Expression
) -> tree.Binding:
    return _declaration(span, name, tree.Lambda(tuple(parameters), body, span))


@rule("procedure: type NAME formals '=' exp")
def _typed_procedure(
    span: Span, result: Annotation, name: tree.Var, parameters: list[Pattern], body: Expression
) -> tree.Binding:
    return _procedure(
        span, name, parameters, tree.Annotated(body, result, body.span) if _says(result) else body
    )


@rule("procedure: NAME formals ':' type '=' exp")
def _result_last(
    span: Span, name: tree.Var, parameters: list[Pattern], result: Annotation, body: Expression
) -> tree.Binding:
    return _typed_procedure(span, result, name, parameters, body)


def _recursive(
    span: Span, sets: Assignments, bindings: list[tree.Binding]
) -> tuple[tree.Binding, ...]:
    for binding in bindings:
        assert isinstance(binding.value, tree.Lambda)
        for parameter in binding.value.parameters:
            sets.claim(parameter, binding.span)
    return tuple([_claimed(sets, binding, span) for binding in bindings])


def _claimed(sets: Assignments, binding: tree.Binding, scope: Span | None) -> tree.Binding:
    if sets.claim(binding.pattern, scope):
        return tree.Binding(binding.pattern, binding.value, None, True, binding.span)
    return binding


def _says(annotation: Annotation) -> bool:
    """A bare `?` says no more than no annotation does."""
    return not (isinstance(annotation, tree.TypeUnknown) and annotation.name is None)


# Types

forward("type: VARIABLE", "type: '(' type ')'", "type: '(' applied ')'")
lists("row", "type", least=2)
lists("listed", "type", "','", least=2)
_APPLIED = {"ref": "ref", "ref-to": "ref", "list": "list", "list-of": "list", "pair": "*"}


@rule("applied: row")
def _applied(span: Span, row: list[Annotation]) -> Annotation:
    """`ref int` and the like, as solutions of the exercises spell them."""
    first, *arguments = row
    if not (isinstance(first, tree.TypeName) and first.name in _APPLIED and not first.arguments):
        raise refusal("syntax", "these types need `->` or `*` between them", span)
    return tree.TypeName(_APPLIED[first.name], tuple(arguments), span)


@rule("type: NAME")
def _named_type(span: Span, name: tree.Var) -> Annotation:
    if re.fullmatch(r"(t|ty|tvar)[0-9]*|t_.+|u[0-9]+", name.name):
        return tree.TypeUnknown(name.name, span)
    return tree.TypeName(name.name, (), span)


@rule("type: '?'")
def _unknown(span: Span) -> Annotation:
    return tree.TypeUnknown(None, span)


@rule(*[f"type: '(' {each} '->' type ')'" for each in ("types", "row", "listed")])
def _procedure_type(span: Span, parameters: list[Annotation], result: Annotation) -> Annotation:
    return tree.TypeName("->", (*parameters, result), span)


@rule("type: '(' '->' type ')'")
def _thunk_type(span: Span, result: Annotation) -> Annotation:
    return tree.TypeName("->", (result,), span)


for _production, _name in (
    ("'listof' type", "list"),
    ("'refto' type", "ref"),
    ("'pairof' type '*' type", "*"),
    ("'pairof' type type", "*"),
    ("'mutpair' type type", "mutpair"),
):

    @rule(f"type: {_production}")
    def _data_type(span: Span, *arguments: Annotation, name: str = _name) -> Annotation:
        return tree.TypeName(name, arguments, span)
