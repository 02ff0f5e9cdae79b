"""What can be said for and against each suspect and fix. `weights` says how much each counts."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain
from math import exp, log2
from typing import TypeAlias

from hm import tree
from hm.diagnostics import weights
from hm.diagnostics.fixes import Mend, mends
from hm.diagnostics.guesses import LOSSY, Place
from hm.diagnostics.origins import Observation
from hm.diagnostics.phrasing import Phrasing, is_implicit, is_infix
from hm.diagnostics.search_scope import size
from hm.diagnostics.site import Role, Site
from hm.diagnostics.suspects import Suspect, suspects
from hm.engine.problems import Problem
from hm.traversal import PATTERNS, children
from hm.types.terms import ARROW, FLOAT, INT, LIST, PRODUCT, UNIT, Type, TypeVar

Facts: TypeAlias = dict[str, float]

_WEAK = {"name", "blank", "conversion", "operands", *LOSSY}  # such guesses often fit by chance

# Facts that say more together than apart.
_PAIRS = {
    "is a local name whose other uses agree": ("is a local name", "other uses that agree"),
    "is a local name of a plain type": ("is a local name", "has a plain type"),
    "another function would do": ("has a fix: name", "stands as the function called"),
    "is a tuple among items": ("is Tuple", "stands as an item"),
    "fails where a name is never used": (
        "a name in scope is never used",
        "is where inference failed",
    ),
}


class Evidence:
    """The suspects for the first of `problems`, the guesses that mend it, and the facts on each."""

    def __init__(
        self, site: Site, phrasing: Phrasing, seen: Observation, problems: list[Problem]
    ) -> None:
        self.site, self.problems = site, problems
        self.failure = problems[0].node
        found = suspects(site, problems)
        self._by_node = {id(s.node): s for s in found}
        self._parts: defaultdict[int, list[Suspect]] = defaultdict(list)
        for suspect in found:
            if (whole := self.around(suspect.node)) is not None:
                self._parts[id(whole.node)].append(suspect)
        self._path = {id(node): i for i, node in enumerate(site.ancestors(self.failure))}
        self.suspects = [s for s in found if self._is_plausible(s)]
        nearest = sorted(self.suspects, key=lambda s: self._distance(s.node))
        places = (
            Place(site, phrasing, s.node, s.clash and s.found, s.clash and s.wanted)
            for s in nearest
        )
        self.mends = mends(site, phrasing, places, problems)
        self._origins = [origin.node for origin, _ in seen.sides[id(problems[0])] if origin]
        self._is_plain_use = not any(type(n) is tree.Lambda for n in site.ancestors(self.failure))
        self._order = {id(node): i for i, node in enumerate(site.nodes)}
        self._fewest = min((len(s.left) for s in found if s.carries), default=0)
        self._fewest_elsewhere = min(
            (len(s.elsewhere_detached) for s in found if s.carries), default=0
        )
        self._least = min((each[1:] for each in self.mends), default=None)
        self._leaves = Counter(
            _shape(s.found) for s in found if s.clash and not self._parts[id(s.node)]
        )
        # What a guess is about may be no suspect itself, as a list's one tuple is not.
        self._mends_at: defaultdict[int, list[Mend]] = defaultdict(list)
        for mend in self.mends:
            if at := self._by_node.get(id(mend.guess.at)) or self.around(mend.guess.at):
                self._mends_at[id(at.node)].append(mend)
        listed = {id(s.node) for s in self.suspects}
        self.suspects += [self._by_node[key] for key in self._mends_at if key not in listed]

    def around(self, node: tree.Node) -> Suspect | None:
        """The nearest suspect that `node` is inside."""
        outer = self.site.ancestors(node)[1:4]
        return next((self._by_node[id(a)] for a in outer if id(a) in self._by_node), None)

    def _is_plausible(self, suspect: Suspect) -> bool:
        """One that merely has the conflict deep inside is not worth pointing at."""
        if isinstance(suspect.node, tree.Collection) and len(suspect.node.items) > 2:
            odd = [p for p in self._parts[id(suspect.node)] if p.carries and not p.left]
            if len(odd) == 1 and not suspect.carries:  # the other items outvote it
                return False
        return not is_implicit(suspect.node) and (
            suspect.carries
            or suspect is self.around(self.failure)
            or any(part.carries for part in self._parts[id(suspect.node)])
        )

    def ranked(self) -> list[tuple[Suspect, float]]:
        """The suspects, likeliest first, each with its probability."""
        scores = [weighed(self.facts(s), weights.SUSPECTS) for s in self.suspects]
        odds = [exp(score - max(scores)) for score in scores]
        shares = [(s, each / sum(odds)) for s, each in zip(self.suspects, odds)]
        shares.sort(key=lambda pair: -pair[1])
        first = next((i for i, (s, _) in enumerate(shares) if self._can_lead(s)), 0)
        return [*shares[first : first + 1], *shares[:first], *shares[first + 1 :]]

    def _can_lead(self, suspect: Suspect) -> bool:
        """A definition that has checked needs a second use against it, or a fix as good as any."""
        if self.site.unit(suspect.node).role is not Role.EARLIER or self.site.elsewhere:
            return True
        kinds = {fact.partition(": ")[2] for fact, _ in self._fixes(suspect)} - {""}
        at_the_use = {
            mend.guess.kind
            for mend in self.mends
            if not mend.left and self.site.unit(mend.guess.at).role is not Role.EARLIER
        }
        return bool(kinds - _WEAK if at_the_use - _WEAK else kinds)

    def facts(self, suspect: Suspect) -> Facts:
        found = chain(
            self._form(suspect),
            self._effect(suspect),
            self._fixes(suspect),
            self._place(suspect),
            self._agreement(suspect),
        )
        facts = {name: float(amount) for name, amount in found if amount}
        is_call = any(name.startswith("is a call") for name in facts)
        if is_call and "has a function type" in facts:
            facts["is a call that gives a function"] = 1
        return facts | {name: 1 for name, (a, b) in _PAIRS.items() if a in facts and b in facts}

    def _form(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        node = suspect.node
        yield f"is {self._kind(node)}", True
        yield f"stands as {self._role(node)}", True
        yield "size", log2(size(node, 200))
        if suspect.clash:
            found, wanted = _shape(suspect.found), _shape(suspect.wanted)
            yield f"has {found} type", True
            yield f"needs {wanted} type", True
            yield "differs only inside its type", found == wanted != "a plain"
            yield "confuses int and float", {*suspect.clash} == {INT, FLOAT}
            yield "makes an infinite type", type(suspect.clash[0]) is TypeVar
            yield (
                "is a constant of another plain type",
                type(node) is tree.Literal and wanted == "a plain",
            )

    def _effect(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        parts, whole = self._parts[id(suspect.node)], self.around(suspect.node)
        left, before = len(suspect.left), len(self.site.elsewhere)
        yield "carries the conflict", suspect.carries
        yield "clashes with its context", suspect.clash is not None
        yield "a hole mends everything", not left
        yield "a hole mends several problems", len(self.problems) - left > 1
        yield "a hole mends something", left < len(self.problems)
        yield "a hole leaves more than another would", left > self._fewest
        yield "no carrier mends more", suspect.carries and left <= self._fewest
        yield "is a constant that mends everything", not left and type(suspect.node) is tree.Literal
        yield "a hole mends other definitions", suspect.carries and len(suspect.elsewhere) < before
        yield "one type for it satisfies all", suspect.carries and not suspect.left_detached
        yield (
            "other definitions want its type",
            suspect.carries and len(suspect.elsewhere_detached) > self._fewest_elsewhere,
        )
        yield "mends more than any part", bool(parts) and all(len(p.left) > left for p in parts)
        yield "mends as much as what is around it", whole is not None and len(whole.left) >= left
        yield "a part carries the conflict", any(part.carries for part in parts)
        yield "a part mends everything", any(part.carries and not part.left for part in parts)
        yield (
            "a constant in it carries the conflict",
            any(p.carries and type(p.node) is tree.Literal for p in parts),
        )
        yield "several parts carry the conflict", sum(part.carries for part in parts) > 1
        yield "no part is a suspect", not parts and bool(children(suspect.node))
        yield "what is around it carries the conflict", whole is not None and whole.carries

    def _fixes(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        def best(node: tree.Node | None) -> set[str]:
            return {
                m.guess.kind
                for m in self._mends_at.get(id(node), ())
                if m[1:] == self._least and not m.left
            }

        whole, own = self.around(suspect.node), best(suspect.node)
        yield "has a fix that helps", id(suspect.node) in self._mends_at
        yield "has a fix that mends everything", bool(own)
        yield from ((f"has a fix: {kind}", True) for kind in own)
        yield from ((f"is inside a fix: {kind}", True) for kind in best(whole and whole.node))
        inner = {kind for part in self._parts[id(suspect.node)] for kind in best(part.node)}
        yield from ((f"a part has a fix: {kind}", True) for kind in inner)
        if own - {"name", "blank", *LOSSY} and self.site.unit(suspect.node).role is Role.EARLIER:
            yield "is a known slip in an earlier definition", True

    def _distance(self, node: tree.Node) -> int:
        chain = self.site.ancestors(node)
        return next((i + self._path[id(a)] for i, a in enumerate(chain) if id(a) in self._path), 20)

    def _place(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        node, site, whole = suspect.node, self.site, self.around(self.failure)
        is_earlier = site.unit(node).role is Role.EARLIER
        yield "distance from the failure", log2(1 + self._distance(node))
        yield "is where inference failed", node is self.failure
        yield "is directly around the failure", whole is suspect
        yield "is around a failing pattern", type(self.failure) in PATTERNS and whole is suspect
        yield "contains the failure", id(node) in self._path and node is not self.failure
        yield "comes after the failure", self._order[id(node)] > self._order[id(self.failure)]
        yield "is in an earlier definition", is_earlier
        yield "brings in a clashing type", any(origin is node for origin in self._origins)
        yield "a part brings in a clashing type", any(site.parent(o) is node for o in self._origins)
        if is_earlier:
            yield "is used by a definition that is no function", self._is_plain_use
            yield "is used by several definitions that fail", bool(site.elsewhere)
            yield "size of the definition that fails", log2(size(site.failing.phrase, 200))
            yield (
                "brings a clashing type into an earlier definition",
                any(o is node or site.parent(o) is node for o in self._origins),
            )

    def _agreement(self, suspect: Suspect) -> Iterator[tuple[str, float]]:
        node, site = suspect.node, self.site
        if suspect.clash:
            yield "suspects with its type", log2(1 + self._leaves[_shape(suspect.found)])
            yield "suspects with the type it needs", log2(1 + self._leaves[_shape(suspect.wanted)])
        named = node.function if isinstance(node, tree.Apply) else node
        if (binder := site.binder_of.get(id(named))) is not None:
            others = [use for use in site.uses_of(binder) if use is not named]
            guilty = sum(id(use) in self._by_node for use in others)
            yield "other uses that agree", log2(1 + len(others) - guilty)
            yield "other uses that are suspects", log2(1 + guilty)
            yield "is the only use", not others
        unused = [b for b in site.visible(node) if not site.uses_of(b) and b.name[0] != "_"]
        yield (
            "a name in scope is never used",
            any(type(site.owner(b)) is not tree.Binding for b in unused),
        )

    def _kind(self, node: tree.Expression) -> str:
        match node:
            case tree.Var():
                return self._name_kind(node)
            case tree.Apply() if is_infix(node):
                return "an operation"
            case tree.Apply(tree.Var() as function):
                return f"a call of {self._name_kind(function)}"
            case tree.Collection(items):
                return "a list" if items else "an empty list"
            case tree.Construct("::"):
                return "a cons"
            case tree.If(otherwise=None):
                return "an if without else"
        return type(node).__name__

    def _name_kind(self, node: tree.Var) -> str:
        binder = self.site.binder_of.get(id(node))
        if binder is None:
            return "a primitive"
        owner = self.site.owner(binder)
        if isinstance(owner, tree.Lambda):
            return "a parameter"
        if not isinstance(owner, tree.Binding) or owner.pattern is not binder:
            return "a pattern's name"
        if any(a is owner for a in self.site.ancestors(node)):
            return "a recursive name"
        return (
            "a top-level name"
            if type(self.site.parent(owner)) is tree.Definition
            else "a local name"
        )

    def _role(self, node: tree.Expression) -> str:
        match parent := self.site.parent(node):
            case tree.Apply(function) if is_infix(parent):
                return "an operator" if function is node else "an operand"
            case tree.Apply(function):
                return "the function called" if function is node else "an argument"
            case tree.Construct("::", (_, tail)) if tail is node:
                return "a tail"
            case tree.Match():
                return "what is matched"
            case tree.If(condition, then) if node is condition or node is then:
                return "a condition" if node is condition else "a first branch"
            case tree.If() | tree.Case():
                match = self.site.parent(parent)
                is_first = isinstance(match, tree.Match) and match.cases[0] is parent
                return "a first branch" if is_first else "a later branch"
            case tree.Binding() | tree.Lambda() | tree.Let():
                return f"the body of a {type(parent).__name__}"
        return "an item"


def weighed(facts: Facts, by: Mapping[str, float]) -> float:
    return sum(by.get(fact, 0.0) * amount for fact, amount in facts.items())


def _shape(t: Type) -> str:
    if type(t) is TypeVar:
        return "an unknown"
    shapes = {ARROW: "a function", LIST: "a list", PRODUCT: "a tuple", UNIT.constructor: "the unit"}
    return shapes.get(t.constructor, "a plain")
