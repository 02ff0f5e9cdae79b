"""ML's expressions. Loops, indexing and `assert` become calls of prelude entries."""

from __future__ import annotations

import hm
from hm import Span, tree
from hm.tree import Annotation, Expression, Pattern
from parser.ml import patterns
from parser.ml.grammar import forward, lists, rule
from parser.ml.labels import Labelled, with_known_labels
from parser.ml.literals import SIZED, negated
from parser.source import refusal

_Parameter = Pattern | tree.TypeDefinition | Labelled
_Field = tuple[str, Expression]


forward("sequence: expr %prec <sequence>", "sequence: expr ';'", "expr: argument")
forward("closed: 'begin' sequence 'end'", "closed: operator_name")
forward("items: item_list", "items: item_list ';'", "fields: field_list", "fields: field_list ';'")
forward("cases: case_list %prec <cases>", "cases: '|' case_list %prec <cases>")
lists("arguments", "argument", often_one=True)
lists("tuple", "expr", "','", least=2)
lists("item_list", "expr", "';'", often_one=True)
lists("field_list", "field", "';'")
lists("case_list", "case", "'|'", often_one=True)
lists("bindings", "binding", "'and'", often_one=True)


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
    signable = (
        [hm.FLOAT] if "." in sign.name else [hm.FLOAT, hm.INT, *[t for t, _, _ in SIZED.values()]]
    )
    if isinstance(operand, tree.Literal) and operand.type in signable:
        value = operand.value
        assert isinstance(value, int | float)
        return tree.Literal(negated(value) if sign.name[0] == "-" else value, operand.type, span)
    return _prefix(span, tree.Var(f"~{sign.name}", sign.span), operand)


@rule("expr: 'fun' parameters '->' sequence", "expr: 'λ' parameters 'λ.' sequence")
def _fun(span: Span, parameters: list[_Parameter], body: Expression) -> Expression:
    while parameters:
        parameter = parameters.pop()
        own = _onward(parameter, span) if parameters else span
        if isinstance(parameter, tree.TypeDefinition):
            body = tree.Within(parameter, body, own)
        elif isinstance(parameter, Labelled):
            body = parameter.function(body, own)
        else:
            body = tree.Lambda((parameter,), body, own)
    return body


@rule("expr: 'fun' parameters ':' applied_type '->' sequence")
def _typed_fun(
    span: Span, parameters: list[_Parameter], result: Annotation, body: Expression
) -> Expression:
    return _fun(span, parameters, tree.Annotated(body, result, body.span))


@rule("expr: 'λ' parameters ':' type 'λ.' sequence")
def _typed_lambda(
    span: Span, parameters: list[_Parameter], annotation: Annotation, body: Expression
) -> Expression:
    return _fun(
        span,
        [
            p
            if isinstance(p, tree.TypeDefinition | Labelled)
            else patterns.annotated(p.span, p, annotation)
            for p in parameters
        ],
        body,
    )


@rule("expr: 'function' cases")
def _function(span: Span, cases: list[tree.Case]) -> Expression:
    # The parameter is named by a keyword, so it hides none of the program's names.
    body = tree.Match(tree.Var("function"), tuple(cases), False, span)
    return tree.Lambda(
        (tree.VarPattern("function", Span(*span[:2], span.line, span.column + 8)),), body, span
    )


def _onward(start: _Parameter, whole: Span) -> Span:
    first = start.span or whole
    return tuple.__new__(Span, (first[0], first[1], whole[2], whole[3]))


# Bindings


@rule("expr: 'let' bindings 'in' sequence")
def _let(span: Span, bindings: list[tree.Binding], body: Expression) -> Expression:
    return tree.Let(tuple(bindings), body, False, span)


@rule("expr: 'let' 'rec' bindings 'in' sequence")
def _let_rec(span: Span, bindings: list[tree.Binding], body: Expression) -> Expression:
    return tree.Let(tuple(map(with_known_labels, bindings)), body, True, span)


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
    span: Span, name: tree.Var, parameters: list[_Parameter], body: Expression
) -> tree.Binding:
    value = _fun(_onward(parameters[0], span), parameters, body)
    return _binding(span, patterns.named(name.span, name), value)


