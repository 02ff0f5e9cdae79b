"""What a phrase that has no type leaves, so that no error only follows from it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Limits, OverBudget
from hm.base.trampoline import Task
from hm.engine.core.inference import Inference, Observer
from hm.engine.descriptions import ANYTHING, Item, Kind
from hm.engine.environment import Environment, adding
from hm.engine.modes import Mode
from hm.engine.phrases import Outcome, infer_phrase, start
from hm.engine.problems import Problem, Rejected
from hm.traversal import defined_by
from hm.types.unification import type_budget


class _Salvage(Observer):
    """Goes on past every problem. A definition that has one fits every use."""

    failures = 0

    def failed(self, w: Inference, problem: Problem) -> None:
        self.failures += 1

    def declaration(self, node: tree.Phrase, rule: Task[Any, list[Item]]) -> Task[Any, list[Item]]:
        before = self.failures
        items = yield from rule
        is_broken = type(node) is tree.Definition and self.failures > before
        return [replace(item, meaning=ANYTHING) for item in items] if is_broken else items


def salvaged(phrase: tree.Phrase, before: Environment, mode: Mode, limits: Limits) -> Outcome:
    """What can be kept of a phrase that has no type: its names, and the rest of a module."""
    if isinstance(phrase, tree.Definition):
        items = [Item(Kind.VALUE, binder.name, ANYTHING) for binder in defined_by(phrase)]
        return Outcome(adding(before, items), items)
    with suppress(Rejected, OverBudget):
        if not isinstance(phrase, tree.Expression):
            return infer_phrase(start(mode, type_budget(limits), before, _Salvage()), phrase)
    return Outcome(before)
