"""What can be said for and against each suspect. `weights` says how much each fact counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import log2

from hm import tree
from hm.diagnostics.fixes import Fix, fix
from hm.diagnostics.origins import Observation
from hm.diagnostics.suspects import Suspect, suspects
from hm.diagnostics.trials import Site
from hm.diagnostics.voice import Voice, is_implicit, is_infix
from hm.engine.problems import Problem
from hm.traversal import PATTERNS
from hm.types.terms import ARROW, FLOAT, INT, LIST, PRODUCT, UNIT, Type, TypeVar


class Evidence:
    """The suspects for the first of `problems`, and the facts about each."""

    def __init__(
        self, site: Site, voice: Voice, seen: Observation, problems: list[Problem]
    ) -> None:
        self.site, self.problems = site, problems
        self.failure = problems[0].node
        self.suspects = suspects(site, problems)
        self._by_node = {id(s.node): s for s in self.suspects}
        self._parts: dict[int, list[Suspect]] = {id(s.node): [] for s in self.suspects}
        for suspect in self.suspects:
            if (whole := self.around(suspect.node)) is not None:
                self._parts[id(whole.node)].append(suspect)
        self.fixes: dict[int, Fix] = {}
        for suspect in self.suspects:
            if found := fix(
                site,
                voice,
                suspect,
                [part for part in self._parts[id(suspect.node)] if part.carries],
                problems,
            ):
                self.fixes[id(suspect.node)] = found
        self._origins = [origin.node for origin, _ in seen.sides[id(problems[0])] if origin]
        self._sizes = Counter(
            id(a) for n in site.nodes if isinstance(n, tree.Expression) for a in site.ancestors(n)
        )
        self._order = {id(node): i for i, node in enumerate(site.nodes)}
        self._depths = {id(node): i for i, node in enumerate(site.ancestors(self.failure))}
        self._fewest = min((len(s.left) for s in self.suspects if s.carries), default=0)

    def around(self, node: tree.Node) -> Suspect | None:
        """The nearest suspect that `node` is inside."""
        return next(
            (
                self._by_node[id(a)]
                for a in self.site.ancestors(node)[1:4]
                if id(a) in self._by_node
            ),
            None,
        )

    def plausible(self) -> list[Suspect]:
        """The suspects worth pointing at: not those that merely have the conflict deep inside."""
        return [
            s
            for s in self.suspects
            if not is_implicit(s.node)
            and (
                s.carries
                or id(s.node) in self.fixes
                or s is self.around(self.failure)
                or any(part.carries for part in self._parts[id(s.node)])
            )
        ]

    def facts(self, suspect: Suspect) -> dict[str, float]:
        kind = self._kind(suspect.node)
        found = [
            *self._form(suspect, kind),
            *self._effect(suspect),
            *self._place(suspect),
            *self._agreement(suspect),
        ]
        return {name: float(amount) for name, amount in found if amount}

    def _form(self, suspect: Suspect, kind: str) -> Iterator[tuple[str, float]]:
        node = suspect.node
        yield f"is {kind}", True
        yield f"stands as {self._role(node)}", True
        yield "size", log2(self._sizes[id(node)])
        if suspect.clash:
            yield f"has {_shape(suspect.found)} type", True
            yield f"needs {_shape(suspect.wanted)} type", True
            yield (
                "confuses int and float",
                {_atom(suspect.found), _atom(suspect.wanted)} == {INT, FLOAT},
            )
            yield (
                "differs only inside its type",
                _shape(suspect.found) == _shape(suspect.wanted) != "a plain",
            )
            yield "makes an infinite type", type(suspect.clash[0]) is TypeVar

    def _effect(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        parts = self._parts[id(suspect.node)]
        whole = self.around(suspect.node)
        yield "carries the conflict", suspect.carries
        yield "clashes with its context", suspect.clash is not None
        yield "a hole mends everything", not suspect.left
        yield "a hole mends several problems", len(self.problems) - len(suspect.left) > 1
        yield "a hole leaves more than another would", len(suspect.left) > self._fewest
        yield (
            "is a constant that mends everything",
            not suspect.left and isinstance(suspect.node, tree.Literal),
        )
        yield (
            "has the conflict inside, and no fix",
            not suspect.carries and id(suspect.node) not in self.fixes,
        )
        yield (
            "has a constant inside that carries the conflict",
            any(p.carries and isinstance(p.node, tree.Literal) for p in parts),
        )
        yield "a hole mends something", len(suspect.left) < len(self.problems)
        yield "no carrier mends more", suspect.carries and len(suspect.left) <= self._fewest
        yield (
            "mends more than any part",
            bool(parts) and all(len(p.left) > len(suspect.left) for p in parts),
        )
        yield (
            "mends as much as what is around it",
            whole is not None and len(whole.left) >= len(suspect.left),
        )
        yield "a part carries the conflict", any(part.carries for part in parts)
        yield "several parts carry the conflict", sum(part.carries for part in parts) > 1
        yield "no part is a suspect", not parts and self._sizes[id(suspect.node)] > 1
        yield "what is around it carries the conflict", whole is not None and whole.carries
        if found := self.fixes.get(id(suspect.node)):
            yield "has a fix", True
            yield f"has a fix: {found.kind}", True
        if whole and (found := self.fixes.get(id(whole.node))):
            yield f"is inside a fix: {found.kind}", True
        yield "a part has a fix", any(id(part.node) in self.fixes for part in parts)

    def _place(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        node, site = suspect.node, self.site
        chain = site.ancestors(node)
        distance = next(
            (i + self._depths[id(a)] for i, a in enumerate(chain) if id(a) in self._depths), 20
        )
        yield "distance from the failure", log2(1 + distance)
        yield "is where inference failed", node is self.failure
        yield (
            "is directly around the failure",
            (whole := self.around(self.failure)) is not None and whole.node is node,
        )
        yield (
            "is around a failing pattern",
            type(self.failure) in PATTERNS and whole is not None and whole.node is node,
        )
        yield "contains the failure", id(node) in self._depths and node is not self.failure
        yield "comes after the failure", self._order[id(node)] > self._order[id(self.failure)]
        yield "is in an earlier definition", site.unit_of[id(node)] < len(site.units) - 1
        yield "brings in a clashing type", any(origin is node for origin in self._origins)
        yield (
            "a part brings in a clashing type",
            any(site.parent(origin) is node for origin in self._origins),
        )

    def _agreement(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        node = suspect.node
        if suspect.clash:
            sides = Counter(
                _shape(s.found) for s in self.suspects if s.clash and not self._parts[id(s.node)]
            )
            yield "suspects with its type", log2(1 + sides[_shape(suspect.found)])
            yield "suspects with the type it needs", log2(1 + sides[_shape(suspect.wanted)])
        named = node.function if isinstance(node, tree.Apply) else node
        if (binder := self.site.binder_of.get(id(named))) is not None:
            others = [use for use in self.site.uses_of(binder) if use is not named]
            guilty = sum(id(use) in self._by_node for use in others)
            yield "other uses that agree", log2(1 + len(others) - guilty)
            yield "other uses that are suspects", log2(1 + guilty)
            yield "is the only use", not others

    def _kind(self, node: tree.Expression) -> str:
        match node:
            case tree.Var():
                return self._name_kind(node)
            case tree.Apply(function):
                if is_infix(node):
                    return "an operation"
                return (
                    f"a call of {self._name_kind(function)}"
                    if isinstance(function, tree.Var)
                    else "a call of an expression"
                )
            case tree.Collection(items):
                return "a list" if items else "an empty list"
            case tree.Construct(name):
                return "a cons" if name == "::" else "a constructor"
            case tree.If(otherwise=None):
                return "an if without else"
        return "an if" if isinstance(node, tree.If) else f"a {type(node).__name__.lower()}"

    def _name_kind(self, node: tree.Var) -> str:
        binder = self.site.binder_of.get(id(node))
        if binder is None:
            return "a primitive"
        owner = self.site.owner(binder)
        if isinstance(owner, tree.Lambda):
            return "a parameter"
        if isinstance(owner, tree.Case) or owner.pattern is not binder:
            return "a pattern's name"
        if any(a is owner for a in self.site.ancestors(node)):
            return "a recursive name"
        return (
            "a top-level name"
            if isinstance(self.site.parent(owner), tree.Definition)
            else "a local name"
        )

    def _role(self, node: tree.Expression) -> str:
        match parent := self.site.parent(node):
            case tree.Apply(function, arguments):
                if is_infix(parent):
                    return "an operator" if function is node else "an operand"
                return (
                    "the function called"
                    if function is node
                    else "the last argument"
                    if arguments[-1] is node
                    else "an argument"
                )
            case tree.Construct("::", (head, _)):
                return "a head" if head is node else "a tail"
            case tree.If(test, then):
                return (
                    "a test"
                    if test is node
                    else "a first branch"
                    if then is node
                    else "a later branch"
                )
            case tree.Case():
                owner = self.site.parent(parent)
                return (
                    "a first branch"
                    if isinstance(owner, tree.Match) and owner.cases[0] is parent
                    else "a later branch"
                )
            case tree.Match():
                return "what is matched"
            case tree.Binding(pattern):
                return "a definition" if isinstance(pattern, tree.VarPattern) else "what is matched"
            case tree.Lambda():
                return "a function's body"
            case tree.Let():
                return "a let's body"
            case tree.Sequence():
                return "a step"
        return "an item"


def _shape(t: Type) -> str:
    if type(t) is TypeVar:
        return "an unknown"
    shapes = {ARROW: "a function", LIST: "a list", PRODUCT: "a tuple", UNIT.constructor: "the unit"}
    return shapes.get(t.constructor, "a plain")


def _atom(t: Type) -> Type | None:
    return None if type(t) is TypeVar or t.arguments else t
