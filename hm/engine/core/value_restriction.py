"""The value restriction: which variables a `let` may generalize.

    let r = ref [] in r := [1]; not (List.hd !r)

To generalize `r` is to say that each use could have had its own copy of the right-hand side. But
there is one cell, so this would store an integer and read it back as a boolean. The copies are
harmless only if evaluating the right-hand side creates no cell. So:

- strictly (Wright; Standard ML), only a syntactic value is generalized;
- relaxed (Garrigue; OCaml), more forms count as values, and of any other expression the
  variables that occur only covariantly are generalized too, since nothing can be stored there.

Being a value is a property of the expression, never of its type: a function can hide a cell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeAlias, cast

from hm import tree
from hm.engine.core.solver import Solver
from hm.engine.descriptions import Value
from hm.engine.modes import Mode, Restriction
from hm.traversal import binders, children
from hm.types.terms import Type, TypeApp, Variance, variances

Primitives: TypeAlias = Callable[[str], Value | None]
"""Gives Γ's entry for a name, unless a local binding hides it."""


class Values:
    """Tells which right-hand sides are values. `relaxed` admits OCaml's further forms."""

    def __init__(self, solver: Solver, relaxed: bool) -> None:
        self._solver, self._relaxed = solver, relaxed
        self._cells: dict[str, int] = {}  # each name, with the next variable's number when noted
        self._cache: dict[int, bool] = {}  # so that nested definitions are walked only once
        self._suspended: set[int] = set()

    def note_cell(self, name: str) -> None:
        """Inside the current `let`, the variable `name`, or a record of that `shape`, is a cell."""
        self._cells[name] = self._solver.next

    def note_suspended(self, call: tree.Node) -> None:
        """`call` skips its function's first parameter, so it runs nothing and makes a closure."""
        self._suspended.add(id(call))

    def restriction(
        self, value: tree.Expression, assigned: bool, mode: Mode, primitives: Primitives
    ) -> Restriction | None:
        """What keeps a name that is bound to `value` from being generalized, if anything does."""
        if mode is Mode.UNRESTRICTED:
            return None
        if mode is Mode.CHECKED or mode is Mode.MONO:
            return Restriction.MODE
        if assigned:  # the name itself is a cell
            return Restriction.ASSIGNED
        if type(value) is tree.Lambda or self._is_value(value, primitives):
            return None
        return Restriction.NOT_COVARIANT if mode is Mode.RELAXED else Restriction.NOT_A_VALUE

    def _is_value(self, root: tree.Expression, primitives: Primitives) -> bool:
        hidden: set[str] = set()  # the names that `root` binds; `*` if it may bind any

        def primitive(node: tree.Expression) -> Value | None:
            is_visible = type(node) is tree.Var and hidden.isdisjoint((node.name, "*"))
            return primitives(node.name) if is_visible and type(node) is tree.Var else None

        stack, answer = [root], True
        while stack and answer:
            node = stack.pop()
            needed: Iterable[tree.Expression] | None
            if node is not root and id(node) in self._cache:
                needed = () if self._cache[id(node)] else None
            elif self._relaxed and id(node) in self._suspended:
                needed = cast("list[tree.Expression]", children(node))
            elif type(node) is tree.Apply:
                needed = node.arguments if self._is_harmless_call(node, primitive) else None
            else:
                needed = self._parts(node, hidden)
            answer = needed is not None
            stack += needed or ()
        self._cache[id(root)] = answer and self._cache.get(id(root), True)
        return answer

    def _is_harmless_call(
        self, node: tree.Apply, primitive: Callable[[tree.Expression], Value | None]
    ) -> bool:
        """A constructor such as `cons` makes no cell, and `raise` gives no result to hold one."""
        entry = primitive(node.function)
        if entry and entry.applies and self._relaxed and len(node.arguments) == 2:
            entry = primitive(node.arguments[0])  # as in `raise @@ Exit`
        return entry is not None and (entry.constructor or (entry.raises and self._relaxed))

    def _parts(self, node: tree.Expression, hidden: set[str]) -> Iterable[tree.Expression] | None:
        """`node` is a value if these are, or `None` if it is none. This is Standard ML's rule."""
        match node:
            case tree.Lambda() | tree.Var() | tree.Literal() | tree.Hole() | tree.Collection(()):
                return ()
            case tree.Tuple(items) | tree.Construct(_, items) | tree.Collection(items, False):
                return items
            case tree.Record() if self._has_cell([shape(node)]):
                return None
            case tree.Record(fields, base=None):
                return [value for _, value in fields]
            case tree.Extend(fields, base):
                return [base, *[value for _, value in fields]]
            case tree.Annotated(inner) | tree.Remove(inner) | tree.LabelledFunction(inner):
                return [inner]
            case tree.Within(declaration, body):
                inside = _evaluated(declaration)
                hidden.update("*" if inside or type(declaration) is tree.Open else ())
                return None if inside is None else [body, *inside]
        return self._relaxed_parts(node, hidden) if self._relaxed else None

    def _relaxed_parts(
        self, node: tree.Expression, hidden: set[str]
    ) -> Iterable[tree.Expression] | None:
        """OCaml's further forms, each with the parts that its result can come from."""
        match node:
            case tree.If(_, then, otherwise):
                return [then, otherwise] if otherwise else [then]
            case tree.Sequence(steps):
                return [steps[-1]]
            case tree.Select(record):
                return [record]
            case tree.Record(fields, base) if base:
                return [base, *[value for _, value in fields]]
            case tree.Let(bindings, body):
                patterns = [binding.pattern for binding in bindings]
                parts = [body, *[binding.value for binding in bindings]]
            case tree.Match(subject, cases, handlers=()):
                patterns = [case.pattern for case in cases]
                parts = [subject, *[e for case in cases for e in (case.guard, case.body) if e]]
            case _:
                return None
        hidden.update(names := [binder.name for binder in binders(patterns)])
        return None if self._has_cell(names) else parts

    def _has_cell(self, names: Iterable[str]) -> bool:
        return any(self._cells.get(name, 0) > self._solver.level for name in names)


