"""The typing rules for patterns.

Each takes the type of the value being matched, adds the names that the pattern binds to
`bound`, and gives that type back.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from hm import tree
from hm.engine.meanings import DataConstructor
from hm.engine.problems import Fault, Misuse
from hm.engine.rules import Bound, Step
from hm.types.schemes import Scheme
from hm.types.terms import (
    ARRAY,
    ARROW,
    PRODUCT,
    Type,
    TypeVar,
    applied,
    function,
    parts_of,
    product,
)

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
        w.expect(node, applied(PRODUCT, parts), subject)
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
    arguments = spread(node, w.arity(node, subject))
    *fields, result = w.constructor(node, len(arguments))
    w.expect(node, result, subject)
    for argument, field in zip(arguments, fields):
        yield w.pattern(argument, field, bound)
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
    yield w.pattern(node.alias, (yield _as_matched(w, node.pattern, subject)), bound)
    return subject


def _as_matched(w: Inference, node: tree.Pattern, subject: Type) -> Step:
    """The type of the values that `node` matches. That of `[]` is any list, whatever `subject`."""
    known = w.chosen.get(id(node))
    if type(node) is tree.OrPattern:
        left = yield _as_matched(w, node.left, subject)
        w.expect(node.right, (yield _as_matched(w, node.right, subject)), left)
        return left
    if type(node) is tree.TuplePattern:
        signature = Scheme(
            own := tuple(map(TypeVar, range(1, len(node.items) + 1))), function(own, product(*own))
        )
        inside = node.items
    elif (
        type(node) is tree.ConstructPattern
        and type(known) is DataConstructor
        and not (known.owner and known.owner.private)
    ):
        signature, inside = known.scheme, spread(node, known.arity)
    else:
        return subject
    *fields, old = parts_of(w.solver.instantiate(signature), ARROW)
    w.settle()
    if not signature.variables or not w.unifies(old, subject):
        return subject
    *new_fields, new = parts_of(w.solver.instantiate(signature), ARROW)
    for part, field, new_field in zip(inside, fields, new_fields):
        w.unifies(new_field, (yield _as_matched(w, part, field)))
    return new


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
    tree.OrPattern: either,
    tree.AsPattern: alias,
    tree.AnnotatedPattern: annotated,
}
