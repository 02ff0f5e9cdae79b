"""What a `let` does once its right-hand sides have types."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from hm import tree
from hm.base.frozen import builder, frozen
from hm.base.trampoline import Task
from hm.engine import classes
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse
from hm.engine.solver import Solver
from hm.engine.value_restriction import Restriction, withhold
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import Type, TypeVar, variables

if TYPE_CHECKING:
    from hm.engine.inference import Inference
    from hm.engine.rules import Bound, Scope

Meanings: TypeAlias = dict[str, Type | Scheme]  # a bare type is monomorphic
Binder: TypeAlias = tree.Let | tree.Definition | tree.Match

_GENERALIZING = (None, Restriction.NOT_COVARIANT)


@frozen
class Side:
    """One right-hand side: its type, the names bound to its parts, and what holds them back."""

    type: Type
    bound: Bound
    restriction: Restriction | None
    signed: tuple[tree.Binding, Scheme] | None = None


_Side = builder(Side)


def generalize(w: Inference, sides: list[Side], outer: int) -> list[Meanings]:
    """Quantify each variable that is not in Γ and that the value restriction lets go."""
    solver = w.solver
    for each in sides:
        if each.signed or each.restriction in _GENERALIZING:
            w.settle()
            break
    for each in sides:
        if each.restriction is not None:
            withhold(solver, each.type, each.restriction, outer)
    constraints = classes.generalizable(w, sides, outer) if w.obligations else ()
    results = []
    for each in sides:
        bound, restriction = each.bound, each.restriction
        if signed := each.signed:
            _check_promise(w, signed[0].value, signed[1], each.type, restriction)
        meanings: Meanings = dict(bound)
        if restriction in _GENERALIZING:
            for name, part in bound.items():
                if part.newest >= solver.level:
                    scheme = solver.generalize(part)
                    if constraints:
                        scheme = classes.constrained(scheme, constraints)
                    meanings[name] = scheme if scheme.variables or not outer else scheme.body
        if restriction and not outer:
            w.restricted.update(dict.fromkeys(bound, restriction))
        results.append(meanings)
    solver.level = outer
    return results


def side(
    w: Inference, scope: Scope, binding: tree.Binding, t: Type, bound: Bound, promise: Scheme | None
) -> Side:
    mode = _asking(w.mode) if promise else w.mode
    held = w.restriction(binding.value, binding.assigned, scope, mode)
    return _Side(t, bound, held, (binding, promise) if promise else None)


def merged(w: Inference, node: tree.Let | tree.Definition, groups: list[Meanings]) -> Meanings:
    """The names of all of a `let`'s bindings, which must be distinct."""
    if len(groups) == 1:
        return groups[0]
    meanings: Meanings = {}
    for binding, group in zip(node.bindings, groups):
        for name in sorted(group.keys() & meanings.keys()):
            w.fail(Misuse(binding.pattern, Fault.REPEATED, name))
        meanings |= group
    return meanings


def read_signature(w: Inference, binding: tree.Binding, found: Type) -> Task[Type, Scheme]:
    """The scheme that `let f : 'a. T = ...` promises."""
    assert binding.signature is not None
    rigid = {name: w.fresh() for name in binding.signature.variables}
    written = yield w.annotation(binding.signature.body, rigid)
    w.expect(binding.value, found, written)
    return Scheme(tuple(rigid.values()), written)


def keep_promise(
    w: Inference, value: tree.Expression, promise: Scheme, scope: Scope, outer: int
) -> None:
    """Come back out to `outer` from a `value` that has a `promise` and no name."""
    w.settle()
    held = w.restriction(value, False, scope, _asking(w.mode))
    if held:
        withhold(w.solver, promise.body, held, outer)
    classes.hold_back(w, outer)
    _check_promise(w, value, promise, promise.body, held)
    w.solver.level = outer


def is_kept(solver: Solver, promise: Scheme) -> bool:
    """Whether the promised variables are still distinct variables that nothing else can reach."""
    now = [solver.resolve(x) for x in promise.variables]
    escaped = {y for x in free_variables(promise) for y in variables(solver.apply(x))}
    return all(map(solver.is_local, now)) and len(set(now) - escaped) == len(now)


def _check_promise(
    w: Inference, value: tree.Expression, promise: Scheme, found: Type, held: Restriction | None
) -> None:
    if not is_kept(w.solver, promise):
        types = w.solver.generalize(w.solver.apply(found)), promise
        weak = any(
            type(y := w.resolve(x)) is TypeVar and not w.solver.is_local(y)
            for x in promise.variables
        )
        w.fail(Misuse(value, Fault.LESS_GENERAL, types=types, restriction=held if weak else None))


def _asking(mode: Mode) -> Mode:
    """A signature asks for polymorphism, so it gets it even where the mode infers none."""
    return Mode.POLY if mode in (Mode.CHECKED, Mode.MONO) else mode
