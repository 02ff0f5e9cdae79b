"""Carrying on after a phrase that has no type, without errors that only follow from it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits, OverBudget
from hm.diagnostics.blame import Blame
from hm.diagnostics.messages import describe
from hm.diagnostics.origins import as_solved
from hm.diagnostics.voice import Voice
from hm.engine.environment import Environment, adding
from hm.engine.inference import Inference, Outcome
from hm.engine.meanings import ANYTHING, Entry, Item, Kind, Structure, values_of
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse, Problem, Rejected
from hm.program import Program
from hm.traversal import defined_by, free_names, last, walk
from hm.types.schemes import free_variables
from hm.types.terms import Type
from hm.types.unification import type_budget

if TYPE_CHECKING:
    from hm.checking.programs import Checked

_MOST_ERRORS = 50
_REMEMBERED_PHRASES = 5000  # how far back a mistake is looked for


class Recovery:
    """One program's errors so far. `history` is its phrases so far."""

    def __init__(
        self,
        program: Program,
        mode: Mode,
        limits: Limits,
        history: Sequence[Checked],
    ) -> None:
        self.program, self.mode, self.limits, self.history = program, mode, limits, history
        self.work = Budget(limits.blame_work, "the search for the mistake ran out of work")
        self._errors = 0
        self._doubtful: set[str] = set()  # values whose types rest on a broken definition
        self._missing: set[str] = set()  # names already reported, or lost with a broken declaration

    @property
    def exhausted(self) -> bool:
        return self._errors >= _MOST_ERRORS

    def diagnose(
        self, phrase: tree.Phrase, before: Environment, w: Inference, problem: Problem
    ) -> list[Diagnostic]:
        """The errors in `phrase`, which `w` left at `problem`."""
        found = Blame(self.program, self.mode, self.limits, self.work, self._is_news).errors(
            phrase, before, w, problem, self._sound_history()
        )
        found = found[: _MOST_ERRORS - self._errors]
        self._errors += len(found)
        if self.exhausted:
            found[-1] = replace(
                found[-1], notes=(*found[-1].notes, f"hm stops after {_MOST_ERRORS} errors")
            )
        return found

    def plainly(self, problem: Problem, w: Inference) -> list[Diagnostic]:
        return [describe(as_solved(problem, w), Voice(self.program), w.environment)]

    def _sound_history(self) -> Iterator[tuple[tree.Phrase, Environment, Outcome]]:
        return (c[:3] for c in islice(reversed(self.history), _REMEMBERED_PHRASES) if c.sound)

    def _is_news(self, problem: Problem) -> bool:
        if isinstance(problem, Misuse) and problem.fault is Fault.ITEM_MISSING:
            return self._missing.isdisjoint(["*", last(problem.name)])
        if not isinstance(problem, Misuse) or not problem.fault.name.startswith("UNBOUND"):
            return True
        if problem.fault is Fault.UNBOUND_TYPE_VARIABLE:
            return True
        steps = problem.name.split(".")
        news = self._missing.isdisjoint(["*", problem.name, *steps[:-1], steps[-1]])
        unknown_module = (
            steps[1:] and problem.environment and steps[0] not in problem.environment.modules
        )
        self._missing.add(steps[0] if unknown_module else problem.name)
        return news

    def note_broken(self, phrase: tree.Phrase) -> None:
        """Allow for the parts of `phrase` that its parser could not read."""
        for node in walk(phrase):
            if type(node) is tree.Broken:
                self._doubtful.update(node.values)
                self._missing.update(node.others)

    def skip(self, phrase: tree.Phrase, before: Environment) -> Outcome:
        """What a broken phrase leaves."""
        outcome = salvaged(phrase, before, self.mode, self.limits)
        self._doubtful.update(name for name, entry in values_of(outcome.items) if entry is ANYTHING)
        if not outcome.items:
            declaring = (
                tree.DataType,
                tree.Variant,
                tree.ModuleDefinition,
                tree.SignatureDefinition,
            )
            self._missing.update(n.name for n in walk(phrase) if isinstance(n, declaring))
            self._missing.update(n.label for n in walk(phrase) if type(n) is tree.Field)
            self._missing.update("*" * isinstance(phrase, tree.Open | tree.Include))
        return outcome._replace(items=_sure(outcome.items))

    def vet(self, phrase: tree.Phrase, outcome: Outcome) -> Outcome:
        """`outcome` without the types that a broken definition may have left too general."""
        environment, sure = outcome.environment, []
        affected = bool(self._doubtful) and not self._doubtful.isdisjoint(free_names(phrase))
        for item in _sure(outcome.items):
            self._doubtful.discard(item.name)
            if not (
                affected
                and isinstance(item.meaning, Entry)
                and item.meaning.scheme.body.newest >= 0
            ):
                sure.append(item)
                continue
            self._doubtful.add(item.name)
            if free_variables(item.meaning.scheme):
                environment = adding(environment, [Item(Kind.VALUE, item.name, ANYTHING)])
        doubted = affected and outcome.scheme is not None and outcome.scheme.body.newest >= 0
        return Outcome(environment, sure, None if doubted else outcome.scheme)


def _sure(items: Sequence[Item]) -> list[Item]:
    return [
        replace(item, meaning=replace(item.meaning, items=tuple(_sure(item.meaning.items))))
        if isinstance(item.meaning, Structure) and not item.alias
        else item
        for item in items
        if item.meaning is not ANYTHING
    ]


class _Salvage(Inference):
    """Goes on past every problem. A definition that has one fits every use."""

    failures = 0

    def fail(self, problem: Problem) -> Type:
        self.failures += 1
        return self.fresh()

    def defined(self, item: Item) -> Item:
        return replace(item, meaning=ANYTHING) if self.failures else item

    def enter_item(self) -> None:
        super().enter_item()
        self.failures = 0


def salvaged(phrase: tree.Phrase, before: Environment, mode: Mode, limits: Limits) -> Outcome:
    """What can be kept of a phrase that has no type: its names, and the rest of a module."""
    if isinstance(phrase, tree.Definition):
        items = [Item(Kind.VALUE, binder.name, ANYTHING) for binder in defined_by(phrase)]
        return Outcome(adding(before, items), items)
    with suppress(Rejected, OverBudget):
        if not isinstance(phrase, tree.Expression):
            return _Salvage(before, mode, type_budget(limits)).phrase(phrase)
    return Outcome(before)
