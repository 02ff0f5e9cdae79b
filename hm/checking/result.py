"""What inference gives back."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.frozen import frozen
from hm.base.limits import Limits
from hm.diagnostics.holes import Goal
from hm.engine.descriptions import Item, Kind, required
from hm.engine.environment import Environment, Instance
from hm.engine.modes import Mode
from hm.program import Program
from hm.traversal import innermost, uses, walk
from hm.types.printing import Names
from hm.types.schemes import BUILT_IN, Predicate, Scheme
from hm.types.terms import Type

if TYPE_CHECKING:
    from hm.checking.evidence import Evidence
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

    The questions about a node take one of this program's own, or one with a span that is equal to
    one of them, as after pickling. They are answered inside a phrase that has an error too.
    """

    __slots__ = ("_memory",)
    program: Program
    mode: Mode
    limits: Limits
    bindings: tuple[Defined, ...]
    scheme: Scheme | None
    environment: Environment
    diagnostics: tuple[Diagnostic, ...]
    items: tuple[Item, ...] = ()  # all that it declares; not public
    holes: tuple[Goal, ...] = ()
    has_defaults: bool = True  # whether classes took them; not public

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
        return self._recorded().types[id(self._own(node))]

    def scheme_of(self, name: tree.VarPattern | tree.Var) -> Scheme:
        """The scheme of a name where it is bound, by a local `let` too, or where it is used."""
        return self._recorded().scheme(
            self._own(name, tree.VarPattern | tree.Var, "a name's pattern or use")
        )

    def binder_of(self, use: tree.Var) -> tree.VarPattern | None:
        """The pattern that binds the name that is used, or `None` if it is from the environment."""
        if "binders" not in (memory := self._remembered()):
            memory["binders"] = {id(use): binder for use, binder in uses(*self.program.phrases)}
        return cast(
            "tree.VarPattern | None", memory["binders"][id(self._own(use, tree.Var, "a tree.Var"))]
        )

    def instances(self, use: tree.Var) -> tuple[Instance, ...]:
        """The instance that a use takes for each constraint of its name's scheme."""
        own = self._own(use, tree.Var, "a tree.Var")
        needed = required(self._recorded().scheme(own), self._recorded().arguments.get(id(own), ()))
        return tuple(
            [self.environment.instance(p) for p in needed if not p.of.name.startswith(BUILT_IN)]
        )

    def evidence(self, node: tree.Var | tree.InstanceDefinition) -> tuple[Evidence, ...]:
        """Why each predicate that `node` needs holds: enough to pass dictionaries.

        A use needs one for each constraint of its name's scheme, in that order. An instance needs
        one for each superclass, and then one for each field if it is derived.
        """
        from hm.checking.evidence import Evidences

        if isinstance(node, tree.InstanceDefinition):
            own: tree.Node = self._instance(node)
        else:
            own = self._own(node, tree.Var, "a tree.Var or a tree.InstanceDefinition")
        if "evidence" not in (memory := self._remembered()):
            typings = self._recorded()
            memory["evidence"] = Evidences(self.program.phrases, typings, typings.final)
        return cast("tuple[Evidence, ...]", memory["evidence"].of.get(id(own), ()))

    def context(self, instance: tree.InstanceDefinition) -> tuple[Predicate, tuple[Predicate, ...]]:
        """What an instance proves, and what it is given, in the variables of its bodies' types."""
        if not isinstance(instance, tree.InstanceDefinition):
            raise TypeError(f"expected a tree.InstanceDefinition, not {type(instance).__name__}")
        if (found := self._recorded().contexts.get(id(self._instance(instance)))) is None:
            raise KeyError("that instance is structural, or has an error")
        return found.head, tuple(found.given)

    def _instance(self, node: tree.InstanceDefinition) -> tree.Node:
        if id(node) in self._recorded().contexts:
            return node
        if (own := next((p for p in self.program.phrases if p == node), None)) is None:
            raise KeyError("that instance is not a phrase of this program")
        return own

    def _own(
        self,
        node: tree.Node,
        kind: Any = tree.Expression | tree.Pattern,
        wanted: str = "an expression or a pattern",
    ) -> tree.Node:
        if not isinstance(node, kind):
            raise TypeError(f"expected {wanted}, not {type(node).__name__}")
        typings, asked = self._recorded(), cast("tree.Node", node)
        if id(asked) not in typings.types and asked.span:
            if "places" not in (memory := self._remembered()):
                memory["places"] = defaultdict(list)
                for each in chain.from_iterable(map(walk, self.program.phrases)):
                    memory["places"][each.span].append(each)
            twins = [each for each in memory["places"].get(asked.span, ()) if each == asked]
            asked = twins[0] if len(twins) == 1 else asked
        if id(asked) in typings.shared:
            raise TypeError(
                "expected a node that stands in one place; copy it with `hm.replace(node)`"
            )
        if id(asked) not in typings.types:
            raise KeyError("that node is not an expression or a pattern of this program")
        return asked

    def node_at(self, line: int, column: int) -> tree.Expression | tree.Pattern | None:
        """The innermost expression or pattern that covers a position."""
        return innermost(self.program.phrases, Span(line, column, line, column + 1))

    def instantiations(
        self, name: str | tree.VarPattern
    ) -> list[tuple[tree.Var, tuple[Type, ...]]]:
        """Each use of a polymorphic name, with the types that stand for its scheme's variables.

        Give the pattern that binds the name to leave out its namesakes.
        """
        arguments = self._recorded().arguments
        if not isinstance(name, str):
            with suppress(KeyError):
                name = cast(
                    "tree.VarPattern", self._own(name, tree.VarPattern, "a name or its pattern")
                )
        return [
            (use, arguments[id(use)])
            for use, binder in uses(*self.program.phrases)
            if id(use) in arguments
            and (use.name == name if isinstance(name, str) else binder is name)
        ]

    def _recorded(self) -> Typings:
        """Inference is repeatable, so the types of nodes are worked out only when asked for."""
        from hm.checking.typings import typings_of

        if "typings" not in (memory := self._remembered()):
            memory["typings"] = typings_of(self.program, self.mode, self.limits, self.has_defaults)
        return cast("Typings", memory["typings"])

    def _remembered(self) -> dict[str, Any]:
        if not hasattr(self, "_memory"):
            object.__setattr__(self, "_memory", {})
        return cast("dict[str, Any]", getattr(self, "_memory", None))

    def _repr_html_(self) -> str:
        from hm.diagnostics.markup import report

        return report(str(self), self.diagnostics, self.program.text)

    def __str__(self) -> str:
        if {item.kind for item in self.items} & {Kind.MODULE, Kind.SIGNATURE, Kind.EXPRESSION}:
            from hm.checking.interface import Interface

            return "\n".join(text for _, text in Interface(self).lines())
        line = self.program.notation.definition
        return "\n".join(line(*row) if self.bindings else row[1] for row in self.signatures())

    def __repr__(self) -> str:
        return f"<result {str(self)!r}>"
