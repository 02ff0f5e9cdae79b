"""The values of the names that a program starts with, each made when it is first used."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from hm.engine.descriptions import Structure, Tables
from hm.engine.environment import Environment, loaded
from hm.evaluation.choices import family_of
from hm.evaluation.primitives import Primitives, unsupported
from hm.evaluation.values import Cell, Frame, Tag

if TYPE_CHECKING:
    from hm.evaluation.machine import Machine


class Prelude:
    def __init__(self, environment: Environment, primitives: Primitives, machine: Machine) -> None:
        self.environment, self.primitives, self.machine = environment, primitives, machine
        self._top = _Module(self, "", environment)

    def get(self, key: str, path: str) -> tuple[Cell, bool] | None:
        """The cell of a top-level `key`, and whether the rest of `path` is still to be followed."""
        for each, follows in ((key, True), (path, False)):  # a name can be declared with its dots
            with suppress(KeyError):
                return self._top[each], follows
        return None


class _Module(dict[str, Cell]):
    """A frame whose names have code in Python, or else in the source of the language's library."""

    def __init__(self, prelude: Prelude, path: str, tables: Environment | Tables) -> None:
        self.prelude, self.path, self.tables = prelude, path, tables

    def __missing__(self, key: str) -> Cell:
        primitives, tables = self.prelude.primitives, self.tables
        top = self.prelude._top
        value: object
        if key.startswith("#") and key[1:] in tables.constructors:
            known = tables.constructors[key[1:]]
            shared = top.tables.constructors.get(known.name) == known
            exception = Tag(self.path * (not shared) + known.name, known.arity, 0, "exn")
            value = family_of(known.owner)[known.name] if known.owner else exception
        elif key.endswith(".") and key[:-1] in tables.modules:
            module = loaded(tables.modules[key[:-1]])
            if (
                self is not top
                and loaded(top.tables.modules.get(key[:-1]) or Structure(())) is module
            ):
                return top[key]
            value = (
                _Module(self.prelude, self.path + key, module.tables)
                if isinstance(module, Structure)
                else self._written(key)
            )
        elif self is not top and tables.entries[key] is top.tables.entries.get(key):
            return top[key]
        elif primitives.has_code(self.path + key) or key not in self._source:
            value = primitives.value(self.path + key, tables.entries[key].scheme.body)
        else:
            value = self._written(key)
        self[key] = Cell(value)
        return self[key]

    def _written(self, key: str) -> object:
        return (
            self._source[key].contents
            if key in self._source
            else unsupported(self.path + key.rstrip("."), None)
        )

    @cached_property
    def _source(self) -> Frame:
        """The source sees the module's own constructors, and those of its names that have code."""
        machine, primitives = self.prelude.machine, self.prelude.primitives
        if not (phrases := machine.runtime.source(self.path[:-1])):
            return {}
        keys = [name for name in self.tables.entries if primitives.has_code(self.path + name)]
        keys += [f"#{name}" for name in self.tables.constructors]
        return machine.library(phrases, ({key: self[key] for key in keys}, None))
