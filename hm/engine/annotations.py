"""From a type as a program writes it to the type that it means."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hm import tree
from hm.base.limits import Budget
from hm.base.trampoline import Task
from hm.engine.meanings import Declared
from hm.engine.problems import Fault, Misuse, Problem
from hm.traversal import walk
from hm.types.schemes import recipe
from hm.types.terms import ARROW, CLOSED, PRODUCT, Type, TypeApp, TypeVar, rewrite, row, variables
from hm.types.unification import SMALL_WALK


class Annotations:
    """Reads annotations. `unknown` gives a type variable's meaning; `fail` reports a problem."""

    def __init__(
        self,
        types: Callable[[str], Declared | None],
        unknown: Callable[[tree.TypeUnknown], Type],
        fail: Callable[[Problem], Type],
        budget: Budget,
        rows: dict[str, bool] | None = None,
    ) -> None:
        self.types = types
        self.unknown = unknown
        self.fail = fail
        self.budget = budget
        self.rows = {} if rows is None else rows  # for each name: is it the rest of a record?
        self.shared_rows: list[tuple[tree.RecordType, Type]] = []  # records with a named rest

    def meaning(self, node: tree.Annotation) -> Task[Type, Type]:
        if isinstance(node, TypeVar | TypeApp):
            return rewrite(node, lambda x: self.unknown(tree.TypeUnknown(str(x.name))), {})
        if isinstance(node, tree.TypeUnknown):
            return self._variable(node, is_row=False)
        if isinstance(node, tree.RecordType):
            if (label := repeated([label for label, _ in node.fields])) is not None:
                return self.fail(Misuse(node, Fault.REPEATED, label))
            fields = []
            for label, field in node.fields:
                fields.append((label, (yield self.meaning(field))))
            rest = self._variable(node.rest, is_row=True) if node.rest else CLOSED
            if node.rest and node.rest.name:
                self.shared_rows.append((node, rest))
            return row(fields, rest)
        arguments = []
        for argument in node.arguments:
            arguments.append((yield self.meaning(argument)))
        return self._named(node, arguments)

    def _named(self, node: tree.TypeName, arguments: list[Type]) -> Type:
        if node.name in ("->", "*"):
            return TypeApp(ARROW if node.name == "->" else PRODUCT, tuple(arguments))
        if (declared := self.types(node.name)) is None:
            return self.fail(Misuse(node, Fault.UNBOUND_TYPE, node.name))
        named = declared.meaning
        if len(arguments) != len(named.variables):
            counts = len(named.variables), len(arguments)
            return self.fail(Misuse(node, Fault.TYPE_ARITY, node.name, counts))
        self.budget.spend(max(0, len(recipe(named).steps) - SMALL_WALK))
        return named.at(arguments)

    def _variable(self, node: tree.TypeUnknown, is_row: bool) -> Type:
        if node.name is not None and self.rows.setdefault(node.name, is_row) != is_row:
            return self.fail(Misuse(node, Fault.ROW_AS_TYPE, node.name))
        return self.unknown(node)


def repeated(names: Sequence[str]) -> str | None:
    """The first name that occurs twice."""
    seen = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def is_complete(node: tree.Annotation) -> bool:
    """Whether an annotation leaves nothing to infer."""
    return isinstance(node, TypeVar | TypeApp) or not any(
        type(part) is tree.TypeUnknown and part.name is None for part in walk(node)
    )


class Named:
    """The named type variables of one definition. Only the `let` at `level` generalizes them."""

    def __init__(self, level: int, like: Named | None = None) -> None:
        self.level = level
        self.types: dict[str, Type] = dict(like.types) if like else {}
        self.rows: dict[str, bool] = dict(like.rows) if like else {}

    def share(self, scheme: tree.Forall) -> None:
        """Let the variables that `scheme` leaves free be weak ones, which are known by name."""
        body = scheme.body
        written = variables(body) if isinstance(body, TypeVar | TypeApp) else walk(body)
        names = [
            str(n.name) for n in written if isinstance(n, tree.TypeUnknown | TypeVar) and n.name
        ]
        self.types |= {name: TypeVar(name) for name in names if name not in scheme.variables}
