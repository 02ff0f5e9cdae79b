"""Whether a recursive definition that is no function needs its own value before it exists.

This is the analysis of Reynaud, Scherer and Yallop, which OCaml uses: each name in an expression
is used in one of a few modes, and the mode of a part is scaled by the mode of its context.
"""

from __future__ import annotations

import enum
from collections.abc import Iterable
from typing import TypeAlias

from hm import tree
from hm.base.limits import SMALL_WALK
from hm.base.trampoline import Task, run
from hm.engine.core.inference import Inference
from hm.traversal import PATTERNS, bare, bare_pattern, binders, children, results


class _Use(enum.IntEnum):
    DELAY = 1  # inside a function
    GUARD = 2  # stored by a constructor, or dropped
    RETURN = 3  # it is the value
    READ = 4  # its contents are needed


_Uses: TypeAlias = dict[str, tuple[_Use, tree.Var]]
_STATIC = (tree.Lambda, tree.Construct, tree.Tuple, tree.Collection, tree.Record, tree.Literal)


def early_use(w: Inference, value: tree.Expression, names: set[str]) -> tree.Var | None:
    """A use of one of `names` that evaluating `value` cannot wait for."""
    found = run(_Analysis(w).uses(value), w.solver.budget.nesting)
    # Room for the value is made in advance, so its outermost shape must be known.
    most = _Use.GUARD if _has_known_shape(value) else 0
    return next((use for name, (mode, use) in found.items() if name in names and mode > most), None)


def _has_known_shape(node: tree.Expression) -> bool:
    local: dict[str, tree.Expression] = {}
    while not isinstance(node := bare(node), _STATIC):
        if isinstance(node, tree.Let):
            local |= {
                b.pattern.name: b.value for b in node.bindings if type(b.pattern) is tree.VarPattern
            }
        if isinstance(node, tree.Let | tree.Sequence | tree.Within):
            node = results(node)[0]
        elif isinstance(node, tree.Var) and node.name in local:
            node = local.pop(node.name)
        else:
            return False
    return True


class _Analysis:
    def __init__(self, w: Inference) -> None:
        self.w = w

    def uses(self, node: tree.Node) -> Task[_Uses, _Uses]:
        """How `node` uses each of its free names, if its own value is returned."""
        found: _Uses = {}
        match node:
            case tree.Var(name):
                return {name: (_Use.RETURN, node)}
            case tree.Lambda(parameters, body):
                self._join(found, _without((yield self.uses(body)), parameters), _Use.DELAY)
            case tree.Let():
                return (yield from self._let(node))
            case tree.Match(subject, cases):
                needed = _Use.GUARD
                for case in (*cases, *node.handlers):
                    inside = yield self._parts(case)
                    needed = max(needed, _need(case.pattern, inside))
                    self._join(found, _without(inside, [case.pattern]), _Use.RETURN)
                self._join(found, (yield self.uses(subject)), needed)
            case tree.Case(pattern):
                return _without((yield self._parts(node)), [pattern])
            case _:
                return (yield from self._parts(node))
        return found

    def _parts(self, node: tree.Node) -> Task[_Uses, _Uses]:
        found: _Uses = {}
        for part in children(node):
            if type(part) not in PATTERNS:
                self._join(found, (yield self.uses(part)), self._mode(node, part))
        return found

    def _mode(self, node: tree.Node, part: tree.Node) -> _Use:
        match node:
            case tree.Construct(name):
                known = self.w.environment.constructors.get(name)
                return (
                    _Use.DELAY
                    if known and known.delays and type(part) is not tree.Var
                    else _Use.GUARD
                )
            case tree.Tuple() | tree.Collection():
                return _Use.GUARD
            case tree.Record(_, base):
                return _Use.READ if part is base else _Use.GUARD
            case tree.Sequence(steps):
                return _Use.RETURN if part is steps[-1] else _Use.GUARD
            case tree.If(first) | tree.Case(_, _, first):
                return _Use.READ if part is first else _Use.RETURN
            case tree.Annotated() | tree.Try() | tree.Within():
                return _Use.RETURN
        return _Use.READ

    def _let(self, node: tree.Let) -> Task[_Uses, _Uses]:
        patterns = [binding.pattern for binding in node.bindings]
        body = yield self.uses(node.body)
        values = []
        for binding in node.bindings:
            values.append((yield self.uses(binding.value)))
        needs: list[_Use] = []
        # In a recursive group, to need one name is to need those that it uses.
        while needs != (needs := [_need(pattern, body) for pattern in patterns]) and node.recursive:
            for value, needed in zip(values, needs):
                self._join(body, value, needed)
        _without(body, patterns)
        for value, needed in zip(values if not node.recursive else (), needs):
            self._join(body, value, needed)
        return body

    def _join(self, into: _Uses, part: _Uses, context: _Use) -> None:
        self.w.solver.budget.spend(max(0, len(part) - SMALL_WALK))
        for name, (mode, use) in part.items():
            if context in (_Use.READ, _Use.DELAY) or mode is _Use.RETURN:
                mode = context
            if name not in into or into[name][0] < mode:
                into[name] = mode, use


def _need(pattern: tree.Pattern, inside: _Uses) -> _Use:
    """How a value is used that `pattern` matches, given the uses of the names in its scope."""
    pattern = bare_pattern(pattern)
    if type(pattern) is tree.VarPattern and pattern.name in inside:
        return max(_Use.GUARD, inside[pattern.name][0])
    return _Use.GUARD if isinstance(pattern, tree.VarPattern | tree.AnyPattern) else _Use.READ


def _without(found: _Uses, patterns: Iterable[tree.Pattern]) -> _Uses:
    for binder in binders(patterns):
        found.pop(binder.name, None)
    return found
