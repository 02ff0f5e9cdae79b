"""The typing rules for patterns.

Each takes the type of the `subject` that is being matched, adds the names that the pattern binds
to `bound`, and gives that type back.
"""

from __future__ import annotations

from hm import tree
from hm.engine.core.inference import Bound, Inference, Rules, Step
from hm.engine.problems import Fault, Misuse
from hm.types.schemes import Scheme, as_scheme
from hm.types.terms import PRODUCT, Type, TypeApp, parts_of


def variable(w: Inference, node: tree.VarPattern, subject: Type, bound: Bound) -> Type:
    """x : T binds x : T"""
    bind(w, node, node.name, subject, bound)
    return subject


def wildcard(w: Inference, node: tree.AnyPattern, subject: Type, bound: Bound) -> Type:
    """_ : T binds nothing"""
    return subject


def literal(w: Inference, node: tree.LiteralPattern, subject: Type, bound: Bound) -> Type:
    """1 : int binds nothing"""
    w.expect(node, node.type, subject)
    return subject


def tuple_(w: Inference, node: tree.TuplePattern, subject: Type, bound: Bound) -> Step:
    """p : S binds Δ,  q : T binds Δ′  ⟹  (p, q) : S * T binds Δ, Δ′"""
    parts = parts_of(w.resolve(subject), PRODUCT)
    if not parts or len(parts) != len(node.items):
        parts = tuple([w.fresh() for _ in node.items])
        w.expect(node, TypeApp(PRODUCT, parts), subject)
    for item, part in zip(node.items, parts):
        yield w.pattern(item, part, bound)
    return subject


def either(w: Inference, node: tree.OrPattern, subject: Type, bound: Bound) -> Step:
    """p : T binds Δ,  q : T binds Δ  ⟹  p | q : T binds Δ"""
    left: Bound = {}
    right: Bound = {}
    yield w.pattern(node.left, subject, left)
    yield w.pattern(node.right, subject, right)
    for name, found in (right | left).items():
        t = as_scheme(found).body
        if name in left and name in right:
            w.expect(node.right, as_scheme(right[name]).body, t)
        else:
            w.fail(Misuse(node, Fault.ONE_SIDED, name))
        is_monomorphic = isinstance(found, Scheme) and not found.variables
        bind(w, tree.VarPattern(name, node.span), name, found if is_monomorphic else t, bound)
    return subject


def bind(w: Inference, place: tree.Pattern, name: str, t: Type | Scheme, bound: Bound) -> None:
    if name in bound:
        w.fail(Misuse(place, Fault.REPEATED, name))
    bound[name] = t


RULES: Rules = {
    tree.VarPattern: variable,
    tree.AnyPattern: wildcard,
    tree.LiteralPattern: literal,
    tree.TuplePattern: tuple_,
    tree.OrPattern: either,
}
