"""Modules whose source hm cannot see, such as other libraries. Their names fit every use.

Such a module has an item named `*`, which stands for whatever else it holds. That item travels
with the others through `open`, `include` and aliases, so no other rule needs to know of it.
"""

from __future__ import annotations

from typing import NamedTuple

from hm import tree
from hm.engine.core.inference import Feature, Inference
from hm.engine.descriptions import is_unchecked_type
from hm.engine.environment import may_be_unchecked
from hm.engine.problems import Fault, Mismatch, Problem

_UNBOUND = (Fault.UNBOUND_NAME, Fault.UNBOUND_CONSTRUCTOR, Fault.UNBOUND_LABEL)


class Excused(NamedTuple):
    """An event: `node` is taken on trust, so a type that rests on it may be too general."""

    node: tree.Node


class Unchecked(Feature):
    def excuses(self, w: Inference, problem: Problem) -> bool:
        if isinstance(problem, Mismatch):  # such a type may be an alias of any other
            is_excused = any(is_unchecked_type(w.resolve(t)) for t in problem.clash)
        else:
            is_excused = problem.fault in _UNBOUND and may_be_unchecked(w.environment, problem.name)
        if is_excused:
            w.observer.remark(w, Excused(problem.node))
        return is_excused
