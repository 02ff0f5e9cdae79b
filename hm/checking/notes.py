"""What the warnings about a phrase need to know, and what a later check of it can use again.

None of it bears on the phrase's type.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from hm import tree
from hm.base.trampoline import Task
from hm.checking.reuse import Reads
from hm.diagnostics.holes import Hole
from hm.engine.core.inference import Expected, Inference, Observer, Rule, Scope, Step
from hm.engine.descriptions import Entry, Item
from hm.engine.features.classes import Classes
from hm.engine.features.settling import Frozen
from hm.engine.features.type_names import TypeNames
from hm.engine.features.unchecked import Excused
from hm.engine.problems import Fault, Misuse, Problem
from hm.traversal import EXPRESSIONS
from hm.types.schemes import free_variables
from hm.types.terms import Type

Matcher: TypeAlias = tree.Match | tree.Try | tree.Pattern
Declaring: TypeAlias = Task[Any, list[Item]]
_NOTED = frozenset([tree.Hole, tree.Lambda, tree.Let, tree.Match, tree.Try])


class Memo(NamedTuple):
    """All that came of one definition in a module: its items, and what was noted in it."""

    reads: Reads
    items: list[Item]
    matchers: dict[int, Matcher]
    constructors: dict[int, object]
    structural: list[tuple[tree.Node, str]]


Memos: TypeAlias = Mapping[int, Memo]  # by the identity of the definition


class Notes(Observer):
    """It keeps `memos` only if it is given the `earlier` ones, of which there may be none."""

    def __init__(self, earlier: Memos | None = None) -> None:
        self.matchers: dict[int, Matcher] = {}  # by identity, since a copy visits a node again
        self.constructors: dict[int, object] = {}  # what each pattern's constructor means
        self.structural: list[tuple[tree.Node, str]] = []  # labels that no declaration owns
        self.holes: list[Hole] = []
        self.doubts = 0  # how many uses there have been of names whose types are not known
        self.is_on_trust = False  # whether one of them is from an unchecked module
        self.frozen: list[Frozen] = []
        self.ambiguous: list[Misuse] = []  # the uses that no instance can be chosen for
        self.failures = 0
        self.memos: dict[int, Memo] = {}
        self._earlier = earlier

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step | Type:
        if type(node) in _NOTED:
            if type(node) is tree.Hole:
                return self._hole(w, rule(w, node, scope, expected), node, scope)
            self._note(node)
        return rule(w, node, scope, expected)

    def _hole(self, w: Inference, rule: Step | Type, node: tree.Hole, scope: Scope) -> Step:
        self.holes.append(Hole(node, found := (yield rule), scope, w.environment))
        return found

    def declaration(self, w: Inference, node: tree.Phrase, rule: Declaring) -> Declaring:
        if self._earlier is None or not (
            type(node) is tree.Definition or type(node) in EXPRESSIONS
        ):
            self._note(node)
            return rule
        return self._once(w, node, rule, self._earlier)

    def _once(self, w: Inference, node: tree.Phrase, rule: Declaring, earlier: Memos) -> Declaring:
        """Take a definition's memo in place of its rule if that holds, and else make one."""
        if (memo := earlier.get(id(node))) and memo.reads.hold_in(w.environment):
            self.memos[id(node)] = memo
            self.matchers |= memo.matchers
            self.constructors |= memo.constructors
            self.structural += memo.structural
            return memo.items
        sizes = len(self.matchers), len(self.constructors), len(self.structural)
        effects, self._earlier = self._effects(w), None  # a local module has no memos of its own
        self._note(node)
        items = yield from rule
        self._earlier = earlier
        entries = [item.meaning for item in items if isinstance(item.meaning, Entry)]
        if effects == self._effects(w) and not any(free_variables(e.scheme) for e in entries):
            self.memos[id(node)] = Memo(
                Reads(node, w.environment),
                items,
                _since(self.matchers, sizes[0]),
                _since(self.constructors, sizes[1]),
                self.structural[sizes[2] :],
            )
        return items

    def _effects(self, w: Inference) -> tuple[int, ...]:
        """Counts of all that a definition can leave behind which its memo would not."""
        counts = self.doubts, self.failures, len(self.holes), len(w.solver.weak)
        applied = sum(len(each.applications) for each in w.feature(TypeNames).boundaries)
        return (*counts, applied, w.feature(Classes).waiting, len(w.environment.declarations))

    def _note(self, node: tree.Node) -> None:
        matchers: Iterable[Matcher] = ()
        if type(node) is tree.Lambda:
            matchers = node.parameters
        elif type(node) is tree.Let or type(node) is tree.Definition:
            matchers = () if node.recursive else [binding.pattern for binding in node.bindings]
        elif type(node) is tree.Match or type(node) is tree.Try:
            matchers = (node,)
        for each in matchers:
            if type(each) is not tree.VarPattern:
                self.matchers[id(each)] = each

    def resolved(self, node: tree.Node, description: object) -> None:
        if type(node) is tree.ConstructPattern:
            self.constructors[id(node)] = description
        elif description is None:
            match node:
                case tree.Select(_, label) | tree.Record([(label, _), *_]):
                    self.structural.append((node, label))
                case tree.RecordPattern([(label, _), *_]):
                    self.structural.append((node, label))

    def remark(self, w: Inference, event: object) -> None:
        if type(event) is Excused:
            self.doubts, self.is_on_trust = self.doubts + 1, True
        elif type(event) is Frozen:
            self.frozen.append(event)

    def failed(self, w: Inference, problem: Problem) -> None:
        """An ambiguous use leaves the phrase its type, and its other constraints stand."""
        self.failures += 1
        if type(problem) is not Misuse or problem.fault is not Fault.AMBIGUOUS:
            super().failed(w, problem)
        elif all(problem.node is not earlier.node for earlier in self.ambiguous):
            self.ambiguous.append(problem)


def _since(table: dict[int, Any], size: int) -> dict[int, Any]:
    """The entries that `table` has gained since it had `size`, in their order."""
    return dict(reversed([*islice(reversed(table.items()), len(table) - size)]))
