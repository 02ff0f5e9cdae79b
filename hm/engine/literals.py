"""Literals that have another type where that is expected, as a string does for a format.

The language says how to read one, in `Environment.declare_reading`. This is tried only once an
equation has failed, so other literals pay nothing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from hm import tree
from hm.base.errors import Error
from hm.engine.problems import Fault, Mismatch, Misuse
from hm.traversal import results
from hm.types.terms import TypeApp

if TYPE_CHECKING:
    from hm.engine.inference import Inference


def reread(w: Inference, mismatch: Mismatch) -> bool:
    """Whether the expression gives only literals, which have now been read as is expected."""
    found, expected = w.resolve(mismatch.found), w.resolve(mismatch.expected)
    reading = type(expected) is TypeApp and w.environment.readings.get(expected.constructor)
    literals = _results(mismatch.node) if reading and found == reading.written else []
    for node in literals:
        assert reading
        try:
            own = reading.read(node.value, iter(w.fresh, None))
        except Error as error:
            own = w.fail(Misuse(node, Fault.UNREADABLE_LITERAL, said=error.diagnostics[0]))
        w.expect(node, own, expected)
    return bool(literals)


def _results(root: tree.Node) -> list[tree.Literal]:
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
