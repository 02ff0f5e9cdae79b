"""Errors that are better told by what is written than by the types that clash."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import pairwise
from typing import cast

import hm
from hm import Diagnostic, Edit, Fix, Span, tree
from hm.advice import Place
from hm.runtime import uncurried
from parser.ml.adviser.spelling import extent
from parser.ml.formats import FORMAT, format_type

_PRINTERS = r"(\w+\.)?(a?s|e|f|b|)printf"
_NEVER = "; assert false"


def diagnose(place: Place) -> Diagnostic | None:
    """The error of the failure at `place`, if it is one of these."""
    calls = [n for n in (_failing(place)[0], *place.around[:2]) if isinstance(n, tree.Apply)]
    errors = (check(place, call) for check in (_next_phrase, _format) for call in calls)
    return next(filter(None, errors), None) or _annotated_format(place) or _endless_loop(place)


def _failing(place: Place) -> tuple[tree.Node, hm.Type | None]:
    """The expression that gives the failing value or result, and the type that it should have."""
    node, wanted = place.node, place.wanted
    match place.around[:1]:
        case [tree.Binding(pattern, value)] if pattern is node:
            node, wanted = value, place.found
    while isinstance(node := _last(node), tree.Lambda) and wanted and uncurried(wanted)[0]:
        node, wanted = node.body, cast("hm.TypeApp", wanted).arguments[-1]
    return node, wanted


def _last(node: tree.Node) -> tree.Node:
    while isinstance(node, tree.Sequence | tree.Let):
        node = node.body if isinstance(node, tree.Let) else node.steps[-1]
    return node


def _next_phrase(place: Place, call: tree.Apply) -> Diagnostic | None:
    """An argument at the start of a line was meant to begin a new top-level phrase."""
    spans = [extent(place, each) for each in (call.function, *call.arguments)]
    for before, span in pairwise(spans):
        if (
            before
            and span
            and span.column == 1
            and before < span
            and call.span
            and call.span.column > 1
        ):
            message = (
                f"`{place.source(span)[:30]}` is read as one more argument of "
                f"{place.name(call.function)}, since no `;;` ends the phrase before it"
            )
            fix = Fix("add `;;`", (Edit(Span(*before[2:], *before[2:]), ";;"),))
            return Diagnostic("mismatch", message, span, fixes=(fix,))
    return None


def _format(place: Place, call: tree.Apply) -> Diagnostic | None:
    """A format's conversions say how many arguments follow it."""
    literals = [
        (i, a)
        for i, a in enumerate(call.arguments[:2])
        if type(a) is tree.Literal and a.type == hm.STRING
    ]
    printer = re.fullmatch(_PRINTERS, getattr(call.function, "name", ""))
    if not (printer and literals and literals[0][0] == (printer[2] in ("f", "b"))):
        return None
    index, literal = literals[0]
    with suppress(hm.Error):
        takes = len(uncurried(format_type(literal.value, hm.fresh_variables()).arguments[0])[0])
        given = len(call.arguments) - index - 1
        # A call with too few is a function, which is no mistake where a function is wanted.
        failing, wanted = _failing(place)
        is_short = given < takes and call is failing and wanted and not uncurried(wanted)[0]
        if given > takes or is_short:
            number = f"{takes or 'no'} argument{'s' * (takes != 1)}"
            message = (
                f"the format {place.name(literal)} takes {number}, but is given {given or 'none'}"
            )
            note = (
                "a format's text decides its type: each conversion, such as `%d`, takes an argument"
            )
            return Diagnostic("mismatch", message, call.span, notes=(note,))
    return None


def _annotated_format(place: Place) -> Diagnostic | None:
    """A parameter that is annotated as a string, and used as a format."""
    if place.found != hm.STRING or getattr(place.wanted, "constructor", None) != FORMAT:
        return None
    name = getattr(place.node, "name", None)
    for parameter in [p for f in place.around if type(f) is tree.Lambda for p in f.parameters]:
        match parameter:
            case tree.AnnotatedPattern(tree.VarPattern(bound), _, Span() as span) if bound == name:
                message = f"`{name}` is annotated as a `string`, but used as a format"
                note = "a format has a type of its own, which says what arguments it takes"
                fix = Fix("leave the annotation out", (Edit(span, bound),))
                return Diagnostic("mismatch", message, span, notes=(note,), fixes=(fix,))
    return None


def _endless_loop(place: Place) -> Diagnostic | None:
    """`try while true do ... done with ... -> result`, where the result is not `()`."""
    for node in (place.node, *place.around):
        match _last(node.body if isinstance(node, tree.Try) else node):
            case tree.Apply(tree.Var("while"), (tree.Literal(True), _), _, Span() as span):
                message = "this `while` never ends, but like every loop it has type `unit`"
                end = Span(*span[2:], *span[2:])
                fix = Fix("end with `assert false`, which has any type", (Edit(end, _NEVER),))
                return Diagnostic("mismatch", message, span, fixes=(fix,))
    return None
