"""Where each side of a conflict came from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from hm import tree
from hm.base.frozen import replace
from hm.diagnostics.phrasing import Phrasing, spoken
from hm.diagnostics.site import Site
from hm.diagnostics.trials import FOUND, WANTED, Cuts, Trial
from hm.engine.core.inference import (
    Expected,
    Inference,
    Rule,
    Scope,
    Step,
)
from hm.engine.modes import Restriction
from hm.engine.problems import Mismatch, Misuse, Problem
from hm.traversal import PATTERNS
from hm.types.terms import ARROW, Type, TypeApp, TypeVar
from hm.types.unification import Clash


class Origin(NamedTuple):
    """`node` has a type, or its context demands one, or it is an annotation that writes one."""

    node: tree.Node
    how: Literal["has", "demanded", "written"]
    whole: Type


Sides = list[tuple[Origin | None, Type]]  # the two parts that clash, each with its origin


class Observation:
    """A trial of a whole site, with the type of each expression and the origin of each type.

    Each time a rule brings in a type, its parts are copied. Unification only ever links to
    parts, so the identity of the two that clash tells which rules brought them in.
    """

    def __init__(
        self,
        site: Site,
        cuts: Cuts | None = None,
        generalized: Sequence[int] = (),
        replacing: tuple[tree.Node, tree.Node] | None = None,
    ) -> None:
        self.origins: dict[int, tuple[Origin, Type]] = {}
        self.sides: dict[int, Sides] = {}  # by the identity of a mismatch
        self.restricted: dict[int, Restriction] = {}  # by the identity of a right-hand side
        self.types: dict[int, tuple[Inference, Type]] = {}
        self.problems, self._environment, _ = site.attempt(
            cuts, replacing=replacing, generalized=generalized, watcher=lambda: _Marker(self)
        )

    def type_of(self, node: tree.Node) -> Type | None:
        if id(node) not in self.types:
            return None
        w, t = self.types[id(node)]
        return self._environment.current(w.solver.apply(t))

    def meeting(self) -> Sides | None:
        """The clash between a detached expression's type and the type that its context wants."""
        w = next(reversed(self.types.values()))[0]
        try:
            w.solver.unify(FOUND, WANTED)
        except Clash as clash:
            return self.sides_of(w, (clash.left, clash.right))
        return None

    def sides_of(self, w: Inference, clash: tuple[Type, Type]) -> Sides:
        return [(self.origins.get(id(part), (None,))[0], w.solver.apply(part)) for part in clash]

    def marked(self, t: Type, node: tree.Node, how: Literal["has", "demanded", "written"]) -> Type:
        """`t`, with each part that has no origin yet copied and given this one."""
        allowance = 200

        def mark(part: Type) -> Type:
            nonlocal allowance
            if (
                type(part) is TypeVar
                or id(part) in self.origins
                or (allowance := allowance - 1) < 0
            ):
                return part
            copy = TypeApp(part.constructor, tuple(map(mark, part.arguments)))
            self.origins[id(copy)] = Origin(node, how, t), copy
            return copy

        return mark(t)


class _Marker(Trial):
    """Gives each type its origin as it comes in."""

    def __init__(self, seen: Observation) -> None:
        super().__init__()
        self._seen = seen

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step:
        found = yield super().expression(w, rule, node, scope, expected)
        found = self._seen.marked(found, node, "has")
        self._seen.types[id(node)] = w, found
        return found

    def introduced(self, node: tree.Node, t: Type) -> Type:
        return self._seen.marked(t, node, "written" if isinstance(node, tree.Annotation) else "has")

    def equation(self, w: Inference, node: tree.Node, found: Type, expected: Type) -> None:
        marked = self._seen.marked
        w.equate(node, marked(found, node, "has"), marked(expected, node, "demanded"))

    def restricted(self, value: tree.Expression, why: Restriction | None) -> Restriction | None:
        if why := super().restricted(value, why):
            self._seen.restricted[id(value)] = why
        return why

    def failed(self, w: Inference, problem: Problem) -> None:
        solved = as_solved(problem, w)
        if isinstance(problem, Mismatch):
            self._seen.sides[id(solved)] = self._seen.sides_of(w, problem.clash)
        super().failed(w, solved)


def as_solved(problem: Problem, w: Inference) -> Problem:
    """`problem` with what `w` has solved put into its types."""
    if isinstance(problem, Misuse):
        return replace(problem, environment=problem.environment or w.environment)
    found, expected, left, right = map(
        w.solver.apply, (problem.found, problem.expected, *problem.clash)
    )
    return replace(problem, found=found, expected=expected, clash=(left, right))


def because(phrasing: Phrasing, site: Site, origin: Origin, part: Type) -> str:
    """Why `part` is in the conflict, said at its origin."""
    node, sort = origin.node, phrasing.sort(part)
    parent = site.parent(node)
    if origin.how == "written":
        return f"this annotation brings in {sort}"
    if origin.how == "demanded":
        if isinstance(parent, tree.Apply) and parent.function is node:
            return f"{phrasing.name(node)} is called here, so it must be a {phrasing.function}"
        if isinstance(parent, tree.If) and parent.otherwise is None and parent.then is node:
            return f"there is no {phrasing.notation.word('else')}, so this must be {sort}"
        return f"this is used as {sort}"
    if isinstance(node, tree.Construct | tree.ConstructPattern) and node.name not in ("::", "[]"):
        return f"{sort} comes from the constructor `{spoken(node.name)}`"
    if type(node) in PATTERNS:
        return f"this pattern matches {sort}"
    whole = origin.whole
    if (
        type(whole) is TypeApp
        and type(part) is TypeApp
        and whole.constructor == part.constructor != ARROW
    ):
        return f"this is {sort}" if part.arguments else f"this has type {sort}"
    if isinstance(node, tree.Var):
        return f"{sort} comes from `{spoken(node.name)} : {phrasing.types(whole)[0][1:]}"
    return f"this is {sort}" if isinstance(node, tree.Lambda) else f"{sort} comes from here"
