"""What inference gives back."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from hm import tree
from hm.environment import Environment
from hm.errors import Diagnostic, Span
from hm.frozen import frozen
from hm.limits import Limits
from hm.modes import Mode
from hm.notation import Names
from hm.program import Program
from hm.schemes import Scheme
from hm.traversal import EXPRESSIONS, PATTERNS, uses, walk
from hm.types import Type

if TYPE_CHECKING:
    from hm.api.typings import Typings

_WORD_OPERATORS = ("mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or")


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
        from hm.api.typings import Typings

        typings: Typings | None = getattr(self, "_typings", None)
        if typings is None:
            typings = Typings(self.program, self.mode, self.limits)
            object.__setattr__(self, "_typings", typings)
        return typings

    def __str__(self) -> str:
        alone = not self.bindings
        return "\n".join(
            (text if alone else f"- : {text}")
            if name is None
            else f"val {written_name(name)} : {text}"
            for name, text in self.signatures()
        )

    def __repr__(self) -> str:
        return f"<result {str(self)!r}>"


def written_name(name: str) -> str:
    """A name as a definition writes it: an operator goes in parentheses."""
    return (
        name
        if (name[:1].isalpha() or name[:1] == "_") and name not in _WORD_OPERATORS
        else f"( {name} )"
    )
