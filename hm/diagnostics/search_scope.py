"""Choosing how much of a program to search, so that the cost does not grow with its length."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Protocol

from hm import tree
from hm.base.errors import Span
from hm.base.frozen import replace
from hm.base.text import offsets
from hm.diagnostics.origins import as_solved
from hm.diagnostics.site import Role, Unit
from hm.diagnostics.trials import Trial
from hm.engine.core.inference import (
    Expected,
    Inference,
    Rule,
    Scope,
    Step,
)
from hm.engine.descriptions import Entry, Item, Value, values_of
from hm.engine.environment import Environment, find_value
from hm.engine.features.annotations import Annotations
from hm.engine.problems import Problem
from hm.traversal import children, free_names, last, walk
from hm.types.schemes import free_variables
from hm.types.terms import Type

LARGEST_PHRASE = 2500  # nodes; in a larger one only the surroundings of the failure are searched
_SURROUNDINGS = 400
_MOST_NODES = {Role.EARLIER: 1500, Role.WITNESS: 900}
_MOST_PHRASES = 10
_FARTHEST = 3000  # phrases


class CheckedPhrase(Protocol):
    """A phrase that has been checked."""

    @property
    def before(self) -> Environment: ...
    @property
    def after(self) -> Environment: ...
    @property
    def items(self) -> Sequence[Item]: ...
    @property
    def phrase(self) -> tree.Phrase: ...
    @property
    def failed(self) -> bool: ...
    @property
    def span(self) -> Span | None: ...
    def placed(self) -> tree.Phrase: ...


def size(node: tree.Node, most: int) -> int:
    """The number of nodes in `node`, or `most + 1` if there are more than `most`."""
    return sum(1 for _ in islice(walk(node), most + 1))


def units_for(done: Sequence[CheckedPhrase], index: int, text: str | None) -> list[Unit]:
    """A failing phrase, those that it rests on, and others that use any of them, in order."""
    roles = {index: Role.FAILING}
    room = dict(_MOST_NODES)

    def take(i: int, role: Role) -> bool:
        nodes = size(done[i].phrase, room[role])
        fits = nodes <= room[role] and list(roles.values()).count(role) < _MOST_PHRASES
        if fits:
            roles[i], room[role] = role, room[role] - nodes
        return fits

    def used(i: int) -> dict[int, tuple[str, Value]]:
        """By the identity of its entry, each value that a phrase takes from outside it."""
        found = [(name, find_value(done[i].before, name)) for name in free_names(done[i].phrase)]
        return {
            id(entry): (name, entry)
            for name, entry in found
            if isinstance(entry, Entry) and not entry.doubtful
        }

    needed, direct = used(index), used(index).keys()
    for i in range(index - 1, max(-1, index - _FARTHEST), -1):
        if not needed:
            break
        defines = needed.keys() & {id(entry) for _, entry in values_of(done[i].items)}
        may_fix = done[i].after.solutions.types is not done[i].before.solutions.types and any(
            free_variables(needed[key][1].scheme) for key in needed.keys() & used(i).keys()
        )
        for key in defines:
            del needed[key]
        if (
            (defines or may_fix)
            and not done[i].failed
            and not getattr(done[i].phrase, "implicit", False)
            and take(i, Role.EARLIER)
            and defines & direct
        ):
            needed |= used(i)  # so the search goes two definitions deep
    names = {last(name) or name for i in roles for name, _ in values_of(done[i].items)}
    others = range(min(roles) + 1, min(len(done), index + _FARTHEST) if text and names else 0)
    pattern = re.compile(
        "|".join(rf"(?<!\w){re.escape(name)}(?!\w)" for name in sorted(names)[:50])
    )
    nearest = sorted(others, key=lambda i: (not done[i].failed, abs(i - index)))
    for i in nearest[: 20 * _MOST_PHRASES]:
        span, phrase = done[i].span, done[i].phrase
        is_candidate = i not in roles and isinstance(phrase, tree.Definition | tree.Expression)
        if is_candidate and text and span and pattern.search(text, *offsets(text, span)):
            take(i, Role.WITNESS)
    return [
        Unit(done[i].placed(), done[i].before, roles[i], done[i].items, position=i)
        for i in sorted(roles)
    ]


def surroundings(phrase: tree.Phrase, failure: tree.Node) -> tree.Expression | None:
    """The largest small expression around `failure`."""
    path: list[tree.Node] = []
    stack: list[tuple[tree.Node, int]] = [(phrase, 0)]
    while stack and not (path and _is_at(path[-1], failure)):
        node, depth = stack.pop()
        path[depth:] = [node]
        stack += [
            (c, depth + 1)
            for c in children(node)
            if not (c.span and failure.span) or c.span.contains(failure.span)
        ]
    best = None
    for node in reversed(path):
        if size(node, _SURROUNDINGS) > _SURROUNDINGS:
            break
        best = node if isinstance(node, tree.Expression) else best
    return best


def _is_at(node: tree.Node, failure: tree.Node) -> bool:
    return node is failure or (
        type(node) is type(failure) and bool(node.span) and node.span == failure.span
    )


class Focus(Trial):
    """Watches a large phrase, and on reaching `focus` hands it to `examine` as a unit.

    If `examine` finds errors there, the focus becomes a hole for the rest of the phrase.
    """

    def __init__(self, focus: tree.Expression | None, examine: Callable[[Unit], bool]) -> None:
        super().__init__()
        self._focus, self._examine = focus, examine

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step | Type:
        if node is self._focus:
            solutions = w.environment.solutions._replace(types=w.solver.snapshot())
            supply = w.environment.supply.at_least(w.solver.next)
            here = replace(w.environment, solutions=solutions, supply=supply)
            named = w.feature(Annotations).named
            if self._examine(Unit(node, here, Role.FAILING, (), scope, named)):
                return w.fresh()
        return rule(w, node, scope, expected)

    def failed(self, w: Inference, problem: Problem) -> None:
        super().failed(w, as_solved(problem, w))
