"""Literals that have another type where that is expected, as a string does for a format.

The language says how to read one, in `Environment.declare_reading`. This is tried only once an
equation has failed, so other literals pay nothing.
"""

from __future__ import annotations

from typing import NamedTuple

from hm import tree
from hm.base.errors import Error
from hm.engine.core.inference import Feature, Inference
from hm.engine.problems import Fault, Mismatch, Misuse
from hm.traversal import results
from hm.types.terms import Type, TypeApp


class Reread(NamedTuple):
    """An event: the literal `node` has been read again, and has this type instead."""

    node: tree.Literal
    type: Type


class Formats(Feature):
    def reconcile(self, w: Inference, mismatch: Mismatch) -> bool:
        """If the expression can give only literals, read each of them as is expected."""
        found, expected = w.resolve(mismatch.found), w.resolve(mismatch.expected)
        reading = type(expected) is TypeApp and w.environment.readings.get(expected.constructor)
        if not reading or found != reading.written:
            return False
        for node in (literals := _literals(mismatch.node)):
            try:
                own = reading.read(node.value, iter(w.fresh, None))
            except Error as error:
                own = w.fail(Misuse(node, Fault.UNREADABLE_LITERAL, said=error.diagnostics[0]))
            w.observer.remark(w, Reread(node, own))
            w.expect(node, own, expected)
        return bool(literals)


def _literals(root: tree.Node) -> list[tree.Literal]:
    """The literals that `root` can give, if it can give nothing else."""
    found, stack = [], [root]
    while stack:
        node = stack.pop()
        if type(node) is tree.Literal:
            found.append(node)
        elif tails := results(node):
            stack += reversed(tails)
        else:
            return []
    return found
