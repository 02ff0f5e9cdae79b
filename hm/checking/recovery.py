"""What a phrase that has no type leaves, so that no error only follows from it."""

from __future__ import annotations

from contextlib import suppress

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Limits, OverBudget
from hm.checking.notes import Declaring, Memos, Notes
from hm.diagnostics.origins import as_solved
from hm.engine.core.inference import Inference
from hm.engine.descriptions import ANYTHING, Item, Kind
from hm.engine.environment import Environment, adding
from hm.engine.modes import Mode
from hm.engine.phrases import Outcome, infer_phrase, start
from hm.engine.problems import Problem, Rejected
from hm.traversal import defined_by
from hm.types.unification import type_budget

_MOST_PROBLEMS = 10


class Salvage(Notes):
    """Goes on past every problem. A definition that has one fits every use.

    `problems` has the first one of each such definition.
    """

    def __init__(self, earlier: Memos | None = None) -> None:
        super().__init__(earlier)
        self.problems: list[Problem] = []
        self._is_first = True

    def failed(self, w: Inference, problem: Problem) -> None:
        self.failures += 1
        if self._is_first and len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(as_solved(problem, w))
        self._is_first = False

    def declaration(self, w: Inference, node: tree.Phrase, rule: Declaring) -> Declaring:
        before = self.failures
        items = yield from super().declaration(w, node, rule)
        is_broken = type(node) is tree.Definition and self.failures > before
        self._is_first = True
        return [replace(item, meaning=ANYTHING) for item in items] if is_broken else items


def salvaged(
    phrase: tree.Phrase,
    before: Environment,
    mode: Mode,
    limits: Limits,
    observer: Salvage | None = None,
) -> Outcome:
    """What can be kept of a phrase that has no type: its names, and the rest of a module."""
    if isinstance(phrase, tree.Definition):
        items = [Item(Kind.VALUE, binder.name, ANYTHING) for binder in defined_by(phrase)]
        return Outcome(adding(before, items), items)
    with suppress(Rejected, OverBudget):
        if not isinstance(phrase, tree.Expression):
            w = start(mode, type_budget(limits), before, observer or Salvage())
            return infer_phrase(w, phrase)
    return Outcome(before)
