"""ML's expressions. Loops, indexing and `assert` become calls of prelude entries."""

from __future__ import annotations

import hm
from hm import Span, tree
from hm.tree import Annotation, Expression, Pattern
from parser.ml import patterns
from parser.ml.grammar import forward, lists, rule
from parser.source import refusal

_Field = tuple[str, Expression]

forward("sequence: expr %prec <sequence>", "sequence: expr ';'", "expr: argument")
forward("closed: 'begin' sequence 'end'", "closed: operator_name")
forward("items: item_list", "items: item_list ';'", "fields: field_list", "fields: field_list ';'")
forward("cases: case_list %prec <cases>", "cases: '|' case_list %prec <cases>")
lists("arguments", "argument")
lists("tuple", "expr", "','", least=2)
lists("item_list", "expr", "';'")
lists("field_list", "field", "';'")
lists("case_list", "case", "'|'")
lists("bindings", "binding", "'and'")


def _primitive(span: Span, name: str, *arguments: Expression) -> Expression:
    return tree.Apply(tree.Var(name), arguments, True, span)


# Functions


@rule("expr: operand arguments")
def _apply(span: Span, function: Expression, arguments: list[Expression]) -> Expression:
    return tree.Apply(function, tuple(arguments), True, span)


@rule("expr: expr infix expr")
def _infix(span: Span, left: Expression, operator: tree.Var, right: Expression) -> Expression:
    return tree.Apply(operator, (left, right), True, span)


@rule("closed: PREFIX argument %prec PREFIX")
def _prefix(span: Span, operator: tree.Var, operand: Expression) -> Expression:
    return tree.Apply(operator, (operand,), True, span)


@rule("expr: sign expr %prec <negation>")
def _signed(span: Span, sign: tree.Var, operand: Expression) -> Expression:
    signable = [hm.FLOAT] if "." in sign.name else [hm.FLOAT, hm.INT]
    if isinstance(operand, tree.Literal) and operand.type in signable:
        value = operand.value
        assert isinstance(value, int | float)
        negate = sign.name[0] == "-" and value != -(1 << 62)  # min_int is its own negative
        return tree.Literal(-value if negate else value, operand.type, span)
    return _prefix(span, tree.Var(f"~{sign.name}", sign.span), operand)


@rule("expr: 'fun' parameters '->' sequence", "expr: 'λ' parameters 'λ.' sequence")
def _fun(span: Span, parameters: list[Pattern], body: Expression) -> Expression:
    for parameter in parameters[:0:-1]:
        body = tree.Lambda((parameter,), body, _onward(parameter, span))
    return tree.Lambda((parameters[0],), body, span)


@rule("expr: 'fun' parameters ':' applied_type '->' sequence")
def _typed_fun(
    span: Span, parameters: list[Pattern], result: Annotation, body: Expression
) -> Expression:
    return _fun(span, parameters, tree.Annotated(body, result, body.span))


@rule("expr: 'λ' parameters ':' type 'λ.' sequence")
def _typed_lambda(
    span: Span, parameters: list[Pattern], annotation: Annotation, body: Expression
) -> Expression:
    return _fun(span, [patterns.annotated(p.span, p, annotation) for p in parameters], body)


@rule("expr: 'function' cases")
def _function(span: Span, cases: list[tree.Case]) -> Expression:
    # The parameter is named by a keyword, so it hides none of the program's names.
    body = tree.Match(tree.Var("function"), tuple(cases), False, span)
    return tree.Lambda(
        (tree.VarPattern("function", Span(*span[:2], span.line, span.column + 8)),), body, span
    )


def _onward(start: Pattern, whole: Span) -> Span:
    first = start.span or whole
    return Span(first.line, first.column, whole.end_line, whole.end_column)


# Bindings


@rule("expr: 'let' bindings 'in' sequence")
def _let(span: Span, bindings: list[tree.Binding], body: Expression) -> Expression:
    return tree.Let(tuple(bindings), body, False, span)