@rule("binding: value_name parameters ':' type '=' sequence")
def _typed_function_binding(
    span: Span, name: tree.Var, parameters: list[_Parameter], result: Annotation, body: Expression
) -> tree.Binding:
    return _function_binding(span, name, parameters, tree.Annotated(body, result, body.span))


@rule("enclosed: '(' sequence ':' type ')'")
def _annotated(span: Span, expression: Expression, annotation: Annotation) -> Expression:
    return tree.Annotated(expression, annotation, span)


@rule("binding: simple_pattern ':' 'type' abstract_types '.' type '=' sequence")
def _abstract_binding(
    span: Span, pattern: Pattern, names: list[tree.Var], annotation: Annotation, value: Expression
) -> tree.Binding:
    """`f : type a. T` is a promise of `'a. T`, kept with `a` abstract."""
    own = {name.name for name in names}

    def quantified(node: tree.Node) -> tree.Node:
        is_own = isinstance(node, tree.TypeName) and node.name in own
        return (
            tree.TypeUnknown(f"'{node.name} ", node.span)
            if is_own and isinstance(node, tree.TypeName)
            else hm.replace(node)
        )

    assert not isinstance(annotation, hm.Type)
    scheme = tree.Forall(
        tuple([f"'{name} " for name in sorted(own)]),
        hm.transform(annotation, quantified),
        annotation.span,
    )
    body = tree.Annotated(value, annotation, value.span)
    return _signed_binding(
        span, pattern, scheme, tree.Within(patterns.abstract(span, names), body, value.span)
    )


@rule("let_operators: LETOP operand_binding")
def _first_operand(
    span: Span, operator: tree.Var, binding: tree.Binding
) -> tuple[tree.Var, tree.Binding]:
    return operator, binding


@rule("let_operators: let_operators ANDOP operand_binding")
def _further_operand(
    span: Span, earlier: tuple[tree.Var, tree.Binding], operator: tree.Var, right: tree.Binding
) -> tuple[tree.Var, tree.Binding]:
    first, left = earlier
    both = tree.Apply(operator, (left.value, right.value), True, span)
    return first, _binding(span, tree.TuplePattern((left.pattern, right.pattern), span), both)


forward("operand_binding: binding")


@rule("operand_binding: NAME")
def _punned(span: Span, name: tree.Var) -> tree.Binding:
    return _binding(span, patterns.named(span, name), name)


@rule("expr: let_operators 'in' sequence")
def _let_operator(span: Span, bound: tuple[tree.Var, tree.Binding], body: Expression) -> Expression:
    operator, binding = bound
    rest = tree.Lambda((binding.pattern,), body, _onward(binding.pattern, span))
    return tree.Apply(operator, (binding.value, rest), True, span)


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
    if not any(map(patterns.may_raise, cases)):
        return tree.Match(subject, tuple(cases), True, span)
    ordinary: list[tree.Case] = []
    handlers: list[tree.Case] = []
    for case in cases:
        for pattern, raised in patterns.by_outcome(case.pattern):
            own = case if pattern is case.pattern else hm.replace(case, pattern=pattern)
            if raised and ordinary[-1:] and ordinary[-1].body is case.body:
                own = hm.transform(own, hm.replace)  # a node has only one place
            (handlers if raised else ordinary).append(own)
    if not ordinary:
        raise refusal("no-value-case", "this `match` has cases for exceptions only", span)
    return tree.Match(subject, tuple(ordinary), True, span, tuple(handlers))


@rule("expr: 'try' sequence 'with' cases")
def _try(span: Span, body: Expression, cases: list[tree.Case]) -> Expression:
    return tree.Try(body, tuple(cases), span)


@rule("case: pattern '->' sequence")
def _case(span: Span, pattern: Pattern, body: Expression) -> tree.Case:
    return tree.Case(pattern, body, None, span)


@rule("case: pattern '->' '.'")
def _refutation(span: Span, pattern: Pattern) -> tree.Case:
    return tree.Case(pattern, _assert(span, tree.Literal(False, hm.BOOL)), None, span, refutes=True)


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


