"""Running the typing rules again on a program with small changes, to see what they would mend."""

from __future__ import annotations

import enum
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits
from hm.engine.environment import Environment
from hm.engine.inference import NO_LOCALS, Inference
from hm.engine.modes import Mode
from hm.engine.problems import Problem
from hm.engine.rules import RULES, Scope, Step
from hm.engine.value_restriction import Restriction
from hm.traversal import children, uses
from hm.types.terms import Type, TypeVar
from hm.types.unification import type_budget

# Named variables are weak, so what a trial learns of them outlasts every `let`.
FOUND, WANTED = TypeVar("found"), TypeVar("wanted")


class Edit(enum.Enum):
    HOLE = enum.auto()  # the expression is gone, and any type fits in its place
    DETACHED = enum.auto()  # it is still checked, but its type is cut off from its context


# By the identity of the node to change.
Edits = Mapping[int, Edit | tree.Expression | tree.Definition]

HOLE = tree.Var("_")
"""Stands for a hole inside a replacement."""


class Trial(Inference):
    """An inference that makes `edits`, and collects problems where another would stop."""

    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        super().__init__(environment, mode, budget)
        self.problems: list[Problem] = []
        self.visited = 0
        self.edits: Edits = {}
        self.generalized: Container[int] = ()  # right-hand sides to generalize regardless

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        self.visited += 1
        edit = self.edits.get(id(node), node)
        if edit is Edit.HOLE or edit is HOLE:
            return self.fresh()
        if edit is Edit.DETACHED:
            return self._detached(node, scope)
        return RULES[type(edit)](self, edit, scope)

    def _detached(self, node: tree.Expression, scope: Scope) -> Step:
        self.solver.unify(FOUND, (yield RULES[type(node)](self, node, scope)))
        return WANTED

    def fail(self, problem: Problem) -> Type:
        self.problems.append(problem)
        return self.fresh()

    def assigns(self, target: tree.Var, scope: Scope) -> None:
        if not self.generalized:
            super().assigns(target, scope)

    def restriction(
        self, value: tree.Expression, assigned: bool, scope: Scope, mode: Mode
    ) -> Restriction | None:
        edit = self.edits.get(id(value))
        if isinstance(edit, tree.Lambda):
            value = edit
        return (
            None
            if id(value) in self.generalized
            else super().restriction(value, assigned, scope, mode)
        )


class Unit(NamedTuple):
    """A phrase or a part of one, with the Γ that it was inferred in and the one that it left."""

    phrase: tree.Phrase
    before: Environment
    after: Environment | None = None
    scope: Scope = NO_LOCALS
    named: Mapping[str, Type] = {}


class Attempt(NamedTuple):
    """How a trial of a site went."""

    problems: list[Problem]
    environment: Environment


class Site:
    """Where a mistake may be: the failing unit, which is last, and the earlier ones it rests on."""

    def __init__(self, units: Sequence[Unit], mode: Mode, limits: Limits, work: Budget) -> None:
        self.units, self.mode, self.limits, self.work = units, mode, limits, work
        self.ignored: set[int] = set()  # nodes whose problems have been dealt with
        self.parents: dict[int, tree.Node] = {}
        self.unit_of: dict[int, int] = {}
        self.nodes: list[tree.Node] = []
        for index, unit in enumerate(units):
            stack: list[tree.Node] = [unit.phrase]
            while stack:
                node = stack.pop()
                self.nodes.append(node)
                self.unit_of[id(node)] = index
                for child in reversed(children(node)):
                    self.parents[id(child)] = node
                    stack.append(child)
        self.binder_of = {id(use): binder for use, binder in uses(*[unit.phrase for unit in units])}

    def is_wrapper(self, node: tree.Node) -> bool:
        """Whether `node` is only the tuple in which a constructor's arguments are written."""
        around = self.parents.get(id(node))
        if not (
            isinstance(node, tree.Tuple)
            and isinstance(around, tree.Construct)
            and len(around.arguments) == 1
        ):
            return False
        known = self.units[self.unit_of[id(node)]].before.constructors.get(around.name)
        return known is not None and known.arity > 1

    def parent(self, node: tree.Node) -> tree.Node | None:
        around = self.parents.get(id(node))
        return self.parent(around) if around and self.is_wrapper(around) else around

    def ancestors(self, node: tree.Node) -> list[tree.Node]:
        """`node`, and each node around it from the inside out."""
        chain = [node]
        while id(chain[-1]) in self.parents:
            chain.append(self.parents[id(chain[-1])])
        return chain

    def owner(self, binder: tree.VarPattern) -> tree.Lambda | tree.Case | tree.Binding:
        """The node whose pattern `binder` is in."""
        around = self.ancestors(binder)
        return next(n for n in around if isinstance(n, tree.Lambda | tree.Case | tree.Binding))

    def uses_of(self, binder: tree.VarPattern) -> list[tree.Var]:
        return [
            n for n in self.nodes if isinstance(n, tree.Var) and self.binder_of.get(id(n)) is binder
        ]

    def attempt(
        self,
        edits: Edits,
        *,
        generalized: Iterable[int] = (),
        mode: Mode | None = None,
        start: Callable[[Environment, Mode, Budget], Trial] | None = None,
    ) -> Attempt:
        """Infer again from the first unit that changes; from the very first if `start` watches."""
        forced = frozenset(generalized)
        changed = [self.unit_of[node] for node in (*edits, *forced)]
        first = 0 if mode or start else min(changed, default=len(self.units) - 1)
        solved, number = self.units[first].before.solved, self.units[-1].before.next_number
        # The entry that a name had, and where its new one is.
        renewed: dict[str, tuple[object, Environment]] = {}
        problems: list[Problem] = []
        for unit in self.units[first:]:
            values = unit.before.entries
            for name, (old, source) in renewed.items():
                if values.get(name) is old:
                    values = values.set(name, source.entries[name])
            before = replace(unit.before, entries=values, solved=solved, next_number=number)
            w = (start or Trial)(before, mode or self.mode, type_budget(self.limits))
            w.edits, w.generalized, w.named = edits, forced, dict(unit.named)
            edited = edits.get(id(unit.phrase))
            after, names, _ = w.phrase(
                edited if isinstance(edited, tree.Definition) else unit.phrase, unit.scope
            )
            self.work.spend(w.visited + 10 + (self.limits.type_work - w.solver.budget.left) // 2)
            solved, number = after.solved, after.next_number
            if unit.after is not None:
                renewed |= {name: (unit.after.entries[name], after) for name in names}
            problems += [problem for problem in w.problems if id(problem.node) not in self.ignored]
        return Attempt(problems, after)
