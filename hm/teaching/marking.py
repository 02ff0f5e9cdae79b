"""Whether a type that somebody claims for a program is its principal type."""

from __future__ import annotations

import enum
from typing import NamedTuple, cast

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.text import width
from hm.checking.document import Document
from hm.checking.result import Result
from hm.engine.environment import Environment
from hm.engine.modes import Mode
from hm.program import Program
from hm.types.printing import Names
from hm.types.schemes import Scheme, free_variables, generalize
from hm.types.terms import Type, TypeApp, TypeVar, flatten, require_type, same, variables
from hm.types.unification import is_instance, matching

_LARGEST_TYPE = 200


class Verdict(enum.StrEnum):
    """How a claimed type stands to a program's own."""

    PRINCIPAL = "principal"
    INSTANCE = "instance"
    TOO_GENERAL = "too-general"
    WRONG = "wrong"
    ILL_TYPED = "ill-typed"


_MEANINGS = {
    Verdict.PRINCIPAL: "this is the program's most general type",
    Verdict.INSTANCE: "the program has this type, but it has a more general one too",
    Verdict.TOO_GENERAL: "this promises more than the program can do",
    Verdict.WRONG: "this is not a type of the program",
    Verdict.ILL_TYPED: "the program has no type",
}


class Marking(NamedTuple):
    """The `verdict` on a `claimed` scheme. `actual` is the program's own, if it has one."""

    verdict: Verdict
    claimed: Scheme
    actual: Scheme | None
    result: Result

    def sentences(self) -> list[str]:
        """What the verdict means, and then where the two types differ, if they do."""
        said = [_MEANINGS[self.verdict]]
        if self.actual is None or self.verdict is Verdict.PRINCIPAL:
            return said
        if (path := _difference(self.claimed, self.actual)) is None:
            return [*said, "they differ only in what they require of their variables"]
        names = self._names(self.claimed), self._names(self.actual)
        parts = [_singled_out(each.body, path)[1] for each in (self.claimed, self.actual)]
        claimed, actual = (f"`{n.show(t, _LARGEST_TYPE)}`" for (n, _), t in zip(names, parts))
        said.append(f"the claimed type has {claimed} where the principal type has {actual}")
        if parts[1] in free_variables(self.actual):
            said.append(f"{actual} is weak: it was not generalized, so it stands for one type")
        elif type(parts[0]) is type(parts[1]) is TypeVar:
            said.append("one of the two uses this variable elsewhere, where the other does not")
        return said

    def sides(self) -> list[list[tuple[str, bool]]]:
        """The text of the claimed type and of the actual one, in pieces that say if they differ."""
        if self.actual is None:
            return []
        path, found = _difference(self.claimed, self.actual), []
        for scheme in (self.claimed, self.actual):
            body, part = (scheme.body, None) if path is None else _singled_out(scheme.body, path)
            names, whole = self._names(scheme)
            pieces = list(names.pieces(body, _LARGEST_TYPE, part))
            is_plain = "".join(text for text, _ in pieces) == whole  # it has no class to show
            found.append(pieces if is_plain else [(whole, False)])
        return found

    def _names(self, scheme: Scheme) -> tuple[Names, str]:
        notation, own = self.result.program.notation, [scheme.body] * (scheme is self.claimed)
        names = Names(notation, free_variables(scheme), () if scheme.constraints else own)
        return names, names.qualified(scheme, _LARGEST_TYPE)

    def __str__(self) -> str:
        first, *rest = self.sentences()
        lines = [f"{self.verdict}: {first}"]
        for label, pieces in zip(("claimed  ", "principal"), self.sides() if rest else ()):
            marks = "".join(" ^"[differs] * width(text) for text, differs in pieces)
            lines += f"  {label}  {''.join(text for text, _ in pieces)}", f"{'':13}{marks}".rstrip()
        return "\n".join([*filter(None, lines), *[f"  = {each}" for each in rest]])


