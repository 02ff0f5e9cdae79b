"""Classes of types, as in Wadler and Blott's overloading.

A use of a constrained scheme leaves obligations. Where a `let` generalizes, each is reduced by
the instances until it is about a variable. It then goes into the schemes that quantify that
variable, or waits for a `let` further out. With no obligations, nothing here runs.

That a row lacks a label is a class too, whose instances are built in.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from hm import tree
from hm.base.frozen import replace
from hm.engine.environment import Environment
from hm.engine.meanings import Obligation, instance_key, required
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Mismatch, Misuse
from hm.engine.value_restriction import Restriction
from hm.types.schemes import LACKS, Predicate, Scheme, TypeClass
from hm.types.terms import CLOSED, Type, TypeApp, TypeVar, parts, variables

if TYPE_CHECKING:
    from hm.engine.generalization import Side
    from hm.engine.inference import Inference
    from hm.engine.rules import Scope


def instantiate(w: Inference, node: tree.Node, scheme: Scheme, types: Sequence[Type]) -> Type:
    w.obligations += [Obligation(node, each, w.solver.next) for each in required(scheme, types)]
    return scheme.at(types)


def require_lack(w: Inference, node: tree.Node, labels: Iterable[str], rest: Type) -> None:
    w.obligations += [Obligation(node, TypeClass(LACKS + n)(rest), w.solver.next) for n in labels]


def premises(environment: Environment, of: TypeClass, t: TypeApp) -> list[Predicate] | None:
    """What must hold for `t` to be in a class, or `None` if it cannot be."""
    if of.name.startswith(LACKS):
        if not (labels := t.constructor.labels):
            return [] if t == CLOSED else None
        return None if of.name[len(LACKS) :] in labels else [of(t.arguments[-1])]
    instance = environment.instances.get(instance_key(of, t))
    return required(instance, t.arguments) if instance else None


def generalizable(w: Inference, sides: list[Side], outer: int) -> list[Predicate]:
    """The predicates on the variables that the `let` that is ending may quantify."""
    w.settle()
    solver, own = w.solver, _reduced(w, w.solver.level)
    for each in sides:
        # To quantify over a class is to become a function of the instance, which only a value can.
        if each.restriction is Restriction.NOT_COVARIANT or each.signed:
            for obligation in own:
                x = obligation.predicate.type
                if _is_declared(obligation) and x in variables(solver.apply(each.type)):
                    solver.lower(x, outer)
    mentioned = {
        x for each in sides for t in each.bound.values() for x in variables(solver.apply(t))
    }
    local = [each for each in own if solver.is_local(each.predicate.type)]
    w.obligations += [each for each in own if not solver.is_local(each.predicate.type)]
    _default(w, [each for each in local if each.predicate.type not in mentioned])
    return [each.predicate for each in local if each.predicate.type in mentioned]


def hold_back(w: Inference, outer: int) -> None:
    """Where a promise has no constraints, a variable that is constrained cannot keep it."""
    for each in (own := _reduced(w, w.solver.level)):
        if _is_declared(each):
            w.solver.lower(each.predicate.type, outer)
    w.obligations += own


def constrained(scheme: Scheme, predicates: Iterable[Predicate]) -> Scheme:
    order: dict[Type, int] = {x: i for i, x in enumerate(scheme.variables)}
    own = [p for p in predicates if p.type in order and not _is_implied(p, scheme.body)]
    return Scheme(
        scheme.variables, scheme.body, tuple(sorted(own, key=lambda p: (order[p.type], p.of.name)))
    )


def close_expression(w: Inference, node: tree.Expression, found: Type, scope: Scope) -> Scheme:
    """A bare expression is run at once, so unless it is a value its instances are chosen now."""
    own = _reduced(w, w.solver.level)
    w.obligations += [each for each in own if not w.solver.is_local(each.predicate.type)]
    local = [each for each in own if w.solver.is_local(each.predicate.type)]
    is_value = w.restriction(node, False, scope, Mode.POLY) is None
    kept = set(variables(w.solver.apply(found))) if is_value else set()
    _default(w, [each for each in local if each.predicate.type not in kept])
    return constrained(w.solver.generalize(w.solver.apply(found)), [o.predicate for o in local])


def remaining(w: Inference) -> tuple[Obligation, ...]:
    """The obligations on weak variables, which later phrases may still meet."""
    left = _reduced(w, 0)
    for each in left:
        w.solver.lower(each.predicate.type, 0)
    return tuple([Obligation(each.node, each.predicate) for each in left])


def finish(w: Inference) -> Environment:
    """At the end of a program, what no phrase has decided takes its default."""
    left = _reduced(w, 0)
    _default(w, left)
    rows = tuple([each for each in left if not _is_declared(each)])
    return replace(w.environment, solved=w.solver.lasting(), pending=rows)


def _is_declared(obligation: Obligation) -> bool:
    return not obligation.predicate.of.name.startswith(LACKS)


def _is_implied(predicate: Predicate, t: Type) -> bool:
    """Whether `t` shows by itself that a row lacks a label: the two never occur apart."""
    label = predicate.of.name.removeprefix(LACKS)
    around = [p for p in parts(t, 0) if type(p) is TypeApp and predicate.type in p.arguments]
    return label != predicate.of.name and all(label in p.constructor.labels for p in around)


def _reduced(w: Inference, since: int) -> list[Obligation]:
    """Take the obligations born `since`, and give what is left of them: each is on a variable."""
    work = []
    while w.obligations and (not since or w.obligations[-1].born > since):
        work.append(w.obligations.pop())
    left: dict[tuple[str, int | str], Obligation] = {}
    seen: dict[tuple[str, int], Type] = {}
    while work:
        obligation = work.pop()
        of, t = obligation.predicate.of, w.resolve(obligation.predicate.type)
        if type(t) is TypeVar:
            left.setdefault((of.name, t.name), replace(obligation, predicate=of(t)))
        elif (needed := premises(w.environment, of, t)) is None:
            w.fail(Mismatch(obligation.node, t, t, (t, t), of))
        elif (of.name, id(t)) not in seen or not t.arguments:
            seen[of.name, id(t)] = t
            if _is_declared(obligation):
                w.takes_instance(obligation.node, of(t), False)
            work += [replace(obligation, predicate=each) for each in reversed(needed)]
    return list(left.values())


def _default(w: Inference, undecided: list[Obligation]) -> None:
    """Give each variable the first default among its classes that is in all of them."""
    groups: defaultdict[Type, list[Obligation]] = defaultdict(list)
    for each in filter(_is_declared, undecided):
        groups[each.predicate.type].append(each)
    for x, group in groups.items():
        every = [each.predicate.of for each in group]
        for default in filter(None, [each.default for each in every]):
            if all(holds(w.environment, of(default)) for of in every):
                w.takes_instance(group[0].node, every[0](default), True)
                w.unifies(x, default)
                break
        else:
            w.fail(Misuse(group[0].node, Fault.AMBIGUOUS, every[0].name))


def holds(environment: Environment, predicate: Predicate) -> bool:
    work = [predicate]
    while work:
        each = work.pop()
        needed = premises(environment, each.of, each.type) if type(each.type) is TypeApp else None
        if needed is None:
            return False
        work += needed
    return True
