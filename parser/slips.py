"""Guesses at slips that several of the syntaxes share."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations

import hm
from hm import Diagnostic, Edit, Span, tree
from hm.advice import Guess, Place, Rewrite, offsets, span_of


def around(place: Place, span: Span | None, before: str, after: str) -> tuple[Edit, ...]:
    if span is None:
        return ()
    edits = Edit(Span(*span[:2], *span[:2]), before), Edit(Span(*span[2:], *span[2:]), after)
    return tuple([edit for edit in edits if edit.text])


def missing_call(place: Place) -> Iterator[Guess]:
    """Where a call is `(f a)`: brackets left off a call of no arguments, or put around a value."""
    node = place.node
    if isinstance(node, tree.Var) and place.found:
        yield Guess(
            "unit",
            f"call {place.name(node)}",
            node,
            tree.Apply(node, ()),
            around(place, node.span, "(", ")"),
            node,
        )
    if isinstance(node, tree.Apply) and not node.arguments and node.span and node.function.span:
        edit = Edit(node.span, place.source(node.function.span))
        yield Guess("parentheses", "take the brackets away", node, node.function, (edit,), node)


def regrouped(place: Place, call: tree.Apply) -> Iterator[Guess]:
    """Where a call is `(f a)`: `(f g a)` for `(f (g a))`."""
    given = call.arguments
    for i, j in combinations(range(len(given)), 2):
        if (
            type(given[i]) is tree.Var
            and (first := given[i].span)
            and (last := given[j].span)
            and len(given) < 8
        ):
            inner = tree.Apply(given[i], given[i + 1 : j + 1])
            whole = hm.replace(call, arguments=(*given[:i], inner, *given[j + 1 :]))
            edits = around(place, Span(*first[:2], *last[2:]), "(", ")")
            yield Guess(
                "parentheses",
                f"put brackets around the call of {place.name(given[i])}",
                call,
                whole,
                edits,
                call,
            )


def expected_tokens(text: str, error: Diagnostic) -> Iterator[Rewrite]:
    """A token that the parser asked for, put before the one that it refused or in its place."""
    if error.span is None or not error.message.startswith("expected"):
        return
    start, end = offsets(text, error.span)
    after_last = len(text[:start].rstrip())
    wanted = re.findall(r"`([^`]+)`", error.message.partition(", but ")[0])[:4]
    for token in wanted:
        spaced = (
            " " * token[0].isalpha() + token + " " * (after_last == start and token[0].isalpha())
        )
        yield f"add `{token}`", (Edit(span_of(text, after_last, after_last), spaced),)
    if 0 < end - start <= 4 and not text[start:end].isalnum():
        for token in wanted:
            yield f"write `{token}` in place of `{text[start:end]}`", (Edit(error.span, token),)
        yield f"take out `{text[start:end]}`", (Edit(error.span, ""),)
