"""What a phrase that has no type leaves, so that no error only follows from it."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, cast

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Limits, OverBudget
from hm.base.trampoline import Task
from hm.engine.core.inference import Inference, Observer
from hm.engine.descriptions import ANYTHING, Entry, Item, Kind, Structure
from hm.engine.environment import Environment, adding, find_value
from hm.engine.modes import Mode
from hm.engine.phrases import Outcome, infer_phrase, start
from hm.engine.problems import Problem, Rejected
from hm.traversal import defined_by, free_names
from hm.types.schemes import free_variables
from hm.types.unification import type_budget


def vetted(phrase: tree.Phrase, before: Environment, outcome: Outcome) -> Outcome:
    """`outcome` with doubt on the types that a broken definition may have left too general."""
    after, items, scheme = outcome
    unsure = [
        i for i in items if isinstance(i.meaning, Entry) and i.meaning.scheme.body.newest >= 0
    ]
    if not (unsure or (scheme and scheme.body.newest >= 0)):
        return outcome
    used = [find_value(before, name) for name in free_names(phrase)]
    if not any(entry and entry.doubtful for entry in used):
        return outcome
    changed = {
        id(item): replace(item, meaning=_doubted(cast("Entry", item.meaning))) for item in unsure
    }
    return Outcome(adding(after, list(changed.values())), [changed.get(id(i), i) for i in items])


def _doubted(entry: Entry) -> Entry:
    return ANYTHING if free_variables(entry.scheme) else replace(entry, doubtful=True)


def sure(items: Iterable[Item]) -> list[Item]:
    """`items` without the values that are in doubt."""
    return [
        replace(item, meaning=replace(item.meaning, items=tuple(sure(item.meaning.items))))
        if isinstance(item.meaning, Structure) and not item.alias
        else item
        for item in items
        if not (isinstance(item.meaning, Entry) and item.meaning.doubtful)
    ]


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
