"""Algorithm W: one typing rule for each kind of expression.

Each rule takes the inference in progress `w`, an expression, and `scope`, the local part of Γ.
The substitution that W threads through its calls is inside `w`, so the rules need not pass it on.

    (yield w.infer(e, scope))     Γ ⊢ e : T, a recursive call that gives T
    w.expect(e, S, T)             unify S with T, and blame e if they clash
    (yield w.check(e, scope, T))  the one and then the other

The last argument, `expected`, is the type that the context will ask for, if it is known. W itself
never looks at it, so skip it on a first reading. See `expectations`.
"""

from __future__ import annotations

from collections.abc import Sequence

from hm import tree
from hm.base.trampoline import Task
from hm.engine.core.expectations import (
    announced,
    expected_arguments,
    expected_items,
    expected_result,
    foresee,
)
from hm.engine.core.generalization import declared_scheme, generalize, typed_binding
from hm.engine.core.inference import Bound, Expected, Inference, Rules, Scope, Step, TypedBinding
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse
from hm.types.schemes import Scheme
from hm.types.terms import ARROW, BOOL, EXN, PRODUCT, UNIT, Type, TypeApp, parts_of

# The lambda calculus with let


def literal(w: Inference, node: tree.Literal, scope: Scope, expected: Expected) -> Type:
    """Γ ⊢ 1 : int"""
    return node.type


def variable(w: Inference, node: tree.Var, scope: Scope, expected: Expected) -> Step | Type:
    """x : ∀α. T in Γ,  β fresh  ⟹  Γ ⊢ x : [α ↦ β]T"""
    found = w.lookup(node, scope)
    return w.instantiate(node, found) if isinstance(found, Scheme) else found


def abstraction(w: Inference, node: tree.Lambda, scope: Scope, expected: Expected) -> Step:
    """α fresh,  Γ, x : α ⊢ body : T  ⟹  Γ ⊢ λx. body : α -> T"""
    parameters = [w.fresh() for _ in node.parameters]
    expected = expected and expected_result(w, expected, parameters)
    bound: Bound = {}
    for pattern, alpha in zip(node.parameters, parameters):
        yield w.pattern(pattern, alpha, bound)
    result = yield w.infer(node.body, extend(scope, bound), expected)
    return TypeApp(ARROW, (*parameters, result))


