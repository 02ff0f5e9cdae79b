"""Standard ML's expressions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

import hm
from hm import Span, tree
from hm.tree import Expression
from parser.sml.grammar import Form
from parser.sml.infixes import between, resolved
from parser.sml.lexer import Name
from parser.sml.patterns import Patterns, Task, built_in, flexible, overloaded, require_distinct
from parser.sml.scopes import Names, Scope, Status
from parser.sml.types import by_position


class Clause(NamedTuple):
    """One rule of a `fn`, or one clause of a `fun`."""

    patterns: Sequence[Any]
    body: Any
    result: tree.Annotation | None
    span: Span


class Expressions:
    """With `has_large_integers`, an integer constant is overloaded, which takes time."""

    def __init__(self, has_large_integers: bool) -> None:
        self.has_large_integers = has_large_integers

    def declarations(
        self, forms: Sequence[Form] | None, scope: Scope, place: str
    ) -> Task[tuple[list[tree.Phrase], Names]]:
        raise NotImplementedError

    def expression(self, form: Any, scope: Scope) -> Task[Expression] | Expression:
        while type(form) is Form and form.kind == "row":
            form = resolved(form.parts[0], scope)
        if type(form) is Name:
            return as_value(form, scope.status(built_in(form)))
        if type(form) is tree.Literal:
            return overloaded(form) if self.has_large_integers and form.type == hm.INT else form
        return self._compound(form, scope)

    def _each(self, forms: Sequence[Any] | None, scope: Scope) -> Task[tuple[Expression, ...]]:
        found = []
        for form in forms or ():
            found.append((yield self.expression(form, scope)))
        return tuple(found)

    def _compound(self, form: Form, scope: Scope) -> Task[Expression]:
        span = form.span
        match form.kind, form.parts:
            case "call", [function, arguments]:
                given = yield from self._each(arguments, scope)
                return (yield from self._call(function, arguments, given, span, scope))
            case "infix", [name, *operands]:
                pair = yield from self._each(operands, scope)
                if name.text == "::" or scope.status(name.text) is Status.OPERATOR:
                    return _operation(name, pair, span)
                whole = tree.Tuple(pair, span)
                return (yield from self._call(name, [whole], (whole,), span, scope))
            case "tuple", [items]:
                return _tuple((yield from self._each(items, scope)), span)
            case "list", [items]:
                return tree.Collection((yield from self._each(items, scope)), span=span)
            case "record", [fields]:
                values = yield from self._each([f.parts[1] for f in fields or ()], scope)
                labelled = tuple(zip([f.parts[0].text for f in fields or ()], values))
                items = by_position(labelled)
                return (
                    tree.Record(labelled, span=span) if items is None else _tuple((*items,), span)
                )
            case "select", _:
                parameter = tree.VarPattern("record 0")
                return tree.Lambda((parameter,), _selected(form, tree.Var("record 0"), span), span)
            case "typed", [inner, written]:
                return tree.Annotated((yield self.expression(inner, scope)), written, span)
            case "steps", [steps]:
                return tree.Sequence((yield from self._each(steps, scope)), span)
            case "if", parts:
                test, then, otherwise = yield from self._each(parts, scope)
                return tree.If(test, then, otherwise, span)
            case "let", [declarations, body]:
                phrases, names = yield self.declarations(declarations, scope, "let")
                inside = yield self.expression(body, scope.extended(names))
                return _let(phrases, inside, span)
            case "fn", [rules]:
                return (yield from self.function([_clause(rule) for rule in rules], span, scope))
            case "case" | "handle", [subject, rules]:
                first = yield self.expression(subject, scope)
                cases = yield from self._cases([_clause(rule) for rule in rules], scope)
                if form.kind == "case":
                    return tree.Match(first, cases, span=span)
                return tree.Try(first, cases, span)
        given = yield from self._each(form.parts, scope)  # of `andalso`, `raise` and the like
        return tree.Apply(tree.Var(form.kind), given, span=span)

    def _call(
        self,
        function: Any,
        written: list[Any],
        given: tuple[Expression, ...],
        span: Span,
        scope: Scope,
    ) -> Task[Expression]:
        """A constructor and a selector take their first argument as syntax."""
        first = span if len(given) == 1 else between(function, written[0])
        if type(function) is Form and function.kind == "select":
            called, given = _selected(function, given[0], first), given[1:]
        elif type(function) is Name and _constructs(function, scope):
            called, given = tree.Construct(function.text, given[:1], first), given[1:]
        else:
            called = yield self.expression(function, scope)
        return tree.Apply(called, given, True, span) if given else called

    def _cases(self, clauses: Sequence[Clause], scope: Scope) -> Task[tuple[tree.Case, ...]]:
        """Several curried patterns are matched as one tuple."""
        cases = []
        for clause in clauses:
            reader = Patterns(scope, self.has_large_integers)
            own = yield from reader.each([*clause.patterns])
            if len(own) > 1:  # within one pattern, inference finds a repeated name
                require_distinct(reader.names)
            whole = between(clause.patterns[0], clause.patterns[-1])
            body = yield self.expression(clause.body, scope.binding(n.text for n in reader.names))
            body = tree.Annotated(body, clause.result, body.span) if clause.result else body
            guard = reduce(_both, reader.guards) if reader.guards else None
            pattern = tree.TuplePattern(own, whole) if own[1:] else own[0]
            cases.append(tree.Case(pattern, body, guard, clause.span))
        return tuple(cases)

    def function(self, clauses: Sequence[Clause], span: Span, scope: Scope) -> Task[Expression]:
        cases, count = (yield from self._cases(clauses, scope)), len(clauses[0].patterns)
        only = cases[0].pattern
        parameters: Sequence[tree.Pattern]
        if len(cases) == 1 and not cases[0].guard:
            parameters = only.items if count > 1 and type(only) is tree.TuplePattern else [only]
            body = cases[0].body
        else:
            names = [f"argument {number}" for number in range(count)]
            parameters = [tree.VarPattern(name) for name in names]
            body = tree.Match(_tuple(tuple(map(tree.Var, names)), None), cases, span=span)
        for parameter in reversed(parameters[1:]):
            own = Span(*parameter.span[:2], *span[2:]) if parameter.span else None
            body = tree.Lambda((parameter,), body, own)
        return tree.Lambda((parameters[0],), body, span)


def as_value(name: Name, status: Status) -> Expression:
    """A name that is not applied. A constructor or an operator is then a function."""
    text, span = built_in(name), name.span
    if text in ("true", "false"):
        return tree.Literal(text == "true", hm.BOOL, span)
    if text == "nil":
        return tree.Collection((), span=span)
    if text == "::" or status is Status.OPERATOR:
        pair = tree.TuplePattern((tree.VarPattern("left 0"), tree.VarPattern("right 0")))
        body = _operation(Name(text, span), (tree.Var("left 0"), tree.Var("right 0")), None)
        return tree.Lambda((pair,), body, span)
    if status is Status.VARIABLE or text == "ref":
        return tree.Var(text, span)
    if status is Status.CONSTANT:
        return tree.Construct(text, (), span)
    applied = tree.Construct(text, (tree.Var("argument 0"),))
    return tree.Lambda((tree.VarPattern("argument 0"),), applied, span)


def _constructs(name: Name, scope: Scope) -> bool:
    is_constructor = scope.status(name.text) in (Status.CONSTRUCTOR, Status.CONSTANT)
    return is_constructor and built_in(name) not in ("nil", "::", "true", "false", "ref")


def _operation(name: Name, operands: tuple[Expression, ...], span: Span | None) -> Expression:
    if name.text == "::":
        return tree.Construct("::", operands, span)
    return tree.Apply(tree.Var(name.text, name.span), operands, span=span)


def _both(left: Expression, right: Expression) -> Expression:
    return tree.Apply(tree.Var("andalso"), (left, right))


def _clause(rule: Form) -> Clause:
    return Clause(rule.parts[:1], rule.parts[1], None, rule.span)


def _tuple(items: tuple[Expression, ...], span: Span | None) -> Expression:
    if not items:
        return tree.Literal(None, hm.UNIT, span)
    return tree.Tuple(items, span) if items[1:] else items[0]


def _selected(selector: Form, record: Expression, span: Span) -> Expression:
    label = selector.parts[0].text
    return tree.Select(tree.Annotated(record, flexible([label], selector.span)), label, span)


def _let(phrases: Sequence[tree.Phrase], body: Expression, span: Span) -> Expression:
    for index, phrase in reversed(list(enumerate(phrases))):
        own = Span(*phrase.span[:2], *span[2:]) if index and phrase.span else span
        if isinstance(phrase, tree.Definition):
            body = tree.Let(phrase.bindings, body, phrase.recursive, own)
        elif isinstance(phrase, tree.Include) and isinstance(phrase.source, tree.Module):
            body = tree.Within(tree.Open(phrase.source, phrase.span), body, own)
        elif isinstance(phrase, tree.TypeDefinition | tree.Variant | tree.ModuleDefinition):
            body = tree.Within(phrase, body, own)
    # No `let` is a value, but a body with only types or an `open` around it would pass for one.
    has_definition = any(isinstance(phrase, tree.Definition) for phrase in phrases)
    return body if has_definition else tree.Sequence((body,), span)
