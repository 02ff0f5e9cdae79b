"""What a `let` does once its right-hand sides have types."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hm import tree
from hm.base.trampoline import Task
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse
from hm.engine.value_restriction import Restriction, withhold
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import Type, variables

if TYPE_CHECKING:
    from hm.engine.inference import Inference
    from hm.engine.rules import Bound, Scope

Meanings: TypeAlias = dict[str, Type | Scheme]  # a bare type is monomorphic
Binder: TypeAlias = tree.Let | tree.Definition | tree.Match

_GENERALIZING = (None, Restriction.NOT_COVARIANT)


class Side(NamedTuple):
    """One right-hand side: its type, the names bound to its parts, and what holds them back."""

    type: Type
    bound: Bound
    restriction: Restriction | None
    signed: tuple[tree.Binding, Scheme] | None = None


def generalize(w: Inference, sides: list[Side], outer: int) -> list[Meanings]:
    """Quantify each variable that is not in Γ and that the value restriction lets go."""
    solver = w.solver
    if any(each.signed or each.restriction in _GENERALIZING for each in sides):
        w.settle()
    for t, _, restriction, _ in sides:
        if restriction is not None:
            withhold(solver, t, restriction, outer)
    results = []
    for t, bound, restriction, signed in sides:
        if signed:
            _check_signature(w, *signed, t)
        meanings: Meanings = dict(bound)
        if restriction in _GENERALIZING:
            for name, part in bound.items():
                if part.newest >= solver.level:
                    scheme = solver.generalize(part)
                    meanings[name] = scheme if scheme.variables or not outer else scheme.body
        if restriction and not outer:
            w.restricted.update(dict.fromkeys(bound, restriction))
        results.append(meanings)
    solver.level = outer
    return results


def side(
    w: Inference, scope: Scope, binding: tree.Binding, t: Type, bound: Bound, promise: Scheme | None
) -> Side:
    """A signature asks for polymorphism, so it gets it even where the mode infers none."""
    mode = Mode.POLY if promise and w.mode in (Mode.CHECKED, Mode.MONO) else w.mode
    held = w.restriction(binding.value, binding.assigned, scope, mode)
    return Side(t, bound, held, (binding, promise) if promise else None)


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


def _check_signature(w: Inference, binding: tree.Binding, promise: Scheme, found: Type) -> None:
    """The promised variables must still be distinct variables that nothing else can reach."""
    now = [w.resolve(x) for x in promise.variables]
    escaped = {y for x in free_variables(promise) for y in variables(w.solver.apply(x))}
    if not all(map(w.solver.is_local, now)) or len(set(now) - escaped) < len(now):
        types = w.solver.apply(found), promise.body
        w.fail(Misuse(binding.value, Fault.LESS_GENERAL, types=types))
