"""Running the typing rules again on a program with small changes, to see what they would mend."""

from __future__ import annotations

import enum
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits
from hm.engine.annotations import Named
from hm.engine.environment import Environment, adding
from hm.engine.inference import NO_LOCALS, RULES, Inference, Outcome
from hm.engine.meanings import DataConstructor, Item, Kind
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse, Problem, Rejected
from hm.engine.rules import Scope, Step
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

    def phrase(self, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
        before = self.environment
        try:
            return super().phrase(node, scope)
        except Rejected as rejected:  # a fault in a declaration, which leaves nothing to go on with
            self.fail(rejected.problem)
            return Outcome(
                replace(before, solved=self.solver.lasting(), next_number=self.solver.next)
            )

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
        if not (self.edits and isinstance(problem, Misuse) and problem.fault is Fault.AMBIGUOUS):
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
    """A phrase or a part of one, with the Γ that it was inferred in and what it declared."""

    phrase: tree.Phrase
    before: Environment
    items: Sequence[Item] = ()
    scope: Scope = NO_LOCALS
    named: Named | None = None


class Attempt(NamedTuple):
    """How a trial of a site went."""

    problems: list[Problem]
    environment: Environment


class Site:
    """Where a mistake may be: the failing unit, which is last, and the earlier ones it rests on."""

    def __init__(self, units: Sequence[Unit], mode: Mode, limits: Limits, work: Budget) -> None:
        self.units, self.mode, self.limits, self.work = units, mode, limits, work
        self.ignored: set[int] = set()  # nodes whose problems have been dealt with
        self.spread: set[int] = set()  # the constructors of several arguments that trials have met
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
        return id(around) in self.spread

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
        pending = self.units[first].before.pending
        renewed: list[tuple[Item, Item]] = []  # what an earlier unit declared, and does now
        problems: list[Problem] = []
        for unit in self.units[first:]:
            before = adding(
                unit.before, [new for old, new in renewed if _is_current(old, unit.before)]
            )
            before = replace(before, solved=solved, next_number=number, pending=pending)
            w = (start or Trial)(before, mode or self.mode, type_budget(self.limits))
            w.edits, w.generalized, w.named = edits, forced, Named(number, unit.named)
            edited = edits.get(id(unit.phrase))
            after, items, _ = w.phrase(
                edited if isinstance(edited, tree.Definition) else unit.phrase, unit.scope
            )
            self.work.spend(w.visited + 10 + (self.limits.type_work - w.solver.budget.left) // 2)
            solved, number, pending = after.solved, after.next_number, after.pending
            renewed += zip(unit.items, items)
            self.spread.update(
                n for n, c in w.chosen.items() if type(c) is DataConstructor and c.arity > 1
            )
            problems += [problem for problem in w.problems if id(problem.node) not in self.ignored]
        return Attempt(problems, after)


def _is_current(item: Item, environment: Environment) -> bool:
    """Whether `item` is a value or a module that nothing has hidden by `environment`."""
    table = environment.entries if item.kind is Kind.VALUE else environment.modules
    return table.get(item.name) is item.meaning
