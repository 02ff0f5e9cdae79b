"""What the warnings about a phrase need to know. None of it bears on the phrase's type."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from hm import tree
from hm.base.trampoline import Task
from hm.diagnostics.holes import Hole
from hm.engine.core.inference import Expected, Inference, Observer, Rule, Scope, Step
from hm.engine.descriptions import Item
from hm.engine.features.settling import Frozen
from hm.engine.features.unchecked import Excused
from hm.engine.problems import Fault, Misuse, Problem
from hm.types.terms import Type

Matcher: TypeAlias = tree.Match | tree.Try | tree.Pattern
_NOTED = frozenset([tree.Hole, tree.Lambda, tree.Let, tree.Match, tree.Try])


class Notes(Observer):
    def __init__(self) -> None:
        self.matchers: dict[int, Matcher] = {}  # by identity, since a copy visits a node again
        self.constructors: dict[int, object] = {}  # what each pattern's constructor means
        self.structural: list[tuple[tree.Node, str]] = []  # labels that no declaration owns
        self.holes: list[Hole] = []
        self.doubts = 0  # how many uses there have been of names whose types are not known
        self.is_on_trust = False  # whether one of them is from an unchecked module
        self.frozen: list[Frozen] = []
        self.ambiguous: list[Misuse] = []  # the uses that no instance can be chosen for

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

    def declaration(self, node: tree.Phrase, rule: Task[Any, list[Item]]) -> Task[Any, list[Item]]:
        self._note(node)
        return rule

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
        if type(problem) is not Misuse or problem.fault is not Fault.AMBIGUOUS:
            super().failed(w, problem)
        elif all(problem.node is not earlier.node for earlier in self.ambiguous):
            self.ambiguous.append(problem)
