"""Written type variables that are rigid, as Standard ML's are.

    fun f (x : 'a) = x + 1          is an error, where OCaml would let 'a become int

Such a variable is inferred like any other. When the `let` that it belongs to generalizes, it must
still be a variable, distinct from the others, and one that can be generalized.
"""

from __future__ import annotations

from collections.abc import Iterable

from hm import tree
from hm.engine.core.inference import Binder, Feature, Inference, TypedBinding
from hm.engine.environment import Environment
from hm.engine.features.classes import Classes
from hm.engine.modes import Restriction
from hm.engine.problems import Fault, Misuse
from hm.types.schemes import Predicate
from hm.types.terms import Type, TypeVar


class RigidVariables(Feature):
    def __init__(self, environment: Environment) -> None:
        self.open: list[tuple[int, tree.TypeUnknown, TypeVar]] = []  # each with its level

    def introduce(self, w: Inference, written: tree.TypeUnknown) -> TypeVar:
        self.open.append((w.solver.level, written, x := w.fresh()))
        return x

    def constraints(
        self, w: Inference, node: Binder, typed: list[TypedBinding]
    ) -> Iterable[Predicate]:
        if not (self.open and self.open[-1][0] >= w.solver.level):
            return ()
        w.settle()
        own = [(written, x) for level, written, x in self.open if level >= w.solver.level]
        del self.open[-len(own) :]
        why = next(filter(None, [each.restriction for each in typed]), None)
        seen: dict[Type, str] = {}
        given = []
        for written, x in own:
            t, name = w.resolve(x), written.name or "_"
            if type(t) is not TypeVar:
                w.fail(Misuse(written, Fault.RIGID_SOLVED, name, types=(w.solver.apply(t),)))
            elif t in seen:
                w.fail(Misuse(written, Fault.RIGID_SHARED, name, detail=seen[t]))
            elif not (w.solver.is_generalizable(t) or why is Restriction.MODE):
                w.fail(Misuse(written, Fault.RIGID_ESCAPES, name, restriction=why))
            seen[t] = name
            given += [of(t) for of in written.classes]
        w.feature(Classes).require_given(w, set(seen), given, "annotation")
        return given
