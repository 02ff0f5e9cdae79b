"""The phrases that bear on one error, and inferring them again with a change."""

from __future__ import annotations

import enum
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, cast

from hm import tree
from hm.base.frozen import fields, replace
from hm.base.limits import Budget, Limits
from hm.diagnostics.trials import Cuts, Trial
from hm.engine.core.inference import (
    NO_LOCALS,
    Scope,
)
from hm.engine.descriptions import Item, Kind, same_meaning, values_of
from hm.engine.environment import Environment, adding
from hm.engine.features.annotations import Annotations, NamedVariables
from hm.engine.modes import Mode
from hm.engine.phrases import start
from hm.engine.problems import Problem
from hm.traversal import binders, children, last, uses
from hm.types.unification import type_budget


class Role(enum.Enum):
    FAILING = enum.auto()
    EARLIER = enum.auto()  # the failing one rests on it, so the mistake may be there
    WITNESS = enum.auto()  # it uses one of those, so it has a say in their types


class Unit(NamedTuple):
    """A phrase or a part of one, with the Γ that it was inferred in and what it declared."""

    phrase: tree.Phrase
    before: Environment
    role: Role = Role.FAILING
    items: Sequence[Item] = ()
    scope: Scope = NO_LOCALS
    named: NamedVariables | None = None
    position: int = -1  # among the program's phrases


class Attempt(NamedTuple):
    """How a trial went. The witnesses' problems are `elsewhere`, by their units' positions."""

    problems: list[Problem]
    environment: Environment
    elsewhere: list[int]


class _Run(NamedTuple):
    items: Sequence[Item]
    problems: list[Problem]
    is_weak: bool


