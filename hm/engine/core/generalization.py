"""What a `let` does once its right-hand sides have types."""

from __future__ import annotations

from typing import cast

from hm import tree
from hm.base.frozen import replace
from hm.base.trampoline import Task
from hm.engine.core.expectations import forget_foreseen
from hm.engine.core.inference import Binder, Bound, Inference, Scope, TypedBinding
from hm.engine.core.solver import Solver
from hm.engine.core.value_restriction import withhold
from hm.engine.modes import Mode, Restriction
from hm.engine.problems import Fault, Misuse
from hm.types.schemes import Predicate, Scheme, constrained, free_variables
from hm.types.terms import Type, TypeVar, variables

_GENERALIZING = (None, Restriction.NOT_COVARIANT)  # under these, a variable may be generalized


def generalize(w: Inference, node: Binder, typed: list[TypedBinding], scope: Scope) -> None:
    """Give each name of the `let` its scheme, in place of its type.

    The scheme quantifies each variable that is not free in Γ, and that the value restriction lets
    go. A variable that one binding withholds is withheld from all the bindings of the `let`.
    """
    solver = w.solver
    forget_foreseen(w)
    for each in typed:
        if each.declared or each.restriction in _GENERALIZING:
            w.settle()
    for each in typed:
        if each.restriction is not None:
            withhold(solver, each.type, each.restriction)
    constraints: list[Predicate] = []
    for feature in w.features:
        constraints += feature.constraints(w, node, typed)
    for each in typed:
        if each.declared:
            check_declared(w, each.value, each.declared, each.type, each.restriction)
        for name, t in each.names.items():
            if isinstance(t, Scheme):  # the pattern has made it polymorphic, as a field can
                w.settle()
                each.names[name] = replace(solver.generalize(t.body), constraints=t.constraints)
            elif each.restriction in _GENERALIZING and t.newest >= solver.level:
                scheme = constrained(solver.generalize(t), constraints)
                each.names[name] = scheme if scheme.variables else scheme.body
    w.generalized(node, typed, scope)


def typed_binding(
    w: Inference,
    scope: Scope,
    binding: tree.Binding,
    t: Type,
    names: Bound,
    declared: Scheme | None,
) -> TypedBinding:
    mode = polymorphic(w.mode) if declared else w.mode
    restriction = w.restriction(binding.value, scope, mode, binding.assigned)
    return TypedBinding(binding.value, t, names, restriction, declared)


# A scheme that the program declares, as in `let f : 'a. 'a -> 'a = …`. Its variables are inferred
# like any others, and are then checked to be rigid: nothing has been learnt about them.


def declared_scheme(w: Inference, binding: tree.Binding, found: Type) -> Task[Type, Scheme]:
    """The scheme that `binding` declares, whose body is the type `found` for the binding."""
    declared = cast("Scheme", (yield w.rules[tree.Forall](w, binding.signature)))
    w.expect(binding.value, found, declared.body)
    return declared


def is_rigid(solver: Solver, declared: Scheme) -> bool:
    """Whether the quantified variables are still distinct, and nothing else can reach them."""
    now = [solver.resolve(x) for x in declared.variables]
    escaped = {y for x in free_variables(declared) for y in variables(solver.apply(x))}
    return all(map(solver.is_generalizable, now)) and len(set(now) - escaped) == len(now)


def check_declared(
    w: Inference, value: tree.Expression, declared: Scheme, found: Type, why: Restriction | None
) -> None:
    """`value` must be as polymorphic as is `declared`. The restriction `why` may be the cause."""
    if not is_rigid(w.solver, declared):
        now = [w.resolve(x) for x in declared.variables]
        is_weak = any(type(x) is TypeVar and not w.solver.is_generalizable(x) for x in now)
        types = w.solver.generalize(w.solver.apply(found)), declared
        w.fail(Misuse(value, Fault.LESS_GENERAL, types=types, restriction=why if is_weak else None))


def polymorphic(mode: Mode) -> Mode:
    """A declared scheme asks for polymorphism, so it gets it even where the mode infers none."""
    return Mode.POLY if mode in (Mode.CHECKED, Mode.MONO) else mode
