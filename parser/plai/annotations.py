"""Types as a program writes them."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, TypeAlias, cast

from hm import Span, tree
from parser.plai.macros import is_word
from parser.plai.reader import Datum, Group, Word
from parser.plai.scopes import Scope, wrong

Task: TypeAlias = Generator[Any, Any, tree.Annotation]


def annotation(datum: Datum, scope: Scope, spend: Callable[[int, Span], None]) -> Task:
    spend(1, datum.span)
    match datum:
        case Word() if datum.key in scope.type_arguments:
            return cast(
                "tree.Annotation", (yield annotation(*scope.type_arguments[datum.key], spend))
            )
        case Word():
            return _named(datum, (), scope, datum.span)
        case Group([Word("quote"), Word(name)]):
            return _variable(f"'{name}", scope, datum.span)
        case Group([*parameters, Word("->"), result]):
            name, parts = "->", [*parameters, result]
        case Group([] | [Word() | Group()] as parts) if not parts or not is_word(parts[0], "->"):
            name = "*"
        case Group([_, Word("*"), _, *_] as items) if len(items) % 2 and all(
            is_word(i, "*") for i in items[1::2]
        ):
            name, parts = "*", items[::2]
        case Group([Word() as head, *parts]) if parts and not any(
            is_word(p, "->") or is_word(p, "*") for p in parts
        ):
            name = ""
        case _:
            wrong("this is not a type", datum.span)
    arguments = []
    for part in parts:
        arguments.append((yield annotation(part, scope, spend)))
    if name:
        return tree.TypeName(name, tuple(arguments), datum.span)
    return _named(head, tuple(arguments), scope, datum.span)


def _named(
    name: Word, arguments: tuple[tree.Annotation, ...], scope: Scope, span: Span
) -> tree.Annotation:
    """A name that is not in scope gets a space, so that it cannot be one of the engine's own."""
    while name.name not in scope.types and name.original:
        name, scope = name.original
    return tree.TypeName(scope.types.get(name.name, f"{name.name} "), arguments, span)


def _variable(name: str, scope: Scope, span: Span) -> tree.Annotation:
    """It belongs to the outermost definition that writes it. Outside any, it keeps its name."""
    if scope.own is None:
        return tree.TypeUnknown(name, span)
    inner = scope.unknowns.get(name) or scope.own.setdefault(name, f"{name} {scope.own['']}")
    return tree.TypeUnknown(inner, span, local=True)