def shape(record: tree.Record) -> str:
    """A record's labels as they are written, such as `{x; y}`."""
    return "{" + "; ".join([label for label, _ in record.fields]) + "}"


def _evaluated(declaration: tree.Node) -> list[tree.Expression] | None:
    """The expressions that a local declaration evaluates, or `None` if it makes something new."""
    found, stack = [], [declaration]
    while stack:
        match node := stack.pop():
            case tree.ModuleApply() | tree.Variant(same_as=None):
                return None
            case tree.Definition(bindings):
                found += [binding.value for binding in bindings]
            case tree.Structure(items):
                stack += items
            case tree.ModuleDefinition(_, inner) | tree.Sealed(inner):
                stack.append(inner)
            case tree.Open(source) | tree.Include(source):
                stack.append(source)
            case _ if isinstance(node, tree.Expression):
                return None
    return found


def withhold(solver: Solver, t: Type, why: Restriction) -> None:
    """Keep from the current `let` those variables of `t` that the restriction `why` applies to.

    That is all of them, or when relaxed, those under a parameter that is not covariant. So `'a` is
    withheld in `'a list ref` and in `'a -> int`, but not in `'a list`.
    """
    if why is not Restriction.NOT_COVARIANT:
        return solver.withhold(t)
    visited, stack = set(), [t]
    while stack:
        part = solver.resolve(stack.pop())
        if type(part) is TypeApp and part.newest >= solver.level and id(part) not in visited:
            visited.add(id(part))
            for argument, variance in zip(part.arguments, variances(part), strict=True):
                if Variance.CONTRAVARIANT in variance:
                    solver.withhold(argument)
                elif variance:
                    stack.append(argument)
    return solver.budget.walked(len(visited))
