"""The typing rules for patterns.

Each takes the type of the value being matched, adds the names that the pattern binds to
`bound`, and gives that type back.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from hm import tree
from hm.engine.annotations import repeated
from hm.engine.problems import Fault, Misuse
from hm.engine.rules import Bound, Step
from hm.types.terms import ARRAY, PRODUCT, Type, TypeApp, parts_of, row

if TYPE_CHECKING:
    from hm.engine.inference import Inference


def name(w: Inference, node: tree.VarPattern, subject: Type, bound: Bound) -> Type:
    if node.name in bound:
        w.fail(Misuse(node, Fault.REPEATED, node.name))
    bound[node.name] = subject
    return subject


def wildcard(w: Inference, node: tree.AnyPattern, subject: Type, bound: Bound) -> Type:
    return subject


def literal(w: Inference, node: tree.LiteralPattern, subject: Type, bound: Bound) -> Type:
    w.expect(node, node.type, subject)
    return subject


def tuple_(w: Inference, node: tree.TuplePattern, subject: Type, bound: Bound) -> Step:
    parts = parts_of(w.resolve(subject), PRODUCT)
    if not parts or len(parts) != len(node.items):
        parts = tuple([w.fresh() for _ in node.items])
        w.expect(node, TypeApp(PRODUCT, parts), subject)
    for item, part in zip(node.items, parts):
        yield w.pattern(item, part, bound)
    return subject


def array(w: Inference, node: tree.ArrayPattern, subject: Type, bound: Bound) -> Step:
    element = w.fresh()
    w.expect(node, ARRAY(element), subject)
    for item in node.items:
        yield w.pattern(item, element, bound)
    return subject


def construction(w: Inference, node: tree.ConstructPattern, subject: Type, bound: Bound) -> Step:
    arguments = spread(node, w.arity(node.name))
    *fields, result = w.constructor(node, len(arguments))
    w.expect(node, result, subject)
    for argument, field in zip(arguments, fields):
        yield w.pattern(argument, field, bound)
    return subject


def record(w: Inference, node: tree.RecordPattern, subject: Type, bound: Bound) -> Step:
    if (twice := repeated([label for label, _ in node.fields])) is not None:
        w.fail(Misuse(node, Fault.REPEATED, twice))
    fields = {label: w.fresh() for label, _ in node.fields}
    w.expect(node, row(fields.items(), w.fresh()), subject)
    for label, field in node.fields:
        yield w.pattern(field, fields[label], bound)
    return subject


def either(w: Inference, node: tree.OrPattern, subject: Type, bound: Bound) -> Step:
    left: Bound = {}
    right: Bound = {}
    yield w.pattern(node.left, subject, left)
    yield w.pattern(node.right, subject, right)
    for variable, t in (right | left).items():
        if variable in left and variable in right:
            w.expect(node.right, right[variable], t)
        else:
            w.fail(Misuse(node, Fault.ONE_SIDED, variable))
        name(w, tree.VarPattern(variable, node.span), t, bound)
    return subject


def alias(w: Inference, node: tree.AsPattern, subject: Type, bound: Bound) -> Step:
    yield w.pattern(node.pattern, subject, bound)
    return (yield w.pattern(node.alias, subject, bound))


def annotated(w: Inference, node: tree.AnnotatedPattern, subject: Type, bound: Bound) -> Step:
    w.expect(node, (yield w.annotation(node.annotation)), subject)
    return (yield w.pattern(node.pattern, subject, bound))


def spread(node: tree.ConstructPattern, arity: int) -> tuple[tree.Pattern, ...]:
    """A constructor's arguments, out of the tuple or the `_` that they are written as."""
    if len(node.arguments) == 1 and arity != 1:
        only = node.arguments[0]
        if type(only) is tree.AnyPattern:
            return (only,) * arity
        if type(only) is tree.TuplePattern and arity > 1:
            return only.items
    return node.arguments


PATTERN_RULES: dict[type, Callable[..., Step | Type]] = {
    tree.VarPattern: name,
    tree.AnyPattern: wildcard,
    tree.LiteralPattern: literal,
    tree.TuplePattern: tuple_,
    tree.ArrayPattern: array,
    tree.ConstructPattern: construction,
    tree.RecordPattern: record,
    tree.OrPattern: either,
    tree.AsPattern: alias,
    tree.AnnotatedPattern: annotated,
}
