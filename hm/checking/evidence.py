"""Where each use of an overloaded name gets its instances from."""

from __future__ import annotations

import enum
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from hm import tree
from hm.base.frozen import frozen
from hm.base.limits import DEFAULT_LIMITS
from hm.base.trampoline import Task, run
from hm.engine.descriptions import find_instance, instance_key, required
from hm.engine.environment import Environment
from hm.traversal import binders, children, uses
from hm.types.schemes import BUILT_IN, Predicate, Scheme, TypeClass
from hm.types.terms import UNIT, TypeApp

if TYPE_CHECKING:
    from hm.checking.typings import Typings


class Origin(enum.StrEnum):
    """Why a predicate holds."""

    INSTANCE = "instance"  # it is declared, or derived; the premises are what it is given
    STRUCTURE = "structure"  # of all tuples or all records; the premises are about their parts
    GIVEN = "given"  # it is a constraint of a definition around the use
    SUPERCLASS = "superclass"  # the one premise is about a subclass
    UNDECIDED = "undecided"  # its type is weak, and defaults were put off


@frozen
class Evidence:
    """Why `predicate` holds.

    `node` is the `InstanceDefinition`, if this program has it. For what is given, it is the
    `Binding`, `Case` or `InstanceDefinition` that has the constraint, or the whole expression.
    """

    predicate: Predicate
    origin: Origin
    premises: tuple[Evidence, ...] = ()
    node: tree.Node | None = None


_Givens = tuple[tuple[Predicate, tree.Node], ...]


class Evidences:
    """By each node's identity: what a use or an instance needs, and why that holds."""

    def __init__(
        self, phrases: Sequence[tree.Phrase], typings: Typings, final: Environment
    ) -> None:
        self.of: dict[int, tuple[Evidence, ...]] = {}
        self._typings, self._final = typings, final
        self._binders = {id(use): binder for use, binder in uses(*phrases)}
        self._instances: dict[object, tree.Node] = {
            instance_key(each.head.of, each.head.type): each.node
            for each in typings.contexts.values()
            if type(each.head.type) is TypeApp
        }
        stack: list[tuple[tree.Node, _Givens]] = [(phrase, ()) for phrase in phrases]
        while stack:
            node, givens = stack.pop()
            givens = (*self._given(node), *givens)
            if needs := self._needs(node):
                tasks = [self._proof(each, givens, {}) for each in needs]
                self.of[id(node)] = tuple([run(task, DEFAULT_LIMITS.nesting) for task in tasks])
            stack += [(child, givens) for child in children(node)]

    def _given(self, node: tree.Node) -> _Givens:
        if context := self._typings.contexts.get(id(node)):
            return tuple([(each, node) for each in context.given])
        parts: Sequence[tree.Binding | tree.Case] = [node] if type(node) is tree.Binding else ()
        if type(node) is tree.Match and node.polymorphic:
            parts = node.cases
        found: list[tuple[Predicate, tree.Node]] = [
            (each, node) for each in self._typings.results.get(id(node), ())
        ]
        for part in parts:
            for binder in binders([part.pattern]):
                found += [(each, part) for each in self._scheme(binder).constraints]
        return tuple(found)

    def _scheme(self, node: tree.Node) -> Scheme:
        is_typed = id(node) in self._typings.types
        return self._typings.scheme(node) if is_typed else Scheme((), UNIT)

    def _needs(self, node: tree.Node) -> list[Predicate]:
        needs: Iterable[Predicate] = ()
        if context := self._typings.contexts.get(id(node)):
            needs = context.needs
        elif type(node) is tree.Var and id(node) in self._typings.arguments:
            needs = required(self._scheme(node), self._typings.arguments[id(node)])
        elif type(node) is tree.Var and (binder := self._binders.get(id(node))):
            # Inside its own recursive group a name is not instantiated: it passes on what it got.
            is_in_its_group = not self._typings.is_instantiated(node)
            needs = self._scheme(binder).constraints if is_in_its_group else ()
        return [each for each in needs if not each.of.name.startswith(BUILT_IN)]

    def _proof(
        self, predicate: Predicate, givens: _Givens, done: dict[tuple[str, int], Evidence]
    ) -> Task[Any, Evidence]:
        of, t = predicate.of, predicate.type
        if type(t) is not TypeApp:
            found = (_through(each, node, of) for each, node in givens if each.type == t)
            return next(filter(None, found), Evidence(predicate, Origin.UNDECIDED))
        if (instance := find_instance(self._final.instances, of, t)) is None:
            return Evidence(predicate, Origin.UNDECIDED)
        if (of.name, id(t)) not in done:  # a shared part of a type has one proof
            premises = []
            for each in instance.premises(of, t):
                premises.append((yield self._proof(each, givens, done)))
            origin = Origin.INSTANCE if instance.scheme else Origin.STRUCTURE
            node = self._instances.get(instance.key)
            done[of.name, id(t)] = Evidence(predicate, origin, tuple(premises), node)
        return done[of.name, id(t)]


def _through(given: Predicate, giver: tree.Node, wanted: TypeClass) -> Evidence | None:
    """The shortest way from what is `given` up to the class that is `wanted`."""
    found = [Evidence(given, Origin.GIVEN, (), giver)]
    for each in found:  # which grows as it is walked
        if each.predicate.of.name == wanted.name:
            return each
        met = {other.predicate.of.name for other in found}
        above = [of for of in each.predicate.of.superclasses if of.name not in met]
        found += [Evidence(of(given.type), Origin.SUPERCLASS, (each,)) for of in above]
    return None