@rule("expr: tuple %prec <tuple>", late=True)
def _tuple(span: Span, items: list[Expression]) -> Expression:
    return tree.Tuple(tuple(items), span)


@rule("enclosed: '(' sequence ')'")
def _parenthesized(span: Span, inner: Expression) -> Expression:
    """A tuple's span takes in its parentheses, which readers see as part of it."""
    return tree.Tuple(inner.items, span) if type(inner) is tree.Tuple else inner


@rule("expr: CONSTRUCTOR argument")
def _construct(span: Span, constructor: tree.Construct, argument: Expression) -> Expression:
    return tree.Construct(constructor.name, (argument,), span)


@rule("expr: 'lazy' argument")
def _lazy(span: Span, delayed: Expression) -> Expression:
    return tree.Construct("lazy", (delayed,), span)


@rule("expr: expr '::' expr")
def _cons(span: Span, head: Expression, tail: Expression) -> Expression:
    return tree.Construct("::", (head, tail), span)


@rule("nullary: '[' ']'", "enclosed: '[' items ']'")
def _list(span: Span, items: list[Expression] | None = None) -> Expression:
    return tree.Collection(tuple(items or ()), False, span)


@rule("enclosed: '[|' '|]'", "enclosed: '[|' items '|]'")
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


@rule("enclosed: '{' fields '}'")
def _record(span: Span, fields: list[_Field]) -> Expression:
    return tree.Record(tuple(fields), None, span)


@rule("enclosed: '{' operand 'with' fields '}'")
def _update(span: Span, base: Expression, fields: list[_Field]) -> Expression:
    return tree.Record(tuple(fields), base, span)


@rule("enclosed: '{' field_list ';' '..' expr '}'")
def _extend(span: Span, fields: list[_Field], base: Expression) -> Expression:
    return tree.Extend(tuple(fields), base, span)


@rule("enclosed: '{' operand without NAME '}'")
def _remove(span: Span, record: Expression, word: tree.Var, label: tree.Var) -> Expression:
    return tree.Remove(record, label.name, span)


@rule("without: NAME")
def _without(span: Span, word: tree.Var) -> tree.Var:
    if word.name != "without":  # it is no keyword, since OCaml has none such
        raise refusal("syntax", f"expected `=`, `;`, `with` or `}}`, but found `{word.name}`", span)
    return word


@rule("closed: '_'")
def _hole(span: Span) -> Expression:
    return tree.Hole(span)


@rule("field: label", "field: label '=' expr")
def _field(span: Span, label: tree.Var, value: Expression | None = None) -> _Field:
    return label.name, value or patterns.punned(label)


@rule("field: label ':' type", "field: label ':' type '=' expr")
def _typed_field(
    span: Span, label: tree.Var, annotation: Annotation, value: Expression | None = None
) -> _Field:
    return label.name, tree.Annotated(value or patterns.punned(label), annotation, span)


@rule("closed: operand '.' label")
def _select(span: Span, record: Expression, label: tree.Var) -> Expression:
    return tree.Select(record, label.name, span)


@rule("expr: operand '.' label '<-' expr")
def _set_field(span: Span, record: Expression, label: tree.Var, value: Expression) -> Expression:
    return tree.SetField(record, label.name, value, span)


# Local declarations


@rule("closed: MODULE enclosed", "closed: MODULE nullary")
def _opened(span: Span, module: tree.ModuleName, body: Expression) -> Expression:
    return tree.Within(tree.Open(module, module.span), body, span)


@rule("closed: MODULE operator_name")
def _qualified_operator(span: Span, module: tree.ModuleName, operator: tree.Var) -> Expression:
    return tree.Var(f"{module.name}.{operator.name}", span)


@rule(
    *[
        f"expr: 'let' {local} 'in' sequence"
        for local in ("open_module", "module_definition", "exception_definition")
    ]
)
def _within(
    span: Span, declaration: tree.Open | tree.ModuleDefinition | tree.Variant, body: Expression
) -> Expression:
    return tree.Within(declaration, body, span)