class Site:
    def __init__(self, units: Sequence[Unit], mode: Mode, limits: Limits, work: Budget) -> None:
        self.units, self.mode, self.limits, self.work = units, mode, limits, work
        self.failing = next(unit for unit in units if unit.role is Role.FAILING)
        self.ignored: set[int] = set()  # nodes whose problems have been dealt with
        self.chosen: dict[int, object] = {}  # what the first trial took constructors to mean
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
        self.binder_of: dict[int, tree.VarPattern | None] = {}
        self._uses: defaultdict[int, list[tree.Var]] = defaultdict(list)
        self._names: list[set[str]] = [set() for _ in units]  # that each unit may take from others
        for use, binder in uses(*[unit.phrase for unit in units]):
            self.binder_of[id(use)] = binder
            self._uses[id(binder)].append(use)
            self._names[self.unit_of[id(use)]].update((use.name, *use.name.split(".")))
        self._first: list[_Run] = []
        self._number = max(unit.before.supply.variable for unit in units)
        self.elsewhere = self.attempt().elsewhere

    def is_wrapper(self, node: tree.Node) -> bool:
        """Whether `node` is only the tuple in which a constructor's arguments are written."""
        around = self.parents.get(id(node))
        if not (isinstance(node, tree.Tuple) and isinstance(around, tree.Construct)):
            return False
        return len(around.arguments) == 1 and getattr(self.chosen.get(id(around)), "arity", 0) > 1

    def parent(self, node: tree.Node) -> tree.Node | None:
        around = self.parents.get(id(node))
        return self.parent(around) if around and self.is_wrapper(around) else around

    def ancestors(self, node: tree.Node) -> list[tree.Node]:
        """`node`, and each node around it from the inside out."""
        chain = [node]
        while id(chain[-1]) in self.parents:
            chain.append(self.parents[id(chain[-1])])
        return chain

    def unit(self, node: tree.Node) -> Unit:
        return self.units[self.unit_of[id(node)]]

    def owner(self, binder: tree.VarPattern) -> tree.Lambda | tree.Case | tree.Binding:
        """The node whose pattern `binder` is in."""
        around = self.ancestors(binder)
        return next(n for n in around if isinstance(n, tree.Lambda | tree.Case | tree.Binding))

    def uses_of(self, binder: tree.VarPattern) -> list[tree.Var]:
        return self._uses[id(binder)]

    def visible(self, node: tree.Node) -> list[tree.VarPattern]:
        """The local names that are in scope at `node`, nearest first."""
        found: dict[str, tree.VarPattern] = {}
        for inner, outer in pairwise(self.ancestors(node)):
            patterns: Sequence[tree.Pattern] = ()
            if isinstance(outer, tree.Lambda | tree.Case):
                patterns = outer.parameters if isinstance(outer, tree.Lambda) else [outer.pattern]
            elif isinstance(outer, tree.Let | tree.Definition) and (
                outer.recursive or type(inner) is not tree.Binding
            ):
                patterns = [binding.pattern for binding in outer.bindings]
            found = {binder.name: binder for binder in binders(patterns)} | found
        return list(found.values())[::-1]

    def attempt(
        self,
        cuts: Cuts | None = None,
        *,
        replacing: tuple[tree.Node, tree.Node] | None = None,
        generalized: Iterable[int] = (),
        mode: Mode | None = None,
        watcher: Callable[[], Trial] | None = None,
    ) -> Attempt:
        """Infer the units that change and those that they affect; with a `watcher`, all."""
        forced = frozenset(generalized)
        touched = {
            self.unit_of[node] for node in (*(cuts or ()), *forced, *map(id, (replacing or ())[:1]))
        }
        is_first, changed = not self._first, set[str]()
        state = self.units[0].before
        state = replace(state, supply=state.supply.at_least(self._number))
        renewed: list[tuple[Item, Item]] = []  # what an earlier unit declared, and does now
        problems: list[Problem] = []
        elsewhere: list[int] = []
        for i, unit in enumerate(self.units):
            if watcher and unit.role is Role.WITNESS:
                continue
            run = None if is_first else self._first[i]
            if (
                not run
                or mode
                or watcher
                or run.is_weak
                or i in touched
                or changed & self._names[i]
            ):
                before = adding(
                    unit.before, [new for old, new in renewed if _is_current(old, unit.before)]
                )
                supply = before.supply._replace(variable=state.supply.variable)
                before = replace(before, solutions=state.solutions, supply=supply)
                trial = (watcher or Trial)()
                trial.cuts, trial.unrestricted = cuts or {}, forced
                w = start(mode or self.mode, type_budget(self.limits), before, trial)
                w.feature(Annotations).named = NamedVariables(supply.variable, unit.named)
                phrase = self._rebuilt(*replacing) if replacing and i in touched else unit.phrase
                state, items, _ = trial.run(w, phrase, unit.scope)
                type_work = self.limits.type_work - w.solver.budget.left
                self.work.spend(trial.visited + 10 + type_work // 2)
                old, run = run, _Run(items, trial.problems, bool(w.solver.weak))
                changed.update(_changes(old.items, items) if old else ())
                if is_first:
                    self._first.append(run)
                    self.chosen |= trial.resolutions
                    self._number = state.supply.variable
            renewed += [
                (old, new) for old, new in zip(unit.items, run.items) if old.name == new.name
            ]
            if unit.role is Role.WITNESS:
                elsewhere += [unit.position] * len(run.problems)
            else:
                problems += [p for p in run.problems if id(p.node) not in self.ignored]
        return Attempt(problems, state, elsewhere)

    def _rebuilt(self, old: tree.Node, new: tree.Node) -> tree.Phrase:
        """The phrase that `old` is in, with `new` in its place."""

        def swapped(value: object) -> object:
            return (
                new
                if value is old
                else tuple(map(swapped, value))
                if type(value) is tuple
                else value
            )

        for around in self.ancestors(old)[1:]:
            old, new = around, type(around)(*cast("Any", swapped(fields(around))))
        return cast("tree.Phrase", new)


def _changes(old: Sequence[Item], new: Sequence[Item]) -> list[str]:
    before, after = dict(values_of(old)), dict(values_of(new))
    return [
        last(n) if n[0].isupper() else n
        for n in before
        if n not in after or not same_meaning(before[n], after[n])
    ]


def _is_current(item: Item, environment: Environment) -> bool:
    """Whether `item` is a value or a module that nothing has hidden by `environment`."""
    table = environment.entries if item.kind is Kind.VALUE else environment.modules
    return table.get(item.name) is item.meaning
