"""ML's patterns."""

from __future__ import annotations

from functools import reduce

import hm
from hm import Span, tree
from hm.tree import Annotation, Pattern
from parser.ml.grammar import forward, lists, rule
from parser.ml.literals import negated
from parser.source import refusal

_Field = tuple[str, Pattern]

forward("pattern: simple_pattern")
forward("value_name: NAME", "value_name: operator_name")
forward("operator_name: '(' infix ')'", "operator_name: '(' PREFIX ')'")
forward("operator_name: '(' LETOP ')'", "operator_name: '(' ANDOP ')'")
forward("pattern_items: pattern_list", "pattern_items: pattern_list ';'")
lists("pattern_list", "pattern", "';'")
lists("field_patterns", "field_pattern", "';'")
lists("parameters", "parameter", often_one=True)
lists("abstract_types", "NAME")
lists("pattern_tuple", "pattern", "','", least=2)


@rule("simple_pattern: NAME", "simple_pattern: operator_name", late=True)
def named(span: Span | None, name: tree.Var) -> tree.VarPattern:
    return tree.VarPattern(name.name, span)


@rule("simple_pattern: '_'", late=True)
def _any(span: Span) -> Pattern:
    return tree.AnyPattern(span)


@rule("simple_pattern: CONSTANT")
def _constant(span: Span, constant: tree.Literal) -> Pattern:
    return tree.LiteralPattern(constant.value, constant.type, None, span)


@rule('simple_pattern: "-" CONSTANT', 'simple_pattern: "+" CONSTANT')
def _signed(span: Span, sign: tree.Var, constant: tree.Literal) -> Pattern:
    value = constant.value
    if not isinstance(value, int | float):
        raise refusal("syntax", f"only a number can follow `{sign.name}` in a pattern", span)
    return tree.LiteralPattern(
        negated(value) if sign.name == "-" else value, constant.type, None, span
    )


@rule("simple_pattern: CONSTANT '..' CONSTANT")
def _range(span: Span, first: tree.Literal, last: tree.Literal) -> Pattern:
    if first.type != hm.CHAR or last.type != hm.CHAR:
        raise refusal("bad-range", "only characters can form a range in a pattern", span)
    return tree.LiteralPattern(first.value, hm.CHAR, str(last.value), span)


@rule("simple_pattern: nullary", "pattern: nullary pattern %prec <constructor>")
def _nullary(span: Span, constant: tree.Expression, *argument: Pattern) -> Pattern:
    if not isinstance(constant, tree.Literal):
        return tree.ConstructPattern(
            "::" if isinstance(constant, tree.Construct) else "[]", argument, span
        )
    if argument:
        raise refusal("arity", "this constant takes no argument", span)
    return _constant(span, constant)


@rule("simple_pattern: '(' pattern ':' type ')'")
def annotated(span: Span | None, pattern: Pattern, annotation: Annotation) -> Pattern:
    return tree.AnnotatedPattern(pattern, annotation, span)


@rule("simple_pattern: CONSTRUCTOR", "pattern: CONSTRUCTOR pattern %prec <constructor>")
def _constructor(span: Span, name: tree.Construct, *argument: Pattern) -> Pattern:
    return tree.ConstructPattern(name.name, argument, span)


@rule("pattern: 'lazy' simple_pattern")
def _lazy(span: Span, inner: Pattern) -> Pattern:
    return tree.ConstructPattern("lazy", (inner,), span)


@rule("pattern: 'exception' pattern %prec <constructor>")
def _exception(span: Span, inner: Pattern) -> Pattern:
    """A `match` takes these out. Anywhere else, no constructor has this name."""
    return tree.ConstructPattern("exception", (inner,), span)


def may_raise(case: tree.Case) -> bool:
    pattern = case.pattern
    if type(pattern) is tree.ConstructPattern:
        return pattern.name == "exception"
    return type(pattern) is tree.OrPattern


def by_outcome(pattern: Pattern) -> list[tuple[Pattern, bool]]:
    """The part of a case's pattern that is for values, and the part for exceptions, where any."""
    sides: dict[bool, list[Pattern]] = {False: [], True: []}
    stack = [pattern]
    while stack:
        match node := stack.pop():
            case tree.OrPattern(left, right):
                stack += right, left
            case tree.ConstructPattern("exception", (inner,)):
                sides[True].append(inner)
            case _:
                sides[False].append(node)
    if not sides[True]:
        return [(pattern, False)]
    return [
        (reduce(lambda a, b: _either(pattern.span, a, b), side), raised)
        for raised, side in sides.items()
        if side
    ]


@rule("type_parameter: '(' 'type' abstract_types ')'")
def abstract(span: Span, names: list[tree.Var]) -> tree.TypeDefinition:
    return tree.TypeDefinition(tuple([tree.DataType(n.name, span=n.span) for n in names]), span)


@rule("pattern: pattern '::' pattern")
def _cons(span: Span, head: Pattern, tail: Pattern) -> Pattern:
    return tree.ConstructPattern("::", (head, tail), span)


@rule("simple_pattern: '[' pattern_items ']'")
def _list(span: Span, items: list[Pattern]) -> Pattern:
    rest: Pattern = tree.ConstructPattern("[]", (), span)
    for item in reversed(items):
        rest = _cons(span, item, rest)
    return rest


@rule("simple_pattern: '[|' '|]'", "simple_pattern: '[|' pattern_items '|]'")
def _array(span: Span, items: list[Pattern] | None = None) -> Pattern:
    return tree.ArrayPattern(tuple(items or ()), span)


@rule("pattern: pattern_tuple %prec <tuple>", late=True)
def _tuple(span: Span, items: list[Pattern]) -> Pattern:
    return tree.TuplePattern(tuple(items), span)


@rule("simple_pattern: '(' pattern ')'")
def _parenthesized(span: Span, inner: Pattern) -> Pattern:
    return tree.TuplePattern(inner.items, span) if type(inner) is tree.TuplePattern else inner


@rule("pattern: pattern '|' pattern")
def _either(span: Span | None, left: Pattern, right: Pattern) -> Pattern:
    return tree.OrPattern(left, right, span)


@rule("pattern: pattern 'as' value_name")
def _alias(span: Span, pattern: Pattern, name: tree.Var) -> Pattern:
    return tree.AsPattern(pattern, named(name.span, name), span)


@rule(
    *[
        f"simple_pattern: '{{' field_patterns {end} '}}'"
        for end in ("", "';'", "';' '_'", "';' '_' ';'")
    ]
)
def _record(span: Span, fields: list[_Field]) -> Pattern:
    return tree.RecordPattern(tuple(fields), span)


@rule("field_pattern: label", "field_pattern: label '=' pattern")
def _field(span: Span, label: tree.Var, pattern: Pattern | None = None) -> _Field:
    return label.name, pattern or named(label.span, punned(label))


@rule("field_pattern: label ':' type", "field_pattern: label ':' type '=' pattern")
def _typed_field(
    span: Span, label: tree.Var, annotation: Annotation, pattern: Pattern | None = None
) -> _Field:
    return label.name, annotated(span, _field(span, label, pattern)[1], annotation)


def punned(label: tree.Var) -> tree.Var:
    """The name that a label written alone stands for."""
    return tree.Var(label.name.rpartition(".")[2], label.span)
