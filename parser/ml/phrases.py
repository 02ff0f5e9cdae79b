"""ML's top level: programs, the prelude's declarations, and lone types."""

from __future__ import annotations

from typing import NamedTuple

import parser.ml.expressions
import parser.ml.types  # noqa: F401  (these two add their productions)
from hm import Span, tree
from hm.tree import Annotation, Phrase
from parser.ml.grammar import GRAMMAR, forward, lists, rule

__all__ = ["GRAMMAR", "Primitives"]


class Primitives(NamedTuple):
    """`val names : annotation`, which only the prelude can say."""

    names: list[str]
    annotation: Annotation
    raises: bool


# An expression may come first or after `;;`, where the program is "ready". A definition may
# come anywhere.
forward("start: ready", "start: phrases", "ready: ready ';;'", "ready: phrases ';;'")
forward("start: 'TYPE' type", "start: 'EQUATIONS' equations", "start: 'PRELUDE' declarations")
forward("definition: declaration", "declaration: 'exception' variant")
forward("prelude_entry: declaration", "primitive: value_name", "primitive: QUALIFIED")
lists("equations", "equation", "','")
lists("declarations", "prelude_entry")
lists("primitives", "primitive", "','")


@rule("ready: 'PROGRAM'", "ready: 'PHRASES'")
def _nothing_yet(span: Span) -> list[Phrase]:
    return []


@rule("phrases: ready sequence", "phrases: ready definition", "phrases: phrases definition")
def _one_more(span: Span, phrases: list[Phrase], phrase: Phrase) -> list[Phrase]:
    phrases.append(phrase)
    return phrases


@rule("definition: 'let' bindings")
def _let(span: Span, bindings: list[tree.Binding]) -> Phrase:
    return tree.Definition(tuple(bindings), False, span)


@rule("definition: 'let' 'rec' bindings")
def _let_rec(span: Span, bindings: list[tree.Binding]) -> Phrase:
    return tree.Definition(tuple(bindings), True, span)


@rule("declaration: 'type' data_types")
def _types(span: Span, types: list[tree.DataType]) -> Phrase:
    return tree.TypeDefinition(tuple(types), span)


@rule("equation: type '=' type")
def _equation(span: Span, left: Annotation, right: Annotation) -> tuple[Annotation, Annotation]:
    return left, right


@rule("primitive: CONSTANT")
def _quoted_name(span: Span, name: tree.Literal) -> tree.Var:
    return tree.Var(str(name.value), span)


@rule(
    "prelude_entry: 'val' primitives ':' type",
    "prelude_entry: 'val' primitives ':' type '=' CONSTANT",
)
def _primitives(
    span: Span, names: list[tree.Var], annotation: Annotation, mark: tree.Literal | None = None
) -> Primitives:
    return Primitives(
        [name.name for name in names], annotation, mark is not None and mark.value == "raises"
    )