@rule("expr: 'let' 'rec' bindings 'in' sequence")
def _let_rec(span: Span, bindings: list[tree.Binding], body: Expression) -> Expression:
    return tree.Let(tuple(bindings), body, True, span)


@rule("binding: pattern '=' sequence")
def _binding(span: Span, pattern: Pattern, value: Expression) -> tree.Binding:
    return tree.Binding(pattern, value, None, False, span)


@rule("binding: simple_pattern ':' type '=' sequence")
def _typed_binding(
    span: Span, pattern: Pattern, annotation: Annotation, value: Expression
) -> tree.Binding:
    return _binding(span, pattern, tree.Annotated(value, annotation, value.span))


@rule("binding: simple_pattern ':' scheme '=' sequence")
def _signed_binding(
    span: Span, pattern: Pattern, scheme: tree.Forall, value: Expression
) -> tree.Binding:
    if not isinstance(pattern, tree.VarPattern):
        raise refusal("syntax", "only a name can have an explicitly polymorphic type", pattern.span)
    return tree.Binding(pattern, value, scheme, False, span)


@rule("binding: value_name parameters '=' sequence")
def _function_binding(
    span: Span, name: tree.Var, parameters: list[Pattern], body: Expression
) -> tree.Binding:
    return _binding(
        span, patterns.named(name.span, name), _fun(_onward(parameters[0], span), parameters, body)
    )


@rule("binding: value_name parameters ':' type '=' sequence")
def _typed_function_binding(
    span: Span, name: tree.Var, parameters: list[Pattern], result: Annotation, body: Expression
) -> tree.Binding:
    return _function_binding(span, name, parameters, tree.Annotated(body, result, body.span))


@rule("closed: '(' sequence ':' type ')'")
def _annotated(span: Span, expression: Expression, annotation: Annotation) -> Expression:
    return tree.Annotated(expression, annotation, span)


# Control


@rule("sequence: expr ';' sequence")
def _sequence(span: Span, first: Expression, rest: Expression) -> Expression:
    return tree.Sequence((first, rest), span)


@rule("expr: 'if' sequence 'then' expr", "expr: 'if' sequence 'then' expr 'else' expr")
def _if(
    span: Span, test: Expression, then: Expression, otherwise: Expression | None = None
) -> Expression:
    return tree.If(test, then, otherwise, span)


@rule("expr: 'match' sequence 'with' cases")
def _match(span: Span, subject: Expression, cases: list[tree.Case]) -> Expression:
    return tree.Match(subject, tuple(cases), True, span)


@rule("expr: 'try' sequence 'with' cases")
def _try(span: Span, body: Expression, cases: list[tree.Case]) -> Expression:
    return tree.Try(body, tuple(cases), span)


@rule("case: pattern '->' sequence")
def _case(span: Span, pattern: Pattern, body: Expression) -> tree.Case:
    return tree.Case(pattern, body, None, span)


@rule("case: pattern 'when' sequence '->' sequence")
def _guarded_case(span: Span, pattern: Pattern, guard: Expression, body: Expression) -> tree.Case:
    return tree.Case(pattern, body, guard, span)


@rule("expr: 'while' sequence 'do' sequence 'done'")
def _while(span: Span, test: Expression, body: Expression) -> Expression:
    return _primitive(span, "while", test, body)


for _direction in ("to", "downto"):

    @rule(f"expr: 'for' pattern '=' sequence '{_direction}' sequence 'do' sequence 'done'")
    def _for(
        span: Span,
        index: Pattern,
        first: Expression,
        last: Expression,
        body: Expression,
        name: str = _direction,
    ) -> Expression:
        if not isinstance(index, tree.VarPattern | tree.AnyPattern):
            raise refusal("syntax", "the index of a `for` loop is a name or `_`", index.span)
        step = tree.Lambda((patterns.annotated(index.span, index, hm.INT),), body)
        return _primitive(span, f"for {name}", first, last, step)


