"""How a message refers to a program's parts, in that program's own syntax."""

from __future__ import annotations

from collections.abc import Iterable

from hm import tree
from hm.base.errors import Label
from hm.base.text import excerpt
from hm.engine.modes import Mode, Restriction
from hm.program import Program
from hm.traversal import PATTERNS
from hm.types.notation import NOUNS
from hm.types.printing import Names
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import ARROW, PRODUCT, Type, TypeVar, label_of

_LONGEST_QUOTE = 40
LARGEST_TYPE = 40  # parts; a message cuts anything larger

_NOUNS: dict[type, str] = {
    tree.Apply: "call",
    tree.LabelledCall: "call",
    tree.LabelledFunction: "function",
    tree.Collection: "list",
    tree.Tuple: "tuple",
    tree.Record: "record",
}


_NOTIONS = {tree.If: "if", tree.Let: "let", tree.Match: "match", tree.Lambda: "function"}


class Phrasing:
    def __init__(self, program: Program) -> None:
        self.text = program.text
        self.notation = program.notation
        self.function = self.notation.word("function")
        self.program = program

    def source(self, node: tree.Node) -> str | None:
        """What the program wrote for `node`, if that is short."""
        if isinstance(node, tree.Var | tree.VarPattern):
            return spoken(node.name)
        if (
            self.text is None
            or node.span is None
            or node.span.end_line - node.span.line > 1
            or is_implicit(node)
        ):
            return None
        written = " ".join(excerpt(self.text, node.span)[: 10 * _LONGEST_QUOTE].split())
        return written if 0 < len(written) <= _LONGEST_QUOTE else None

    def name(self, node: tree.Node) -> str:
        """`node` quoted, or else "this call" and the like."""
        written = self.source(node)
        if type(node) in PATTERNS and not isinstance(node, tree.VarPattern):
            return f"the pattern `{written}`" if written else "this pattern"
        if isinstance(node, tree.Var) and node.name == "function" and node.span is None:
            return "the argument of this `function`"
        if written:
            return f"`{written}`"
        if isinstance(node, tree.Apply) and is_infix(node):
            return "this expression"
        nouns = _NOUNS | {kind: self.notation.word(notion) for kind, notion in _NOTIONS.items()}
        return f"this {nouns.get(type(node), 'expression')}"

    def types(self, *types: Type | Scheme) -> list[str]:
        """Each type quoted, with one naming of their variables."""
        weak = [
            x for t in types if isinstance(t, Scheme) and not t.variables for x in free_variables(t)
        ]
        names = Names(self.notation, weak)
        return [f"`{names.show(t, LARGEST_TYPE)}`" for t in types]

    def sort(self, t: Type) -> str:
        """What kind of type `t` is, without its details."""
        if type(t) is TypeVar or not t.arguments:
            return self.types(t)[0]
        if t.constructor == ARROW:
            return f"a {self.function}" + (
                f" of {counted(len(t.arguments) - 1, 'argument')}" if len(t.arguments) != 2 else ""
            )
        if label := label_of(t):
            return f"a {self.function} that takes `{label}`"
        if t.constructor == PRODUCT:
            return "a pair" if len(t.arguments) == 2 else f"a tuple of {len(t.arguments)}"
        if t.constructor.labels:
            return "a record"
        name = NOUNS.get(t.constructor.name, spoken(t.constructor.name))
        return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


def spoken(name: str) -> str:
    """A prelude name as the program writes it."""
    return name.removesuffix("()").removeprefix("~").split(" ")[0] or name


def is_infix(node: tree.Apply) -> bool:
    operator, first = node.function.span, node.arguments[0].span if node.arguments else None
    return operator is not None and first is not None and first < operator


def is_implicit(node: tree.Node) -> bool:
    """Whether `node` is a function that nobody wrote out, as in `let f x = ...`."""
    if isinstance(node, tree.LabelledFunction):
        return True
    if not (isinstance(node, tree.Lambda) and node.parameters and node.span):
        return False
    first = node.parameters[0].span
    return first is not None and first[:2] == node.span[:2] and node.body.span != node.span


def counted(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"


def labels(pairs: Iterable[tuple[tree.Node, str]]) -> tuple[Label, ...]:
    """A label for each node that has a span, one to a span."""
    first: dict[object, Label] = {}
    for node, message in pairs:
        if node.span is not None:
            first.setdefault(node.span, Label(node.span, message))
    return tuple(first.values())


def reason(restriction: Restriction, mode: Mode | None, value: str, phrasing: Phrasing) -> str:
    """Why a binding whose right-hand side is called `value` is not generalized."""
    return {
        Restriction.MODE: f"{f'`--mode {mode}`' if mode else 'this mode'} generalizes nothing",
        Restriction.ASSIGNED: f"it is assigned with {phrasing.notation.word('assignment')}",
        Restriction.NOT_A_VALUE: f"{value} is not a value (the value restriction)",
        Restriction.NOT_COVARIANT: f"{value} is not a value, and its type is not covariant "
        "(the value restriction)",
    }[restriction]
