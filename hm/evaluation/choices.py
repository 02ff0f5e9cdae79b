"""The few things that running a program needs of its types.

They are which of two constructors of one name is meant, the order of a record's fields, which of
a module's names its signature lets `open` see, and which parameter each labelled argument is for.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from hm import tree
from hm.base.collector import collector_paused
from hm.base.limits import Limits, OverBudget
from hm.diagnostics.trials import Trial
from hm.engine.core.inference import Inference
from hm.engine.descriptions import DataConstructor, Structure, TypeDeclaration
from hm.engine.environment import OPTION, Environment
from hm.engine.features.labels import Omission, Passing
from hm.engine.modes import Mode
from hm.engine.phrases import start
from hm.evaluation.values import Frame, Tag, tags
from hm.traversal import walk
from hm.types.unification import type_budget


class _Watcher(Trial):
    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self._choices = choices

    def remark(self, w: Inference, event: object) -> None:
        if type(event) is Passing:
            self._choices.passings[id(event.node)] = event
        elif type(event) is Omission:
            self._choices.omissions[id(event.node)] = event.parameters


class Choices:
    """A program that has no type still runs: what cannot be inferred is taken by its name."""

    def __init__(self, environment: Environment, limits: Limits) -> None:
        self.environment, self._limits = environment, limits
        self._chosen: dict[int, object] = {}
        self.passings: dict[int, Passing] = {}  # by the identity of a call
        self.omissions: dict[int, int] = {}  # by that of a function which is passed as a plain one
        self._tags: dict[int, Tag] = {}
        self._families: dict[int, dict[str, Tag]] = {}
        self._waiting: list[tree.Phrase] = []
        self._phrases: list[tree.Node] = []  # so that no node's identity is used again

    def learn(self, phrases: Sequence[tree.Phrase]) -> None:
        self._waiting += phrases
        declaring = tree.TypeDefinition | tree.Variant | tree.Module | tree.Construct | tree.Record
        declaring |= tree.LabelledCall | tree.LabelledFunction
        if OPTION not in self.environment.types and not any(
            isinstance(node, declaring) for phrase in phrases for node in walk(phrase)
        ):
            return
        budget = type_budget(self._limits)
        self._phrases += self._waiting
        with collector_paused(), suppress(OverBudget):
            for phrase in self._waiting:
                trial = _Watcher(self)
                w = start(Mode.UNRESTRICTED, budget, self.environment, trial)
                self.environment = trial.run(w, phrase).environment
                self._chosen |= trial.resolutions
        self._waiting = []

    def copy(self, old: tree.Node, new: tree.Node) -> None:
        """Let the choices for `old` hold for `new`, which is to run in its place."""
        self._phrases.append(new)
        tables: list[dict[int, Any]] = [self._chosen, self.passings, self.omissions]
        for table in tables:
            if id(old) in table:
                table[id(new)] = table[id(old)]

    def tag(self, node: tree.Construct | tree.ConstructPattern) -> Tag | None:
        """That of a data type's constructor. An exception's is made when it is declared."""
        if id(node) not in self._tags:
            known = self._chosen.get(id(node))
            if not (isinstance(known, DataConstructor) and known.owner):
                return None
            if id(known.owner) not in self._families:
                self._families[id(known.owner)] = family_of(known.owner)
            self._tags[id(node)] = self._families[id(known.owner)][known.name]
        return self._tags[id(node)]

    def labels(self, node: tree.Record) -> list[str]:
        owner = self._chosen.get(id(node))
        complete = isinstance(owner, TypeDeclaration) and len(owner.fields) == len(node.fields)
        return list(owner.by_label) if complete and isinstance(owner, TypeDeclaration) else []

    def visible(self, node: tree.Open | tree.Include, frame: Frame) -> Frame:
        known = self._chosen.get(id(node))
        found = {}
        for key in names_in(known) if isinstance(known, Structure) else list(frame):
            with suppress(KeyError):
                found[key] = frame[key]
        return found


def names_in(module: Structure) -> list[str]:
    """The keys of a module's frame."""
    tables = module.tables
    return [
        *tables.entries,
        *[f"#{n}" for n in tables.constructors],
        *[f"{n}." for n in tables.modules],
    ]


def family_of(owner: TypeDeclaration) -> dict[str, Tag]:
    return tags([(v.name, len(v.fields), v.delays) for v in owner.variants or ()])
