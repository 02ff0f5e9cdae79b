"""Standard ML's patterns."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import Any, TypeAlias, TypeVar

import hm
from hm import Span, tree
from hm.tree import Pattern
from parser.sml.grammar import Form
from parser.sml.infixes import resolved
from parser.sml.lexer import Name
from parser.sml.scopes import Scope, Status
from parser.sml.types import by_position
from parser.source import refusal

_T = TypeVar("_T")
Task: TypeAlias = Generator[Any, Any, _T]  # for `hm.trampoline`


def built_in(name: Name) -> str:
    """`nil`, `true` and the like cannot be declared again, so each means one thing on any path."""
    last = name.text.rpartition(".")[2]
    return last if last in ("nil", "::", "true", "false", "ref") else name.text


def require_distinct(names: Iterable[Name]) -> None:
    """No name may be bound twice by one clause, one declaration or one signature."""
    seen = set()
    for name in names:
        if name.text in seen:
            message = f"`{name.text}` occurs twice here, where each name must be different"
            raise refusal("repeated", message, name.span)
        seen.add(name.text)


def overloaded(literal: tree.Literal) -> tree.Expression:
    """An integer constant that may be an `IntInf.int` too."""
    return tree.Apply(
        tree.Var("integer constant"), (hm.replace(literal, span=None),), True, literal.span
    )


def flexible(labels: list[str], span: Span) -> tree.Annotation:
    """A record type that has these labels, and others that the program must settle."""
    fields = tuple([(label, tree.TypeUnknown()) for label in labels])
    return tree.RecordType(fields, tree.TypeUnknown(), span, must_close=True)


class Patterns:
    """Reads the patterns of one rule, and notes the `names` that they bind.

    If it `has_guards`, an integer constant is overloaded: it becomes a name and a guard.
    """

    def __init__(self, scope: Scope, has_guards: bool = False) -> None:
        self.scope, self._has_guards = scope, has_guards
        self.names: list[Name] = []
        self.guards: list[tree.Expression] = []

    def read(self, form: Any) -> Task[Pattern] | Pattern:
        while type(form) is Form and form.kind == "row":
            form = resolved(form.parts[0], self.scope)
        if type(form) is Name:
            return self._name(form)
        return self._constant(form) if type(form) is tree.Literal else self._compound(form)

    def _name(self, name: Name) -> Pattern:
        text = built_in(name)
        if text in ("true", "false"):
            return tree.LiteralPattern(text == "true", hm.BOOL, span=name.span)
        if "." in text or self.scope.status(text) in (Status.CONSTANT, Status.CONSTRUCTOR):
            return tree.ConstructPattern("[]" if text == "nil" else text, (), name.span)
        self.names.append(name)
        return tree.VarPattern(text, name.span)

    def _constant(self, literal: tree.Literal) -> Pattern:
        if literal.type == hm.FLOAT:
            message = "a real cannot be a pattern, since reals have no equality"
            raise refusal("syntax", message, literal.span)
        if not (self._has_guards and literal.type == hm.INT):
            return tree.LiteralPattern(literal.value, literal.type, span=literal.span)
        name = f"{literal.value} {len(self.guards)}"
        operands = tree.Var(name), overloaded(literal)
        self.guards.append(tree.Apply(tree.Var("="), operands, span=literal.span))
        return tree.VarPattern(name, literal.span)

    def each(self, forms: list[Any] | None) -> Task[tuple[Pattern, ...]]:
        found = []
        for form in forms or ():
            found.append((yield self.read(form)))
        return tuple(found)

    def _compound(self, form: Form) -> Task[Pattern]:
        span = form.span
        match form.kind, form.parts:
            case "tuple", [items]:
                return _tuple((yield from self.each(items)), span)
            case "list", [items]:
                rest: Pattern = tree.ConstructPattern("[]", (), span)
                for item in reversed((yield from self.each(items))):
                    rest = tree.ConstructPattern("::", (item, rest), span)
                return rest
            case "infix", [name, *operands]:
                pair = yield from self.each(operands)
                given = pair if name.text == "::" else (tree.TuplePattern(pair, span),)
                return tree.ConstructPattern(name.text, given, span)
            case "call", [Name() as name, [argument]]:
                inner = yield self.read(argument)
                if built_in(name) == "ref":
                    return tree.RecordPattern((("contents", inner),), span)
                return tree.ConstructPattern(built_in(name), (inner,), span)
            case "call", _:
                message = "a pattern can apply only a constructor, and only to one argument"
                raise refusal(
                    "syntax", message, span, "several arguments go in a tuple: `C (a, b)`"
                )
            case "typed", [inner, written]:
                return tree.AnnotatedPattern((yield self.read(inner)), written, span)
            case "as", [left, right]:
                return _layered((yield self.read(left)), (yield self.read(right)), span)
            case "record", [fields]:
                return (yield from self._record(fields or [], span))
        return tree.AnyPattern(span)

    def _record(self, forms: list[Form], span: Span) -> Task[Pattern]:
        is_flexible = bool(forms) and forms[-1].kind == "..."
        fields = []
        for form in forms[: len(forms) - is_flexible]:
            if form.kind == "...":
                raise refusal("syntax", "`...` must be the last field of a pattern", form.span)
            label, *rest = form.parts
            fields.append((label.text, (yield self._field(form, label, *rest))))
        if not is_flexible and (items := by_position(fields)) is not None:
            return _tuple(tuple(items), span)
        labels = [label for label, _ in fields]
        closed = tree.RecordType(tuple([(n, tree.TypeUnknown()) for n in labels]), None, span)
        inside = tree.RecordPattern(tuple(fields), span) if fields else tree.AnyPattern(span)
        return tree.AnnotatedPattern(
            inside, flexible(labels, span) if is_flexible else closed, span
        )

    def _field(self, form: Form, label: Name, *parts: Any) -> Task[Pattern]:
        if form.kind == "field":
            given: Pattern = yield self.read(parts[0])
            return given
        if label.text.isdigit():
            raise refusal("syntax", "a numeric label needs `=` and a pattern", form.span)
        self.names.append(name := Name(label.text.strip(), label.span))
        own: Pattern = tree.VarPattern(name.text, name.span)
        own = tree.AnnotatedPattern(own, parts[0], form.span) if parts[0] else own
        return _layered(own, (yield self.read(parts[1])), form.span) if parts[1] else own


def _tuple(items: tuple[Pattern, ...], span: Span) -> Pattern:
    if not items:
        return tree.LiteralPattern(None, hm.UNIT, span=span)
    return tree.TuplePattern(items, span) if items[1:] else items[0]


def _layered(name: Pattern, pattern: Pattern, span: Span) -> Pattern:
    """`x as p`. The `_` is there so that `x` has the type of the whole, and no more general one."""
    if type(name) is tree.AnnotatedPattern:
        return tree.AnnotatedPattern(_layered(name.pattern, pattern, span), name.annotation, span)
    if type(name) is not tree.VarPattern:
        raise refusal("syntax", "only a variable can stand before `as`", name.span)
    return tree.AsPattern(tree.AnnotatedPattern(pattern, tree.TypeUnknown()), name, span)
