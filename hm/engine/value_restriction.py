"""The value restriction: which variables a `let` may generalize.

    let r = newref(proc (x) x) in begin setref(r, proc (n) -(n, 1)); (deref(r) true) end

To generalize `r` is to say that each use could have had its own copy of the right-hand side. But
there is one cell, so this would store a function on integers and call it on a boolean. The
copies are harmless only if evaluating the right-hand side creates no cell. So:

- strictly (Wright; Standard ML), only a syntactic value is generalized;
- relaxed (Garrigue; OCaml), more forms count as values, and of any other expression the
  variables that occur only covariantly are generalized too, since nothing can be stored there.

`restriction` says what holds a binding back, and `withhold` keeps its variables from the `let`.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from hm import tree
from hm.base.maps import find
from hm.engine.modes import Mode
from hm.engine.solver import Solver
from hm.traversal import binders
from hm.types.terms import Type, TypeApp, Variance, variances

if TYPE_CHECKING:
    from hm.engine.inference import Inference
    from hm.engine.meanings import Value
    from hm.engine.rules import Scope


class Restriction(enum.Enum):
    """Why the variables of a binding's type are not all generalized."""

    MODE = enum.auto()
    ASSIGNED = enum.auto()
    NOT_A_VALUE = enum.auto()
    NOT_COVARIANT = enum.auto()


_REGARDLESS = {Mode.UNRESTRICTED: None, Mode.CHECKED: Restriction.MODE, Mode.MONO: Restriction.MODE}
_UNLESS_A_VALUE = {Mode.POLY: Restriction.NOT_A_VALUE, Mode.RELAXED: Restriction.NOT_COVARIANT}


def restriction(
    w: Inference, value: tree.Expression, assigned: bool, scope: Scope, mode: Mode
) -> Restriction | None:
    """What keeps a name bound to `value` from being fully generalized, if anything does."""
    if mode in _REGARDLESS:
        return _REGARDLESS[mode]
    if assigned:  # the name itself is a cell
        return Restriction.ASSIGNED
    if type(value) is tree.Lambda or w.values.include(value, partial(_primitive, w, scope)):
        return None
    return _UNLESS_A_VALUE[mode]


def _primitive(w: Inference, scope: Scope, name: str) -> Value | None:
    return None if find(scope, name) else w.primitive(name)


def withhold(solver: Solver, t: Type, why: Restriction, outer: int) -> None:
    """Bring the variables of `t` that `why` holds back out to the level `outer`, as if in Γ."""
    if why is not Restriction.NOT_COVARIANT:
        return solver.lower(t, outer)
    seen = set()
    stack = [t]
    while stack:
        part = solver.resolve(stack.pop())
        if type(part) is TypeApp and part.newest >= solver.level and id(part) not in seen:
            seen.add(id(part))
            for argument, variance in zip(part.arguments, variances(part), strict=True):
                if Variance.CONTRAVARIANT in variance:
                    solver.lower(argument, outer)
                elif variance:
                    stack.append(argument)
    return solver.walked(len(seen))


class Values:
    """Tells which expressions are values: those whose result holds no cell that they create.

    This is a property of the expression, never of its type: a function can hide a cell.
    """

    def __init__(self, relaxed: bool) -> None:
        self.relaxed = relaxed
        self.assigned: set[str] = set()  # binding one of these names creates a cell
        self.cells: set[int] = set()  # so do these nodes: records with a mutable field
        self._known: dict[int, bool] = {}  # so that nested definitions are walked once

    def include(self, root: tree.Expression, primitive: Callable[[str], Value | None]) -> bool:
        """Whether `root` is a value. `primitive` says what is known of a name in Γ."""
        bound: set[str] = set()
        stack = [root]
        answer, opened = True, False

        def known(operator: tree.Expression) -> Value | None:
            if type(operator) is not tree.Var or operator.name in bound or opened:
                return None
            return primitive(operator.name)

        while stack and answer:
            node = stack.pop()
            if id(node) in self._known:
                answer = self._known[id(node)]
            elif type(node) is tree.Apply:
                entry = known(node.function)
                if entry and entry.applies and self.relaxed and len(node.arguments) == 2:
                    entry = known(node.arguments[0])
                answer = bool(entry and (entry.constructor or (entry.raises and self.relaxed)))
                stack += node.arguments
            elif id(node) in self.cells:
                answer = False
            elif type(node) is tree.Within:
                inside = _evaluated(node.declaration)
                answer = inside is not None
                opened |= bool(inside) or isinstance(node.declaration, tree.Open)
                stack += (node.body, *(inside or ()))
            elif (needed := _parts(node)) is not None:
                stack += needed
            elif self.relaxed and (results := _results(node)) is not None:
                names = {binder.name for binder in binders(results[0])}
                answer = names.isdisjoint(self.assigned)
                bound |= names
                stack += results[1]
            else:
                answer = False
        self._known[id(root)] = answer
        return answer


def _evaluated(root: tree.Node) -> list[tree.Expression] | None:
    """The expressions that a local declaration evaluates, or `None` if it makes something new."""
    found, stack = [], [root]
    while stack:
        match node := stack.pop():
            case tree.ModuleApply() | tree.Variant(same_as=None):
                return None
            case tree.Definition(bindings):
                found += [binding.value for binding in bindings]
            case tree.Structure(items):
                stack += items
            case (
                tree.ModuleDefinition(_, inner)
                | tree.Open(inner)
                | tree.Include(inner)
                | tree.Sealed(inner)
            ):
                stack.append(inner)
            case _ if isinstance(node, tree.Expression):
                return None
    return found


def _parts(node: tree.Expression) -> Iterable[tree.Expression] | None:
    """Standard ML's rule: `node` is a value if these are."""
    match node:
        case tree.Lambda() | tree.Var() | tree.Literal() | tree.Hole() | tree.Collection(items=()):
            return ()
        case tree.Tuple(items) | tree.Construct(_, items) | tree.Collection(items, mutable=False):
            return items
        case tree.Record(fields, base=None):
            return [value for _, value in fields]
        case tree.Extend(fields, base):
            return [base, *[value for _, value in fields]]
        case tree.Annotated(inner) | tree.Remove(inner):
            return [inner]
    return None


def _results(node: tree.Expression) -> tuple[list[tree.Pattern], list[tree.Expression]] | None:
    """OCaml's further cases: what `node` binds, and the parts that its result can come from."""
    match node:
        case tree.Let(bindings, body):
            return [b.pattern for b in bindings], [body, *[b.value for b in bindings]]
        case tree.Match(subject, cases, handlers=()):
            branches = [part for case in cases for part in (case.guard, case.body) if part]
            return [case.pattern for case in cases], [subject, *branches]
        case tree.If(_, then, otherwise):
            return [], [then, otherwise] if otherwise else [then]
        case tree.Sequence(steps):
            return [], [steps[-1]]
        case tree.Select(record):
            return [], [record]
        case tree.Record(fields, base) if base:
            return [], [base, *[value for _, value in fields]]
    return None
