"""What a `let` does once its right-hand sides have types."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hm import tree
from hm.modes import Mode, Restriction
from hm.problems import Fault, Misuse
from hm.schemes import Scheme, free_variables
from hm.trampoline import Task
from hm.types import Type, variables

if TYPE_CHECKING:
    from hm.inference import Inference
    from hm.rules import Bound, Scope

Meanings: TypeAlias = dict[str, Type | Scheme]  # a bare type is monomorphic
Binder: TypeAlias = tree.Let | tree.Definition | tree.Match


class Side(NamedTuple):
    """One right-hand side: its type, the names bound to its parts, and what holds them back."""

    type: Type
    bound: Bound
    restriction: Restriction | None
    signed: tuple[tree.Binding, Scheme] | None = None


def generalize(w: Inference, sides: list[Side], outer: int) -> list[Meanings]:
    """Quantify each variable that is not in Γ and that the value restriction lets go.

    To withhold a variable is to bring it out to the `outer` level, as if Γ held it.
    """
    solver = w.solver
    for each in sides:
        if each.signed or each.restriction in (None, Restriction.NOT_COVARIANT):
            w.settle()
    for each in sides:
        if each.restriction is Restriction.NOT_COVARIANT:
            solver.keep_dangerous(each.type, outer)
        elif each.restriction is not None:
            solver.lower(each.type, outer)
    results = []
    for each in sides:
        if each.signed:
            _check_signature(w, *each.signed, each.type)
        meanings: Meanings = dict(each.bound)
        if each.restriction in (None, Restriction.NOT_COVARIANT):
            for name, t in each.bound.items():
                if t.newest >= solver.level:
                    scheme = solver.generalize(t)
                    meanings[name] = scheme if scheme.variables or not outer else scheme.body
        if each.restriction and not outer:
            w.restricted.update(dict.fromkeys(each.bound, each.restriction))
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
    meanings = groups[0].copy() if groups else {}
    for binding, group in zip(node.bindings[1:], groups[1:]):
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
        w.fail(Misuse(binding.value, Fault.LESS_GENERAL, types=(*types, *promise.variables)))
