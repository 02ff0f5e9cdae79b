"""The modes, which differ only in what `let` generalizes, and the value restriction."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable

from hm import tree
from hm.traversal import binders


class Mode(enum.StrEnum):
    """What `let` generalizes. Each mode accepts every program that the one before it does."""

    CHECKED = "checked"
    MONO = "mono"
    POLY = "poly"
    RELAXED = "relaxed"
    UNRESTRICTED = "unrestricted"


class Algorithm(enum.StrEnum):
    """When equations are solved and how `let` is polymorphic. The typing rules are the same."""

    W = "w"
    CONSTRAINTS = "constraints"
    INLINE = "inline"


class Restriction(enum.Enum):
    """Why the variables of a binding's type are not all generalized."""

    MODE = enum.auto()
    ASSIGNED = enum.auto()
    NOT_A_VALUE = enum.auto()
    NOT_COVARIANT = enum.auto()


class Values:
    """Tells which expressions are values: those whose result holds no cell that they create.

    This is a property of the expression, never of its type: a function can hide a cell.
    """

    def __init__(self, relaxed: bool) -> None:
        self.relaxed = relaxed
        self.assigned: set[str] = set()  # binding one of these names creates a cell
        self._known: dict[int, bool] = {}  # so that nested definitions are walked once

    def include(self, root: tree.Expression, harmless: Callable[[str], bool]) -> bool:
        """Whether `root` is a value. `harmless` says if applying a name can create no cell."""
        bound: set[str] = set()
        stack = [root]
        answer = True
        while stack and answer:
            node = stack.pop()
            if id(node) in self._known:
                answer = self._known[id(node)]
            elif type(node) is tree.Apply:
                operator = node.function
                answer = (
                    type(operator) is tree.Var
                    and operator.name not in bound
                    and harmless(operator.name)
                )
                stack += node.arguments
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


def _parts(node: tree.Expression) -> Iterable[tree.Expression] | None:
    """Standard ML's rule: `node` is a value if these are."""
    match node:
        case tree.Lambda() | tree.Var() | tree.Literal() | tree.Collection(items=()):
            return ()
        case tree.Tuple(items) | tree.Construct(_, items) | tree.Collection(items, mutable=False):
            return items
        case tree.Record(fields, base=None):
            return [value for _, value in fields]
        case tree.Annotated(inner):
            return [inner]
    return None


def _results(node: tree.Expression) -> tuple[list[tree.Pattern], list[tree.Expression]] | None:
    """OCaml's further cases: what `node` binds, and the parts that its result can come from."""
    match node:
        case tree.Let(bindings, body):
            return [b.pattern for b in bindings], [body, *[b.value for b in bindings]]
        case tree.Match(subject, cases):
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
