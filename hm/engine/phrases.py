"""The engine put together: the core with its features, run on one top-level phrase."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple, TypeAlias, cast

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits
from hm.base.trampoline import Task, run
from hm.engine.algorithms import Constraints, Copies, Inline, naming
from hm.engine.core import patterns, rules
from hm.engine.core.inference import NO_LOCALS, Feature, Inference, Observer, Rules, Scope
from hm.engine.descriptions import Item
from hm.engine.environment import Environment
from hm.engine.features.annotations import Annotations
from hm.engine.features.announcements import Announcements
from hm.engine.features.classes import Classes
from hm.engine.features.directing import may_be_ambiguous
from hm.engine.features.formats import Formats
from hm.engine.features.inline_records import InlineRecords
from hm.engine.features.labels import Labels
from hm.engine.features.records import Records
from hm.engine.features.rigid import RigidVariables
from hm.engine.features.side_conditions import FullAnnotations, Recursion
from hm.engine.features.type_names import TypeNames
from hm.engine.features.unchecked import Unchecked
from hm.engine.features.variants import Variants
from hm.engine.modes import Algorithm, Mode
from hm.engine.modules.rules import Modules, check_weak_variables, declare
from hm.engine.modules.scoping import WeakVariables
from hm.engine.solutions import Solutions
from hm.engine.stamps import Supply
from hm.traversal import EXPRESSIONS
from hm.types.schemes import Scheme
from hm.types.terms import Type
from hm.types.unification import type_budget

_WITH_RULES = (Annotations, Announcements, Formats, Variants, Records, Modules)
_WITH_HOOKS = (RigidVariables, Classes, InlineRecords, Labels, Recursion, Unchecked)

Start: TypeAlias = Callable[[Environment, Observer], Inference]


class Outcome(NamedTuple):
    """What a phrase leaves: the environment after it, and what it declares or its type."""

    environment: Environment
    items: Sequence[Item] = ()
    scheme: Scheme | None = None


def infer_phrase(w: Inference, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
    """Infer `node`, or raise `Rejected`. An inference serves for one phrase."""
    if isinstance(w, Constraints):
        w.is_eager = may_be_ambiguous(w.environment, node)
    items: Sequence[Item] = ()
    scheme, nesting = None, w.solver.budget.nesting
    if type(node) in EXPRESSIONS:
        scheme = run(_expression(w, cast("tree.Expression", node), scope), nesting)
        check_weak_variables(w, node)
    else:
        items = run(declare(w, node, scope), nesting)
        items = () if type(node) is tree.Open else items
    w.settle()
    pending, supply = w.feature(Classes).remaining(w), w.environment.supply
    ages = w.feature(WeakVariables).ages if w.solver.weak else w.environment.solutions.ages
    after = replace(
        w.environment,
        solutions=Solutions(w.solver.lasting(), pending, ages),
        supply=Supply(w.solver.next, w.feature(TypeNames).declared, supply.origin, supply.lineage),
    )
    return Outcome(after, items, scheme)


def _expression(w: Inference, node: tree.Expression, scope: Scope) -> Task[Type, Scheme]:
    """Nothing can use a bare expression again, so its own variables are never weak."""
    w.solver.enter()
    found = yield w.infer(node, scope)
    w.settle()
    scheme = w.feature(Classes).close(w, found, lambda: not w.restriction(node, scope, Mode.POLY))
    w.solver.leave()
    return scheme


def start(mode: Mode, budget: Budget, environment: Environment, observer: Observer) -> Inference:
    """An inference by Algorithm W."""
    return Inference(environment, mode, budget, *_parts(mode, Algorithm.W), observer)


def starter(algorithm: Algorithm, mode: Mode, limits: Limits) -> Start:
    """What starts the inference of each phrase of one program. The phrases share their budgets."""
    budget, parts = type_budget(limits), _parts(mode, algorithm)
    kind: Callable[..., Inference] = Inference
    if algorithm is Algorithm.CONSTRAINTS:
        kind = Constraints
        budget.complaint = (
            "composing substitutions explicitly takes too long here; the algorithm w may do"
        )
    elif algorithm is Algorithm.INLINE:
        if mode is Mode.RELAXED:
            message = "the algorithm inline has no mode relaxed: a copy renews all of its variables"
            raise Error(Diagnostic("unsupported", message))
        kind = partial(Inline, Copies(limits))
    return lambda environment, observer: kind(environment, mode, budget, *parts, observer)


@cache
def _parts(mode: Mode, algorithm: Algorithm) -> tuple[Rules, Sequence[type[Feature]]]:
    features = (*_WITH_HOOKS, FullAnnotations) if mode is Mode.CHECKED else _WITH_HOOKS
    table = {**rules.RULES, **patterns.RULES}
    for feature in (*_WITH_RULES, *features):
        table |= feature.rules
    return naming(table) if algorithm is Algorithm.CONSTRAINTS else table, features