def check(
    subject: Program | tree.Phrase | Result, claimed: Type | Scheme, *, mode: Mode | str = Mode.POLY
) -> Marking:
    """Mark a type for a program's last phrase or definition. A type's variables are quantified.

    To mark a type that the program declares, read it in the environment of the program's `Result`,
    and pass that result, whose own mode then holds.
    """
    claim = claimed if isinstance(claimed, Scheme) else generalize(require_type(claimed))
    result = subject if isinstance(subject, Result) else Document(subject, mode=mode).result
    if any(each.severity == "error" for each in result.diagnostics):
        return Marking(Verdict.ILL_TYPED, claim, None, result)
    if (actual := last_scheme(result)) is None:
        raise Error(Diagnostic("command", "this program has no expression or value to give a type"))
    has = _reaches(actual, claim, result.environment)
    covers = _reaches(claim, actual, result.environment)
    verdicts = (Verdict.WRONG, Verdict.TOO_GENERAL), (Verdict.INSTANCE, Verdict.PRINCIPAL)
    return Marking(verdicts[has][covers], claim, actual, result)


def last_scheme(result: Result) -> Scheme | None:
    return result.scheme or next((each.scheme for each in reversed(result.bindings)), None)


def _reaches(general: Scheme, specific: Scheme, environment: Environment) -> bool:
    """Whether what has the scheme `general` has `specific` too.

    A weak variable can still become any one type, but not one that varies from use to use.
    """
    every = (Scheme(variables(s.body), s.body, s.constraints) for s in (specific, general))
    if not is_instance(*every, environment=environment):
        return False
    images = matching(general.body, specific.body) or {}
    weak = [images.get(x, x) for x in free_variables(general)]
    return all(set(variables(t)).isdisjoint(specific.variables) for t in weak)


def _difference(claimed: Scheme, actual: Scheme) -> list[int] | None:
    """The way down to the leftmost clash, or else to the first parts that no renaming equates."""
    ours: dict[Type, Type] = {}
    theirs: dict[Type, Type] = {}
    ways: list[tuple[int, int]] = []  # for each pair, that of its parent and its own position there
    pairs, seen, found = [(claimed.body, actual.body, -1, 0)], set(), None
    while pairs:
        left, right, *way = pairs.pop()
        if (id(left), id(right)) in seen:
            continue
        seen.add((id(left), id(right)))
        ways.append((way[0], way[1]))
        left, right, here = _flat(left), _flat(right), len(ways) - 1
        if type(left) is TypeApp and type(right) is TypeApp:
            if not same(left.constructor, right.constructor) or len(left.arguments) != len(
                right.arguments
            ):
                found = here
                break
            pairs += reversed(
                [(*p, here, i) for i, p in enumerate(zip(left.arguments, right.arguments))]
            )
        elif found is None:
            is_alike = type(left) is type(right) and (left in claimed.variables) == (
                right in actual.variables
            )
            is_renamed = (
                is_alike
                and ours.setdefault(left, right) == right
                and theirs.setdefault(right, left) == left
            )
            found = None if is_renamed else here
    if found is None:
        return None
    path = []
    while found > 0:
        found, position = ways[found]
        path.append(position)
    return path[::-1]


def _flat(t: Type) -> Type:
    return flatten(t) if type(t) is TypeApp and t.constructor.labels else t


def _singled_out(whole: Type, path: list[int]) -> tuple[Type, Type]:
    """A copy of a type, and its part at the end of `path`, which is no other part of it."""
    above = [_flat(whole)]
    for position in path:
        above.append(_flat(cast("TypeApp", above[-1]).arguments[position]))
    last = above.pop()
    whole = part = (
        TypeVar(last.name) if type(last) is TypeVar else TypeApp(last.constructor, last.arguments)
    )
    for parent, i in zip(reversed(cast("list[TypeApp]", above)), reversed(path)):
        whole = TypeApp(
            parent.constructor, (*parent.arguments[:i], whole, *parent.arguments[i + 1 :])
        )
    return whole, part
