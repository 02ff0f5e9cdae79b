"""Algorithm W: one typing rule for each kind of expression.

Each rule takes the inference in progress `w`, an expression, and `scope`, the local part of Γ.
Read `(yield w.infer(e, scope))` as a recursive call, "Γ ⊢ e : T", and `w.expect(e, S, T)` as
"unify S with T, and blame e if they clash"; `w.check(e, scope, T)` is the one and then the other.
The substitution that W threads through its calls is inside `w`, so the rules need not pass it on.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

from pyrsistent import PMap

from hm import tree
from hm.base.maps import assoc
from hm.base.trampoline import Task
from hm.engine import namesakes
from hm.engine.generalization import Meanings, Side, merged, read_signature, side
from hm.engine.modes import Mode
from hm.engine.side_conditions import check_parameters, check_recursion
from hm.types.schemes import Scheme
from hm.types.terms import (
    ARRAY,
    ARROW,
    BOOL,
    EXN,
    LIST,
    PRODUCT,
    UNIT,
    Type,
    applied,
    parts_of,
)

if TYPE_CHECKING:
    from hm.engine.inference import Inference

Scope: TypeAlias = PMap[str, Type | Scheme]
Bound: TypeAlias = dict[str, Type]  # the names that a pattern binds
Step: TypeAlias = Task[Type, Type]

_POLYMORPHIC_MATCH = (Mode.RELAXED, Mode.UNRESTRICTED)

# The lambda calculus with let


def literal(w: Inference, node: tree.Literal, scope: Scope) -> Type:
    """Γ ⊢ 1 : int"""
    return node.type


def variable(w: Inference, node: tree.Var, scope: Scope) -> Step | Type:
    """x : ∀α. T in Γ,  β fresh  ⟹  Γ ⊢ x : [α ↦ β]T"""
    found = w.lookup(node, scope)
    return w.instantiate(node, found) if isinstance(found, Scheme) else found


def abstraction(w: Inference, node: tree.Lambda, scope: Scope) -> Step:
    """α fresh,  Γ, x : α ⊢ body : T  ⟹  Γ ⊢ λx. body : α -> T"""
    check_parameters(w, node)
    bound: Bound = {}
    parameters = []
    for parameter in node.parameters:
        parameters.append((yield w.pattern(parameter, w.fresh(), bound)))
        w.must_cover(parameter)
    w.shapes[id(node)] = parameters
    result = yield w.infer(node.body, extend(scope, bound))
    return applied(ARROW, (*parameters, result))


def application(w: Inference, node: tree.Apply, scope: Scope) -> Step:
    """Γ ⊢ f : F,  Γ ⊢ a : A,  F = A -> β with β fresh  ⟹  Γ ⊢ f a : β"""
    operator = yield w.infer(node.function, scope)
    remaining = len(node.arguments)
    for arguments in zip(node.arguments) if node.curried else [node.arguments]:
        remaining -= len(arguments)
        known = parts_of(w.resolve(operator), ARROW)
        if len(known) == len(arguments) + 1:
            # F is already P -> R, so the equation comes to A = P, and R serves for β.
            for i, argument in enumerate(arguments):
                yield w.check(argument, scope, known[i])
            operator = known[-1]
        else:
            operands = []
            for argument in arguments:
                operands.append((yield w.infer(argument, scope)))
            result = w.fresh() if remaining else w.result_of(node)
            w.expect(node.function, operator, applied(ARROW, (*operands, result)))
            operator = result
    return operator


def let(w: Inference, node: tree.Let, scope: Scope) -> Step:
    """Γ ⊢ e : S,  Γ, x : generalize(Γ, S) ⊢ body : T  ⟹  Γ ⊢ let x = e in body : T"""
    return (yield w.infer(node.body, extend(scope, (yield from definition(w, node, scope)))))


def definition(
    w: Inference, node: tree.Let | tree.Definition, scope: Scope
) -> Task[Type, Meanings]:
    """The names that a `let` binds, generalized. Its right-hand sides are one level deeper."""
    outer = w.enter()
    sides = yield from (recursive_bindings if node.recursive else bindings)(w, node, scope)
    return merged(w, node, w.generalize(node, sides, scope, outer))


def bindings(
    w: Inference, node: tree.Let | tree.Definition, scope: Scope
) -> Task[Type, list[Side]]:
    """Γ ⊢ e : S  ⟹  x : S"""
    sides = []
    for binding in node.bindings:
        bound: Bound = {}
        found = yield w.pattern(binding.pattern, (yield w.infer(binding.value, scope)), bound)
        w.must_cover(binding.pattern)
        promise = (yield from read_signature(w, binding, found)) if binding.signature else None
        sides.append(side(w, scope, binding, found, bound, promise))
    return sides


def recursive_bindings(
    w: Inference, node: tree.Let | tree.Definition, scope: Scope
) -> Task[Type, list[Side]]:
    """α fresh,  Γ, f : α ⊢ e : α  ⟹  f : α. Only a signature makes f polymorphic inside e."""
    check_recursion(w, node)
    assumed = []
    for binding in node.bindings:
        bound: Bound = {}
        own = yield w.pattern(binding.pattern, w.fresh(), bound)
        promise = (yield from read_signature(w, binding, own)) if binding.signature else None
        assumed.append((binding, own, bound, promise))
        scope = extend(scope, dict.fromkeys(bound, promise) if promise else bound)
    for binding, own, _, _ in assumed:
        yield w.check(binding.value, scope, own)
    return [side(w, scope, *each) for each in assumed]


def conditional(w: Inference, node: tree.If, scope: Scope) -> Step:
    """Γ ⊢ test : bool,  Γ ⊢ then : T,  Γ ⊢ otherwise : T  ⟹  Γ ⊢ if … : T"""
    yield w.check(node.test, scope, BOOL)
    result = yield w.infer(node.then, scope)
    if node.otherwise is None:
        w.expect(node.then, result, UNIT)
        return UNIT
    yield w.check(node.otherwise, scope, result)
    return result


def annotated(w: Inference, node: tree.Annotated, scope: Scope) -> Step:
    """Γ ⊢ e : T  ⟹  Γ ⊢ (e : T) : T"""
    written = yield w.annotation(node.annotation)
    yield w.check(node.expression, scope, written)
    return written


def hole(w: Inference, node: tree.Hole, scope: Scope) -> Type:
    """α fresh  ⟹  Γ ⊢ _ : α"""
    w.holes.append((node, alpha := w.fresh(), scope, w.environment))
    return alpha


# Effects


def sequence(w: Inference, node: tree.Sequence, scope: Scope) -> Step:
    """Γ ⊢ a : S,  Γ ⊢ b : T  ⟹  Γ ⊢ a; b : T"""
    result: Type = UNIT
    for step in node.steps:
        result = yield w.infer(step, scope)
    return result


def assignment(w: Inference, node: tree.Assign, scope: Scope) -> Step:
    """x : T in Γ,  Γ ⊢ e : T  ⟹  Γ ⊢ set x = e : unit"""
    w.assigns(node.target, scope)
    held = yield w.infer(node.target, scope)
    yield w.check(node.value, scope, held)
    return UNIT


def attempt(w: Inference, node: tree.Try, scope: Scope) -> Step:
    """Γ ⊢ body : T,  each case takes exn to T  ⟹  Γ ⊢ try body with cases : T"""
    result = yield w.infer(node.body, scope)
    w.must_cover(node)
    return (yield from handlers(w, node.cases, scope, result))


def handlers(w: Inference, cases: Sequence[tree.Case], scope: Scope, result: Type) -> Step:
    for case in cases:
        bound: Bound = {}
        yield w.pattern(case.pattern, EXN, bound)
        yield from branch(w, case, extend(scope, bound), result)
    return result


# Data


def tuple_(w: Inference, node: tree.Tuple, scope: Scope) -> Step:
    """Γ ⊢ a : S,  Γ ⊢ b : T  ⟹  Γ ⊢ (a, b) : S * T"""
    items = []
    for item in node.items:
        items.append((yield w.infer(item, scope)))
    return applied(PRODUCT, tuple(items))


def collection(w: Inference, node: tree.Collection, scope: Scope) -> Step:
    """Γ ⊢ a : T,  Γ ⊢ b : T  ⟹  Γ ⊢ [a; b] : T list"""
    element = (yield w.infer(node.items[0], scope)) if node.items else w.fresh()
    for item in node.items[1:]:
        yield w.check(item, scope, element)
    if w.environment.own_lists and not node.mutable:
        return namesakes.own_list(w, node, element)
    return applied(ARRAY if node.mutable else LIST, (element,))


def construction(w: Inference, node: tree.Construct, scope: Scope) -> Step:
    """C : ∀α. S -> T,  β fresh,  Γ ⊢ e : [α ↦ β]S  ⟹  Γ ⊢ C e : [α ↦ β]T"""
    arguments = spread(node, w.arity(node))
    *fields, result = w.constructor(node, len(arguments))
    w.shapes[id(node)] = result
    for argument, field in zip(arguments, fields):
        yield w.check(argument, scope, field)
    return result


def match(w: Inference, node: tree.Match, scope: Scope) -> Step:
    """Γ ⊢ subject : S,  each case takes S to T  ⟹  Γ ⊢ match subject with cases : T"""
    outer = w.enter() if node.polymorphic and w.mode in _POLYMORPHIC_MATCH else None
    subject = yield w.infer(node.subject, scope)
    bound: list[Bound] = [{} for _ in node.cases]
    for case, names in zip(node.cases, bound):
        yield w.pattern(case.pattern, subject, names)
    w.must_cover(node)
    scopes: Sequence[Mapping[str, Type | Scheme]] = bound
    if outer is not None:
        held = w.restriction(node.subject, False, scope, w.mode)
        scopes = w.generalize(node, [Side(subject, names, held) for names in bound], scope, outer)
    if not node.cases:
        return w.fresh()
    result = yield from branch(w, node.cases[0], extend(scope, scopes[0]))
    for case, visible in zip(node.cases[1:], scopes[1:]):
        yield from branch(w, case, extend(scope, visible), result)
    return (yield from handlers(w, node.handlers, scope, result)) if node.handlers else result


def branch(w: Inference, case: tree.Case, scope: Scope, result: Type | None = None) -> Step:
    if case.guard is not None:
        yield w.check(case.guard, scope, BOOL)
    return (yield w.check(case.body, scope, result) if result else w.infer(case.body, scope))


def extend(scope: Scope, names: Mapping[str, Type | Scheme]) -> Scope:
    """Γ, x : T"""
    for name in names:
        scope = assoc(scope, name, names[name])
    return scope


def spread(node: tree.Construct, arity: int) -> tuple[tree.Expression, ...]:
    """A constructor's arguments, out of the tuple that they are written as."""
    if arity > 1 and len(node.arguments) == 1 and type(node.arguments[0]) is tree.Tuple:
        return node.arguments[0].items
    return node.arguments


RULES: dict[type, Callable[..., Step | Type]] = {
    tree.Literal: literal,
    tree.Var: variable,
    tree.Lambda: abstraction,
    tree.Apply: application,
    tree.Let: let,
    tree.If: conditional,
    tree.Annotated: annotated,
    tree.Hole: hole,
    tree.Sequence: sequence,
    tree.Assign: assignment,
    tree.Try: attempt,
    tree.Tuple: tuple_,
    tree.Collection: collection,
    tree.Construct: construction,
    tree.Match: match,
}
