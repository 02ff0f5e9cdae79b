"""The typing rules for the constructors of data types, and for lists and arrays."""

from __future__ import annotations

from collections.abc import Sequence

from hm import tree
from hm.engine.core.expectations import expected_items, foresee
from hm.engine.core.inference import Bound, Expected, Feature, Inference, Scope, Step
from hm.engine.descriptions import DataConstructor
from hm.engine.features.disambiguation import constructor_meant
from hm.engine.features.inline_records import confine, in_place
from hm.engine.features.labels import may_omit
from hm.engine.problems import Fault, Misuse
from hm.traversal import arguments_of, patterns_of
from hm.types.schemes import Scheme
from hm.types.terms import ARRAY, ARROW, LIST, Type, TypeApp, TypeVar, function, parts_of, product


def construction(w: Inference, node: tree.Construct, scope: Scope, expected: Expected) -> Step:
    """C : ∀α. S -> T,  β fresh,  Γ ⊢ e : [α ↦ β]S  ⟹  Γ ⊢ C e : [α ↦ β]T"""
    known = constructor_meant(w, node.name, expected)
    arguments = arguments_of(node, known.arity if known else 1)
    *fields, result = _instance(w, node, known, len(arguments))
    foresee(w, result, expected)
    if known and known.is_inline and arguments:
        if not isinstance(arguments[0], tree.Record | tree.Var | tree.Hole):
            w.fail(Misuse(arguments[0], Fault.INLINE_RECORD))
        scope = in_place(scope, arguments[0])
    for argument, field in zip(arguments, fields):
        found = yield w.infer(argument, scope, field)
        if known and not known.delays:
            may_omit(w, found)
        w.expect(argument, found, field)
    return result


def pattern(w: Inference, node: tree.ConstructPattern, subject: Type, bound: Bound) -> Step:
    """C : ∀α. S -> T,  β fresh,  p : [α ↦ β]S binds Δ  ⟹  C p : [α ↦ β]T binds Δ"""
    known = constructor_meant(w, node.name, subject)
    arguments = patterns_of(node, known.arity if known else 1)
    *fields, result = _instance(w, node, known, len(arguments))
    w.expect(node, result, subject)
    for argument, field in zip(arguments, fields):
        yield w.pattern(argument, field, bound)
        if known and known.is_inline and not confine(argument, field, bound):
            w.fail(Misuse(argument, Fault.INLINE_RECORD))
    if (
        len(node.arguments) < len(arguments)
        and type(written := node.arguments[0]) is tree.AnnotatedPattern
    ):
        w.expect(written, (yield w.annotation(written.annotation, {})), product(*fields))
    return subject


def _instance(
    w: Inference,
    node: tree.Construct | tree.ConstructPattern,
    known: DataConstructor | None,
    given: int,
) -> Sequence[Type]:
    """The types of a constructor's `given` arguments and then of its result, made afresh."""
    w.observer.resolved(node, known)
    if known is None:
        w.fail(Misuse(node, Fault.UNBOUND_CONSTRUCTOR, node.name))
    elif known.arity != given:
        w.fail(Misuse(node, Fault.CONSTRUCTOR_ARITY, node.name, (known.arity, given)))
    else:
        if known.owner and known.owner.private and type(node) is tree.Construct:
            w.fail(Misuse(node, Fault.PRIVATE, types=(known.owner.meaning.body,)))
        return [w.observer.introduced(node, t) for t in _fresh_parts(w, known.scheme)]
    return [w.fresh() for _ in range(given + 1)]


def _fresh_parts(w: Inference, constructor: Scheme) -> Sequence[Type]:
    return parts_of(w.solver.instantiate(constructor)[0], ARROW)


def collection(w: Inference, node: tree.Collection, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ a : T,  Γ ⊢ b : T  ⟹  Γ ⊢ [a; b] : T list"""
    kind = ARRAY if node.mutable else LIST
    (of_item,) = expected_items(w, expected if node.items else None, kind, 1)
    element = (yield w.infer(node.items[0], scope, of_item)) if node.items else w.fresh()
    if of_item and not node.mutable and may_omit(w, element):
        w.expect(node.items[0], element, of_item)
        element = of_item
    foresee(w, element, of_item)
    for item in node.items[1:]:
        yield w.check(item, scope, element)
    name = "::" if node.items else "[]"
    if node.mutable or not w.environment.constructors[name].hides:
        return TypeApp(kind, (element,))
    # The program has a list type of its own, and `[a; b]` is short for `a :: b :: []` there too.
    known = constructor_meant(w, name, expected)
    assert known is not None
    *fields, result = _fresh_parts(w, known.scheme)
    for found, field in zip((element, result), fields):
        w.expect(node, found, field)
    return result


def array_pattern(w: Inference, node: tree.ArrayPattern, subject: Type, bound: Bound) -> Step:
    """p : T binds Δ,  q : T binds Δ′  ⟹  [|p; q|] : T array binds Δ, Δ′"""
    element = w.fresh()
    w.expect(node, ARRAY(element), subject)
    for item in node.items:
        yield w.pattern(item, element, bound)
    return subject


def alias(w: Inference, node: tree.AsPattern, subject: Type, bound: Bound) -> Step:
    """p : T binds Δ,  p matches only values of type S  ⟹  p as x : T binds Δ, x : S"""
    yield w.pattern(node.pattern, subject, bound)
    yield w.pattern(node.alias, (yield _matched(w, node.pattern, subject)), bound)
    return subject


def _matched(w: Inference, node: tree.Pattern, subject: Type) -> Step:
    """The type of the values that `node` matches. That of `[]` is any list, whatever `subject`."""
    if type(node) is tree.OrPattern:
        left = yield _matched(w, node.left, subject)
        w.expect(node.right, (yield _matched(w, node.right, subject)), left)
        return left
    if type(node) is tree.TuplePattern:
        own = tuple(map(TypeVar, range(1, len(node.items) + 1)))
        builder, inside = Scheme(own, function(own, product(*own))), node.items
    elif type(node) is tree.ConstructPattern:
        known = constructor_meant(w, node.name, subject)
        if known is None or (known.owner and known.owner.private):
            return subject
        builder, inside = known.scheme, patterns_of(node, known.arity)
    else:
        return subject
    *fields, old = _fresh_parts(w, builder)
    w.settle()
    if not builder.variables or not w.unifies(old, subject):
        return subject
    *new_fields, new = _fresh_parts(w, builder)
    for part, field, new_field in zip(inside, fields, new_fields):
        w.unifies(new_field, (yield _matched(w, part, field)))
    return new


class Variants(Feature):
    rules = {
        tree.Construct: construction,
        tree.ConstructPattern: pattern,
        tree.Collection: collection,
        tree.ArrayPattern: array_pattern,
        tree.AsPattern: alias,
    }
