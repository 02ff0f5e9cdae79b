"""Whether a recursive definition that is no function needs its own value before it exists.

This is the analysis of Reynaud, Scherer and Yallop, which OCaml uses: each name in an expression
is used in one of a few modes, and the mode of a part is scaled by the mode of its context.
"""

from __future__ import annotations

import enum
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TypeAlias

from hm import tree
from hm.base.limits import SMALL_WALK
from hm.base.trampoline import Task, run
from hm.engine.core.inference import Inference, Scope
from hm.engine.environment import find_value
from hm.traversal import PATTERNS, bare, bare_pattern, binders, children, defined_by, results, walk
from hm.types.schemes import as_scheme
from hm.types.terms import FLOAT, TypeApp


class _Use(enum.IntEnum):
    DELAY = 1  # inside a function
    GUARD = 2  # stored by a constructor, or dropped
    RETURN = 3  # it is the value
    READ = 4  # its contents are needed


_Uses: TypeAlias = dict[str, tuple[_Use, tree.Var]]
_STATIC = (tree.Lambda, tree.Construct, tree.Tuple, tree.Collection, tree.Record, tree.Literal)


def early_use(
    w: Inference, group: tree.Let | tree.Definition, value: tree.Expression, scope: Scope
) -> tree.Var | None:
    """A use of a name of `group` that evaluating `value` cannot wait for."""
    analysis, names = _Analysis(w, group, scope), {binder.name for binder in defined_by(group)}
    found = run(analysis.uses(value), w.solver.budget.nesting)
    # Room for the value is made in advance, so its outermost shape must be known.
    most = _Use.GUARD if analysis.shape(value) else 0
    return next((use for name, (mode, use) in found.items() if name in names and mode > most), None)


def _values(node: tree.Let | tree.Definition) -> dict[str, tree.Expression]:
    named = [(bare_pattern(binding.pattern), binding.value) for binding in node.bindings]
    return {pattern.name: value for pattern, value in named if type(pattern) is tree.VarPattern}


def _as_expression(module: tree.Node) -> tree.Node:
    """A structure evaluates its definitions in turn and stores them, as nested `let`s would."""
    while type(module) is tree.Sealed:
        module = module.module
    if type(module) is not tree.Structure:
        return module
    stored = [
        tree.Var(b.name) for i in module.items if type(i) is tree.Definition for b in defined_by(i)
    ]
    body: tree.Expression = tree.Tuple(tuple(stored))
    for item in reversed(module.items):
        if isinstance(item, tree.Definition):
            body = tree.Let(item.bindings, body, item.recursive)
        elif isinstance(item, tree.ModuleDefinition | tree.Open):
            body = tree.Within(item, body)
        elif isinstance(item, tree.Include) and isinstance(item.source, tree.Module):
            body = tree.Within(tree.Open(item.source), body)
        elif isinstance(item, tree.Expression):
            body = tree.Sequence((item, body))
    return body


class _Analysis:
    def __init__(self, w: Inference, group: tree.Let | tree.Definition, scope: Scope) -> None:
        self.w, self.group, self.scope = w, group, scope

    @cached_property
    def _bound_inside(self) -> set[str]:
        return {node.name for node in walk(self.group) if type(node) is tree.VarPattern}

    def _stores(self, node: tree.Node) -> bool:
        """Whether `node` calls a primitive that only puts its argument in a cell, as `ref` does."""
        if type(node) is not tree.Apply or type(operator := node.function) is not tree.Var:
            return False
        entry = (
            None if operator.name in self.scope else find_value(self.w.environment, operator.name)
        )
        return bool(entry and entry.stores) and operator.name not in self._bound_inside

    def shape(
        self, node: tree.Expression, values: Mapping[str, tree.Expression] | None = None
    ) -> tree.Node | None:
        """The node that builds the value of `node`, if that is known before it runs."""
        local = dict(values or {})
        while not (isinstance(node := bare(node), _STATIC) or self._stores(node)):
            if isinstance(node, tree.Let):
                local |= _values(node)
            if isinstance(node, tree.Let | tree.Sequence | tree.Within):
                node = results(node)[0]
            elif isinstance(node, tree.Var) and node.name in local:
                node = local.pop(node.name)
            else:
                return None
        return node

    def _may_hold_floats(self, array: tree.Collection) -> bool:
        """An array unboxes floats, so it must look at its items unless they are surely none."""
        for item in array.items:
            shape, known = self.shape(item, _values(self.group)), None
            if type(shape) is tree.Literal:
                known = shape.type
            elif shape is not None:
                return False
            elif type(item) is tree.Var and item.name not in self._bound_inside:
                known = self.w.resolve(as_scheme(self.scope.get(item.name, FLOAT)).body)
            if type(known) is TypeApp and known != FLOAT:
                return False
        return True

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
            case tree.Within(tree.ModuleDefinition(name, module), body):
                found = yield self.uses(body)
                modes = [mode for path, (mode, _) in found.items() if path.startswith(f"{name}.")]
                needed = _Use.READ if max(modes, default=0) > _Use.DELAY else _Use.GUARD
                self._join(found, (yield self.uses(_as_expression(module))), needed)
            case tree.Case(pattern):
                return _without((yield self._parts(node)), [pattern])
            case _:
                return (yield from self._parts(node))
        return found

    def _parts(self, node: tree.Node) -> Task[_Uses, _Uses]:
        found: _Uses = {}
        reads_all = type(node) is tree.Collection and node.mutable and self._may_hold_floats(node)
        for part in children(node):
            if type(part) not in PATTERNS:
                mode = _Use.READ if reads_all else self._mode(node, part)
                self._join(found, (yield self.uses(part)), mode)
        return found

    def _mode(self, node: tree.Node, part: tree.Node) -> _Use:
        match node:
            case tree.Construct(name):
                known = self.w.environment.constructors.get(name)
                if not (known and known.delays):
                    return _Use.GUARD
                return _Use.RETURN if type(part) is tree.Var else _Use.DELAY  # `lazy x` is `x`
            case tree.Apply(operator) if part is not operator and self._stores(node):
                return _Use.GUARD
            case tree.Tuple() | tree.Collection():
                return _Use.GUARD
            case tree.Record(_, base):
                return _Use.READ if part is base else _Use.GUARD
            case tree.Sequence(steps):
                return _Use.RETURN if part is steps[-1] else _Use.GUARD
            case tree.If(first) | tree.Case(_, _, first):
                return _Use.READ if part is first else _Use.RETURN
            case tree.Annotated() | tree.Try() | tree.Within() | tree.LabelledFunction():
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