@rule("expr: 'assert' argument")
def _assert(span: Span, condition: Expression) -> Expression:
    never = isinstance(condition, tree.Literal) and condition.value is False
    return _primitive(span, "assert false" if never else "assert", condition)


# Data


# To OCaml's grammar these are constructors: each can be given one argument, and not two.
forward("nullary: BOOLEAN")


@rule("nullary: '(' '::' ')'")
def _cons_alone(span: Span) -> Expression:
    return tree.Construct("::", (), span)


@rule("expr: nullary argument")
def _nullary_applied(span: Span, constant: Expression, argument: Expression) -> Expression:
    if isinstance(constant, tree.Construct):
        return _construct(span, constant, argument)
    return _apply(span, constant, [argument])


@rule("nullary: '(' ')'", "closed: 'begin' 'end'")
def _unit(span: Span) -> Expression:
    return tree.Literal(None, hm.UNIT, span)


@rule("expr: tuple %prec <tuple>")
def _tuple(span: Span, items: list[Expression]) -> Expression:
    return tree.Tuple(tuple(items), span)


@rule("closed: '(' sequence ')'")
def _parenthesized(span: Span, inner: Expression) -> Expression:
    """A tuple's span takes in its parentheses, which readers see as part of it."""
    return tree.Tuple(inner.items, span) if type(inner) is tree.Tuple else inner


@rule("expr: CONSTRUCTOR argument")
def _construct(span: Span, constructor: tree.Construct, argument: Expression) -> Expression:
    return tree.Construct(constructor.name, (argument,), span)


@rule("expr: expr '::' expr")
def _cons(span: Span, head: Expression, tail: Expression) -> Expression:
    return tree.Construct("::", (head, tail), span)


@rule("nullary: '[' ']'", "closed: '[' items ']'")
def _list(span: Span, items: list[Expression] | None = None) -> Expression:
    return tree.Collection(tuple(items or ()), False, span)


@rule("closed: '[|' '|]'", "closed: '[|' items '|]'")
def _array(span: Span, items: list[Expression] | None = None) -> Expression:
    return tree.Collection(tuple(items or ()), True, span)


@rule("closed: operand '.' '(' sequence ')'")
def _element(span: Span, array: Expression, index: Expression) -> Expression:
    return _primitive(span, "Array.get", array, index)


@rule("expr: operand '.' '(' sequence ')' '<-' expr")
def _set_element(span: Span, array: Expression, index: Expression, value: Expression) -> Expression:
    return _primitive(span, "Array.set", array, index, value)


@rule("closed: operand '.' '[' sequence ']'")
def _character(span: Span, string: Expression, index: Expression) -> Expression:
    return _primitive(span, "String.get", string, index)


@rule("expr: operand '.' '[' sequence ']' '<-' expr")
def _set_character(
    span: Span, data: Expression, index: Expression, value: Expression
) -> Expression:
    return _primitive(span, "String.set", data, index, value)


@rule("expr: NAME '<-' expr")
def _assign_to_name(span: Span, name: tree.Var, value: Expression) -> Expression:
    message = f"`<-` cannot change the variable `{name.name}`"
    raise refusal("immutable", message, span, "make it a `ref`, and change that with `:=`")


@rule("closed: '{' fields '}'")
def _record(span: Span, fields: list[_Field]) -> Expression:
    return tree.Record(tuple(fields), None, span)


@rule("closed: '{' operand 'with' fields '}'")
def _update(span: Span, base: Expression, fields: list[_Field]) -> Expression:
    return tree.Record(tuple(fields), base, span)


@rule("field: NAME", "field: NAME '=' expr")
def _field(span: Span, label: tree.Var, value: Expression | None = None) -> _Field:
    return label.name, value or label


@rule("closed: operand '.' NAME")
def _select(span: Span, record: Expression, label: tree.Var) -> Expression:
    return tree.Select(record, label.name, span)
