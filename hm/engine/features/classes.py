"""Classes of types, as in Wadler and Blott's overloading.

A use of a constrained scheme leaves obligations. Where a `let` generalizes, each is reduced by
the instances until it is about a variable. It then goes into the schemes that quantify that
variable, or waits for a `let` further out. With no obligations, nothing here runs.

That a row lacks a label is a class too, whose instances are built in.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hm import tree
from hm.base.frozen import replace
from hm.engine.core.inference import Binder, Feature, Inference, TypedBinding
from hm.engine.descriptions import Obligation, find_instance, required, shape_of
from hm.engine.environment import Environment
from hm.engine.modes import Restriction
from hm.engine.problems import Fault, Mismatch, Misuse
from hm.traversal import free_names
from hm.types.schemes import (
    BUILT_IN,
    CLOSES,
    INLINE,
    LACKS,
    Predicate,
    Scheme,
    TypeClass,
    ancestors,
    as_scheme,
    constrained,
    entails,
    simplified,
)
from hm.types.terms import CLOSED, Type, TypeApp, TypeVar, variables


class InstanceFound(NamedTuple):
    """An event: the use at `node` takes the instance for `predicate`."""

    node: tree.Node
    predicate: Predicate
    is_default: bool


class Classes(Feature):
    def __init__(self, environment: Environment) -> None:
        self._obligations = list(environment.solutions.pending)  # the oldest first

    @property
    def waiting(self) -> int:
        return len(self._obligations)

    def require(self, w: Inference, use: tree.Node, scheme: Scheme, types: Sequence[Type]) -> None:
        needed = [p for p in required(scheme, types) if p.of.name != INLINE]
        self._obligations += [Obligation(use, p, w.solver.next) for p in needed]

    def require_lack(self, w: Inference, node: tree.Node, labels: Iterable[str], row: Type) -> None:
        for label in labels:
            self._obligations.append(Obligation(node, TypeClass(LACKS + label)(row), w.solver.next))

    def constraints(
        self, w: Inference, node: Binder, typed: list[TypedBinding]
    ) -> Iterable[Predicate]:
        declared = [each.declared for each in typed if each.declared]
        if not (self._obligations or declared):
            return ()
        w.settle()
        solver, own = w.solver, self._reduced(w, w.solver.level)
        given = [p.of(w.resolve(p.type)) for scheme in declared for p in scheme.constraints]
        rigid = {w.resolve(x) for scheme in declared for x in scheme.variables}
        own = _not_given(w, own, given, rigid, "signature")
        for obligation in own:
            if obligation.predicate.of.is_monomorphic:
                solver.withhold(obligation.predicate.type)
        for each in typed:
            # To quantify over a class is to become a function of its instance. Only a value can.
            if each.restriction is Restriction.NOT_COVARIANT:
                for obligation in filter(_is_declared, own):
                    if obligation.predicate.type in variables(solver.apply(each.type)):
                        solver.withhold(obligation.predicate.type)
        mentioned = [
            {x for t in each.names.values() for x in variables(solver.apply(as_scheme(t).body))}
            for each in typed
        ]
        kept = set().union(*mentioned)
        if own and len(typed) > 1 and getattr(node, "recursive", False):
            # Where `g` calls `f` in their own group, it passes on the instances that it was given.
            # It is given none for a variable that is only in the type of `f`.
            owners = {name: xs for each, xs in zip(typed, mentioned) for name in each.names}
            for each, xs in zip(typed, mentioned):
                for name in free_names(each.value).keys() & owners.keys():
                    kept -= owners[name] - xs
        return simplified([*given, *self._quantified(w, own, kept)])

    def require_closed(self, w: Inference, node: tree.Node, row: Type) -> None:
        of = TypeClass(CLOSES, is_monomorphic=True)
        self._obligations.append(Obligation(node, of(row), w.solver.next))

    def undecided(self, w: Inference, name: str = "") -> set[TypeVar]:
        """The variables that still wait for a monomorphic class, perhaps just that of a `name`."""
        waiting = [o.predicate for o in self._obligations if o.predicate.of.is_monomorphic]
        types = [w.solver.apply(each.type) for each in waiting if name in ("", each.of.name)]
        return {x for t in types for x in variables(t)}

    def require_given(
        self, w: Inference, rigid: set[Type], given: Sequence[Predicate], giver: str
    ) -> None:
        """Whatever the current `let` needs of its `rigid` variables must be `given`."""
        own = self._reduced(w, w.solver.level)
        self._obligations += _not_given(w, own, given, rigid, giver)

    def decide(self, w: Inference, is_due: Callable[[TypeClass], bool]) -> list[Predicate]:
        """Give its default to each weak variable that has a class which `is_due`; list the rest."""
        left = self._reduced(w, 0)
        due = {o.predicate.type for o in left if _is_declared(o) and is_due(o.predicate.of)}
        _default(w, [each for each in left if each.predicate.type in due])
        self._obligations += [o for o in left if o.predicate.type not in due or not _is_declared(o)]
        return [each.predicate for each in self._obligations]

    def discharge(
        self, w: Inference, node: tree.Node, needs: Sequence[Predicate], given: Sequence[Predicate]
    ) -> None:
        """The instance at `node` `needs` these to follow from the instances and what is `given`."""
        self._obligations += [Obligation(node, each, w.solver.next) for each in needs]
        rigid: set[Type] = {x for each in needs for x in variables(each.type)}
        self.require_given(w, rigid, given, "context")

    def close(self, w: Inference, t: Type, is_value: Callable[[], bool] | None = None) -> Scheme:
        """Generalize a type that no name has, with its constraints.

        A bare expression is run at once, so unless it `is_value`, its instances are chosen now.
        """
        constraints = []
        if own := self._reduced(w, w.solver.level):
            kept = set(variables(w.solver.apply(t))) if is_value is None or is_value() else set()
            kept -= {o.predicate.type for o in own if o.predicate.of.is_monomorphic and is_value}
            constraints = simplified(self._quantified(w, own, kept))
        return constrained(w.solver.generalize(w.solver.apply(t)), constraints)

    def _quantified(
        self, w: Inference, own: list[Obligation], kept: set[TypeVar]
    ) -> list[Predicate]:
        """The predicates on the `kept` variables. The rest take a default, or wait if in Γ."""
        local: list[Obligation] = []
        for each in own:
            is_local = w.solver.is_generalizable(each.predicate.type)
            (local if is_local else self._obligations).append(each)
        _default(w, [each for each in local if each.predicate.type not in kept])
        return [o.predicate for o in local if o.predicate.type in kept or not _is_declared(o)]

    def withhold_constrained(self, w: Inference, declared: Scheme) -> None:
        """A variable is not rigid if it needs a class that the `declared` scheme does not give."""
        known = [each.of(w.resolve(each.type)) for each in declared.constraints]
        rigid = set(map(w.resolve, declared.variables))
        own = [o for o in self._reduced(w, w.solver.level) if not entails(known, o.predicate)]
        for each in filter(_is_declared, own):
            w.solver.withhold(each.predicate.type)
        self._obligations += [o for o in own if not (_is_declared(o) and o.predicate.type in rigid)]

    def remaining(self, w: Inference) -> tuple[Obligation, ...]:
        """At the end of a phrase, the obligations on weak variables, which later ones may meet."""
        if not self._obligations:
            return ()
        left = self._reduced(w, 0)
        for each in left:
            w.solver.withhold(each.predicate.type)
        return tuple([Obligation(each.node, each.predicate) for each in left])

    def finish(self, w: Inference) -> Environment:
        """At the end of a program, what no phrase has decided takes its default."""
        self.decide(w, lambda _: True)
        rows = tuple(self._obligations)
        return replace(
            w.environment,
            solutions=w.environment.solutions._replace(types=w.solver.lasting(), pending=rows),
        )

    def _reduced(self, w: Inference, level: int) -> list[Obligation]:
        """Take the obligations that arose inside the `let` at `level`, and reduce them by the
        instances. Each one that is left is about a variable.
        """
        work = []
        while self._obligations and (not level or self._obligations[-1].born > level):
            work.append(self._obligations.pop())
        left: dict[tuple[str, int | str], Obligation] = {}
        visited: dict[tuple[str, int], Type] = {}
        while work:
            obligation = work.pop()
            of, t = obligation.predicate.of, w.resolve(obligation.predicate.type)
            if type(t) is TypeVar:
                left.setdefault((of.name, t.name), replace(obligation, predicate=of(t)))
            elif (needed := premises(w.environment, of, t)) is None:
                w.fail(Mismatch(obligation.node, t, t, (t, t), of))
            elif (of.name, id(t)) not in visited or not t.arguments:
                visited[of.name, id(t)] = t
                if not of.name.startswith(BUILT_IN):
                    w.observer.remark(w, InstanceFound(obligation.node, of(t), False))
                work += [replace(obligation, predicate=each) for each in reversed(needed)]
        return list(left.values())


def _is_declared(obligation: Obligation) -> bool:
    """Whether its class was declared, rather than being that of the rows that lack a label."""
    return not obligation.predicate.of.name.startswith(LACKS)


def _not_given(
    w: Inference, own: list[Obligation], given: Sequence[Predicate], rigid: set[Type], giver: str
) -> list[Obligation]:
    """What is left of `own` once each class of a `rigid` variable is found among the `given`."""
    left = []
    for each in own:
        t = each.predicate.type
        if not (_is_declared(each) and t in rigid and w.solver.is_generalizable(t)):
            left.append(each)
        elif not entails(given, each.predicate):
            w.fail(Misuse(each.node, Fault.NOT_GIVEN, each.predicate.of.name, detail=giver))
    return left


def _default(w: Inference, undecided: list[Obligation]) -> None:
    """Give each variable the first default among its classes that is in all of them."""
    groups: defaultdict[Type, list[Obligation]] = defaultdict(list)
    for each in filter(_is_declared, undecided):
        groups[each.predicate.type].append(each)
    for x, group in groups.items():
        every = [each.predicate.of for each in group]
        for default in filter(None, [above.default for of in every for above in ancestors(of)]):
            if all(holds(w.environment, of(default)) for of in every):
                w.observer.remark(w, InstanceFound(group[0].node, every[0](default), True))
                w.unifies(x, default)
                break
        else:
            w.fail(Misuse(group[0].node, Fault.AMBIGUOUS, every[0].name, types=(x,)))


def premises(environment: Environment, of: TypeClass, t: TypeApp) -> list[Predicate] | None:
    """What must hold for `t` to be in a class, or `None` if it cannot be."""
    if of.name == CLOSES:
        return [of(t.arguments[-1])] if t.constructor.labels else [] if shape_of(t) else None
    if of.name.startswith(LACKS):
        if not (labels := t.constructor.labels):
            return [] if t == CLOSED else None
        return None if of.name[len(LACKS) :] in labels else [of(t.arguments[-1])]
    instance = find_instance(environment.instances, of, t)
    return instance.premises(of, t) if instance else None


def holds(environment: Environment, predicate: Predicate) -> bool:
    """Whether the instances prove a predicate, if every variable is taken to be in every class."""
    work, visited = [predicate], set()
    while work:
        each = work.pop()
        of, t = each.of, each.type
        if type(t) is TypeApp and (key := (of.name, id(t))) not in visited:
            visited.add(key)
            if (needed := premises(environment, of, t)) is None:
                return False
            work += needed
    return True
