"""What inference gives back."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.frozen import frozen
from hm.base.limits import Limits
from hm.engine.environment import Environment
from hm.engine.meanings import Item, Kind
from hm.engine.modes import Mode
from hm.program import Program
from hm.traversal import EXPRESSIONS, PATTERNS, uses, walk
from hm.types.notation import Names
from hm.types.schemes import Scheme
from hm.types.terms import Type

if TYPE_CHECKING:
    from hm.checking.typings import Typings


class Defined(NamedTuple):
    """A top-level name and its final scheme. A variable that the scheme leaves free is weak."""

    name: str
    scheme: Scheme


@frozen
class Result:
    """The types of a program. `str` gives them as `hm infer` prints them.

    `bindings` are its top-level names in order, `scheme` is that of its last phrase if that is
    an expression, `environment` is what it leaves, and `diagnostics` holds its warnings.
    """

    __slots__ = ("_typings",)
    program: Program
    mode: Mode
    limits: Limits
    bindings: tuple[Defined, ...]
    scheme: Scheme | None
    environment: Environment
    diagnostics: tuple[Diagnostic, ...]
    items: tuple[Item, ...] = ()  # all that it declares; not public

    @property
    def type(self) -> Type | None:
        """The type of the last phrase, if that is an expression."""
        return self.scheme.body if self.scheme else None

    def signatures(self) -> list[tuple[str | None, str]]:
        """Each binding's name and type as text, then `None` and the last expression's type."""
        names = Names(self.program.notation)
        last: list[tuple[str | None, Scheme]] = [(None, self.scheme)] if self.scheme else []
        return [(name, names.signature(scheme)) for name, scheme in (*self.bindings, *last)]

    def type_of(self, node: tree.Expression | tree.Pattern) -> Type:
        """The final type of one of this program's own nodes, or `KeyError`.

        Its variables are the very ones of `type` and `bindings` if the algorithm was `w`.
        """
        if id(node) not in self._recorded().types:
            raise KeyError(
                "that node is not an expression or a pattern of a well-typed phrase of this program"
            )
        return self._recorded().types[id(node)]

    def node_at(self, line: int, column: int) -> tree.Expression | tree.Pattern | None:
        """The innermost expression or pattern that covers a position."""
        place = Span(line, column, line, column + 1)
        found: tree.Expression | tree.Pattern | None = None
        for phrase in self.program.phrases:
            if phrase.span is None or phrase.span.contains(place):
                for node in walk(phrase):
                    if (
                        type(node) in EXPRESSIONS | PATTERNS
                        and node.span
                        and node.span.contains(place)
                    ):
                        assert isinstance(node, tree.Expression | tree.Pattern)
                        if not (found and found.span) or found.span.contains(node.span):
                            found = node
        return found

    def instantiations(
        self, name: str | tree.VarPattern
    ) -> list[tuple[tree.Var, tuple[Type, ...]]]:
        """Each use of a polymorphic name, with the types that stand for its scheme's variables.

        Give the pattern that binds the name to leave out its namesakes.
        """
        arguments = self._recorded().arguments
        return [
            (use, arguments[id(use)])
            for use, binder in uses(*self.program.phrases)
            if id(use) in arguments
            and (use.name == name if isinstance(name, str) else binder is name)
        ]

    def _recorded(self) -> Typings:
        """Inference is repeatable, so the types of nodes are worked out only when asked for."""
        from hm.checking.typings import Typings

        typings: Typings | None = getattr(self, "_typings", None)
        if typings is None:
            typings = Typings(self.program, self.mode, self.limits)
            object.__setattr__(self, "_typings", typings)
        return typings

    def __str__(self) -> str:
        if any(item.kind in (Kind.MODULE, Kind.SIGNATURE, Kind.EXPRESSION) for item in self.items):
            from hm.checking.interface import Interface

            return "\n".join(text for _, text in Interface(self).lines())
        line = self.program.notation.definition
        return "\n".join(line(*row) if self.bindings else row[1] for row in self.signatures())

    def __repr__(self) -> str:
        return f"<result {str(self)!r}>"
