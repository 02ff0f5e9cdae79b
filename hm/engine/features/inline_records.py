"""The record in `Circle of {r : float}` is no value of its own, so it must stay in its constructor.

A name that is bound to one gets a scheme with a constraint that nothing can meet. The few rules
that may use such a name take the constraint off first, and any other use is an error.
"""

from __future__ import annotations

from collections.abc import Sequence

from hm import tree
from hm.engine.core.inference import Bound, Feature, Inference, Scope
from hm.engine.problems import Fault, Misuse
from hm.types.schemes import INLINE, Scheme, TypeClass
from hm.types.terms import Type

_INLINE = TypeClass(INLINE)


def confine(pattern: tree.Pattern, t: Type, bound: Bound) -> bool:
    """Constrain the name that `pattern` gives to an inline record of type `t`, if it gives one.

    The answer is whether an inline record can have a pattern of this form at all.
    """
    name = pattern.alias if type(pattern) is tree.AsPattern else pattern
    if type(name) is tree.VarPattern:
        bound[name.name] = Scheme((), t, (_INLINE(t),))
    return type(pattern) is not tree.AnnotatedPattern


def in_place(scope: Scope, node: tree.Expression) -> Scope:
    """The scope for `node` where it may be an inline record: in `node.r`, or in `Circle node`."""
    found = scope.get(node.name) if type(node) is tree.Var else None
    if type(node) is tree.Var and isinstance(found, Scheme) and _is_confined(found):
        return scope.set(node.name, Scheme(found.variables, found.body))
    return scope


def _is_confined(scheme: Scheme) -> bool:
    return any(each.of == _INLINE for each in scheme.constraints)


class InlineRecords(Feature):
    def require(self, w: Inference, use: tree.Node, scheme: Scheme, types: Sequence[Type]) -> None:
        if _is_confined(scheme):
            w.fail(Misuse(use, Fault.INLINE_RECORD))