def application(w: Inference, node: tree.Apply, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ f : F,  Γ ⊢ a : A,  F = A -> β with β fresh  ⟹  Γ ⊢ f a : β"""
    operator = yield w.infer(node.function, scope)
    remaining = len(node.arguments)
    for arguments in zip(node.arguments) if node.curried else [node.arguments]:
        remaining -= len(arguments)
        known = parts_of(w.resolve(operator), ARROW)
        if len(known) == len(arguments) + 1:
            # F is already P -> R, so the equation comes to A = P, and R serves for β.
            for argument, parameter in zip(arguments, known):
                w.expect(argument, (yield w.infer(argument, scope, parameter)), parameter)
            operator = known[-1]
        elif call := w.other_call(node, operator, remaining + len(arguments), scope):
            return (yield call)
        else:
            operands = []
            for argument, wanted in zip(arguments, expected_arguments(w, operator, len(arguments))):
                operands.append((yield w.infer(argument, scope, wanted)))
            result = w.fresh() if remaining else w.fresh_result()
            w.expect(node.function, operator, TypeApp(ARROW, (*operands, result)))
            operator = result
    return operator


def let(w: Inference, node: tree.Let, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ e : S,  Γ, x : generalize(Γ, S) ⊢ body : T  ⟹  Γ ⊢ let x = e in body : T"""
    for binding in (yield from definition(w, node, scope)):
        scope = extend(scope, binding.names)
    return (yield w.infer(node.body, scope, expected))


def definition(
    w: Inference, node: tree.Let | tree.Definition, scope: Scope
) -> Task[Type, list[TypedBinding]]:
    """The bindings of a `let`, generalized. Their right-hand sides are one level deeper."""
    w.solver.enter()
    typed = yield from (recursive_bindings if node.recursive else bindings)(w, node, scope)
    generalize(w, node, typed, scope)
    w.solver.leave()
    if len(typed) > 1:
        require_distinct_names(w, node, typed)
    return typed


def bindings(
    w: Inference, node: tree.Let | tree.Definition, scope: Scope
) -> Task[Type, list[TypedBinding]]:
    """Γ ⊢ e : S  ⟹  x : S"""
    typed = []
    for binding in node.bindings:
        bound: Bound = {}
        expected = announced(w, binding.signature or binding.pattern)
        found = yield w.infer(binding.value, scope, expected)
        yield w.pattern(binding.pattern, found, bound)
        declared = (yield from declared_scheme(w, binding, found)) if binding.signature else None
        typed.append(typed_binding(w, scope, binding, found, bound, declared))
    return typed


def recursive_bindings(
    w: Inference, node: tree.Let | tree.Definition, scope: Scope
) -> Task[Type, list[TypedBinding]]:
    """α fresh,  Γ, f : α ⊢ e : α  ⟹  f : α. Only a declared scheme makes f polymorphic in e."""
    for feature in w.features:
        feature.check_recursion(w, node, scope)
    assumed = []
    for binding in node.bindings:
        bound: Bound = {}
        alpha = yield w.pattern(binding.pattern, w.fresh(), bound)
        declared = (yield from declared_scheme(w, binding, alpha)) if binding.signature else None
        assumed.append((binding, alpha, bound, declared))
        scope = extend(scope, dict.fromkeys(bound, declared) if declared else bound)
    for binding, alpha, _, _ in assumed[1:]:  # these can be called before they are inferred
        foresee(w, alpha, announced(w, binding.value))
    for binding, alpha, _, _ in assumed:
        yield w.check(binding.value, scope, alpha)
    return [typed_binding(w, scope, *each) for each in assumed]


def conditional(w: Inference, node: tree.If, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ test : bool,  Γ ⊢ then : T,  Γ ⊢ otherwise : T  ⟹  Γ ⊢ if … : T"""
    yield w.check(node.test, scope, BOOL)
    result = yield w.infer(node.then, scope, expected)
    if node.otherwise is None:
        w.expect(node.then, result, UNIT)
        return UNIT
    foresee(w, result, expected)
    yield w.check(node.otherwise, scope, result)
    return result


def hole(w: Inference, node: tree.Hole, scope: Scope, expected: Expected) -> Type:
    """α fresh  ⟹  Γ ⊢ _ : α"""
    return w.fresh()


# Tuples and matching


def tuple_(w: Inference, node: tree.Tuple, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ a : S,  Γ ⊢ b : T  ⟹  Γ ⊢ (a, b) : S * T"""
    items = []
    for item, of_item in zip(node.items, expected_items(w, expected, PRODUCT, len(node.items))):
        items.append((yield w.infer(item, scope, of_item)))
    return TypeApp(PRODUCT, tuple(items))


def match(w: Inference, node: tree.Match, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ subject : S,  each case takes S to T  ⟹  Γ ⊢ match subject with cases : T

    OCaml generalizes the names that the patterns bind, as if `match` were a `let`.
    """
    is_like_let = node.polymorphic and w.mode in (Mode.RELAXED, Mode.UNRESTRICTED)
    if is_like_let:
        w.solver.enter()
    subject = yield w.infer(node.subject, scope)
    bound: list[Bound] = [{} for _ in node.cases]
    for case, names in zip(node.cases, bound):
        yield w.pattern(case.pattern, subject, names)
    if is_like_let:
        restriction = w.restriction(node.subject, scope, w.mode)
        typed = [TypedBinding(node.subject, subject, names, restriction) for names in bound]
        generalize(w, node, typed, scope)
        w.solver.leave()
    if not node.cases:
        return w.fresh()
    result = None
    for case, names in zip(node.cases, bound):
        result = yield from branch(w, case, extend(scope, names), result, expected)
    assert result is not None
    if node.handlers:
        yield from handlers(w, node.handlers, scope, result, expected)
    return result


def branch(
    w: Inference, case: tree.Case, scope: Scope, result: Type | None, expected: Expected
) -> Step:
    """Γ ⊢ guard : bool,  Γ ⊢ body : T, which is the `result` of the earlier cases if any."""
    if case.guard is not None:
        yield w.check(case.guard, scope, BOOL)
    if result is None:
        return (yield w.infer(case.body, scope, expected))
    foresee(w, result, expected)
    w.expect(case.body, (yield w.infer(case.body, scope, result)), result)
    return result


# Effects


def sequence(w: Inference, node: tree.Sequence, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ a : S,  Γ ⊢ b : T  ⟹  Γ ⊢ a; b : T"""
    for step in node.steps[:-1]:
        yield w.infer(step, scope)
    return (yield w.infer(node.steps[-1], scope, expected))


def assignment(w: Inference, node: tree.Assign, scope: Scope, expected: Expected) -> Step:
    """x : T in Γ, not a polymorphic scheme,  Γ ⊢ e : T  ⟹  Γ ⊢ set x = e : unit"""
    name = node.target.name
    w.values.note_cell(name)
    if w.mode is not Mode.UNRESTRICTED and (name in scope or name in w.environment):
        found = w.lookup(node.target, scope)
        if isinstance(found, Scheme) and found.variables:
            w.fail(Misuse(node.target, Fault.ASSIGNS_POLYMORPHIC, name))
    contents = yield w.infer(node.target, scope)
    yield w.check(node.value, scope, contents)
    return UNIT


def try_(w: Inference, node: tree.Try, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ body : T,  each case takes exn to T  ⟹  Γ ⊢ try body with cases : T"""
    result = yield w.infer(node.body, scope, expected)
    return (yield from handlers(w, node.cases, scope, result, expected))


def handlers(
    w: Inference, cases: Sequence[tree.Case], scope: Scope, result: Type, expected: Expected
) -> Step:
    for case in cases:
        bound: Bound = {}
        yield w.pattern(case.pattern, EXN, bound)
        yield from branch(w, case, extend(scope, bound), result, expected)
    return result


def extend(scope: Scope, names: Bound) -> Scope:
    """Γ, x : T"""
    for name, t in names.items():
        scope = scope.set(name, t)
    return scope


def require_distinct_names(
    w: Inference, node: tree.Let | tree.Definition, typed: list[TypedBinding]
) -> None:
    earlier: set[str] = set()
    for binding, each in zip(node.bindings, typed):
        for name in sorted(earlier.intersection(each.names)):
            w.fail(Misuse(binding.pattern, Fault.REPEATED, name))
        earlier.update(each.names)


RULES: Rules = {
    tree.Literal: literal,
    tree.Var: variable,
    tree.Lambda: abstraction,
    tree.Apply: application,
    tree.Let: let,
    tree.If: conditional,
    tree.Hole: hole,
    tree.Tuple: tuple_,
    tree.Match: match,
    tree.Sequence: sequence,
    tree.Assign: assignment,
    tree.Try: try_,
}
