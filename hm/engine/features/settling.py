"""The end of a unit of compilation, after which no weak variable may be left.

Standard ML compiles up to each top-level `;` and then forgets its unknowns. An overloaded operator
takes its default there, and a variable that the value restriction has withheld becomes a new type.
"""

from __future__ import annotations

from itertools import cycle
from string import ascii_lowercase
from typing import NamedTuple

from hm import tree
from hm.engine.core.inference import Inference
from hm.engine.environment import find_value
from hm.engine.features.classes import Classes
from hm.engine.features.type_names import unique
from hm.engine.modes import Restriction
from hm.types.schemes import CLOSES, Scheme, free_variables, substituted
from hm.types.terms import TypeConstructor


class Frozen(NamedTuple):
    """An event: the weak variables of a name have become new types, which gives it `scheme`."""

    name: tree.Var
    scheme: Scheme
    restriction: Restriction | None


def settle(w: Inference, node: tree.Settle) -> None:
    classes = w.feature(Classes)
    undecided = classes.undecided(w, CLOSES)  # an open record gets an error, and no warning too
    waiting = classes.decide(w, lambda of: of.is_monomorphic)
    letters = cycle(ascii_lowercase)
    for name in node.names:
        entry = find_value(w.environment, name.name)
        if entry is None or entry.restriction is Restriction.MODE:
            continue
        weak = free_variables(substituted(entry.scheme, w.solver.apply))
        if weak and undecided.isdisjoint(weak):
            for x in weak:
                derives = tuple([each.of.name for each in waiting if each.type == x])
                letter = f"_{next(letters)}"
                w.unifies(x, TypeConstructor(letter, (), unique(w, name.name), (), derives)())
            scheme = substituted(entry.scheme, w.solver.apply)
            w.observer.remark(w, Frozen(name, scheme, entry.restriction))
    classes.decide(w, lambda _: True)
