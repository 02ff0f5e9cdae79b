"""ML's top level: programs, and lone types."""

from __future__ import annotations

from hm import Span, tree
from hm.tree import Annotation, Phrase
from parser.ml import declarations, expressions, modules, types
from parser.ml.grammar import GRAMMAR, forward, lists, rule
from parser.ml.labels import with_known_labels

__all__ = ["GRAMMAR", "declarations", "expressions", "modules", "types"]  # each adds productions


forward("start: ready", "start: phrases", "start: 'TYPE' type", "start: 'EQUATIONS' equations")
lists("equations", "equation", "','")


@rule("ready: 'PROGRAM'", "ready: 'PHRASES'", "struct_ready: 'struct'")
def _nothing_yet(span: Span) -> list[Phrase]:
    return []


# An expression may come first or after `;;`, where the program is "ready". A definition may
# come anywhere.
for _ready, _phrases in (("ready", "phrases"), ("struct_ready", "struct_phrases")):
    forward(f"{_ready}: {_ready} ';;'", f"{_ready}: {_phrases} ';;'")

    @rule(
        f"{_phrases}: {_ready} sequence",
        f"{_phrases}: {_ready} definition",
        f"{_phrases}: {_phrases} definition",
    )
    def _one_more(span: Span, phrases: list[Phrase], phrase: Phrase) -> list[Phrase]:
        phrases.append(phrase)
        return phrases


rule("ready: ready DIRECTIVE", "ready: phrases DIRECTIVE")(_one_more)


@rule("definition: 'let' bindings")
def _let(span: Span, bindings: list[tree.Binding]) -> Phrase:
    return tree.Definition(tuple(bindings), False, span)


@rule("definition: 'let' 'rec' bindings")
def _let_rec(span: Span, bindings: list[tree.Binding]) -> Phrase:
    return tree.Definition(tuple(map(with_known_labels, bindings)), True, span)


@rule("equation: type '=' type")
def _equation(span: Span, left: Annotation, right: Annotation) -> tuple[Annotation, Annotation]:
    return left, right
