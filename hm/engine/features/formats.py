"""Literals that have another type where that is expected, as a string does for a format.

The language says how to read one, in `Environment.declare_reading`.
"""

from __future__ import annotations

from hm import tree
from hm.base.errors import Error
from hm.engine.core import rules
from hm.engine.core.inference import Expected, Feature, Inference, Scope
from hm.engine.problems import Fault, Misuse
from hm.types.terms import Type, TypeApp


def literal(w: Inference, node: tree.Literal, scope: Scope, expected: Expected) -> Type:
    """A format is expected  ⟹  Γ ⊢ "%d" : (int -> α, β, α) format"""
    known = expected and w.resolve(expected)
    if type(known) is TypeApp and known is not node.type:
        reading = w.environment.readings.get(known.constructor)
        if reading and reading.written == node.type:
            try:
                return reading.read(node.value, iter(w.fresh, None))
            except Error as error:
                return w.fail(Misuse(node, Fault.UNREADABLE_LITERAL, said=error.diagnostics[0]))
    return rules.literal(w, node, scope, expected)


class Formats(Feature):
    rules = {tree.Literal: literal}
