"""Definitions in any order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import cast

from hm import tree
from hm.base.errors import Diagnostic, Error, Span
from hm.base.frozen import replace
from hm.traversal import bare, defined_by, free_names


def in_dependency_order(phrases: Iterable[tree.Phrase]) -> list[tree.Phrase]:
    """`phrases`, whose definitions are all in scope everywhere, in an order that can be inferred.

    Each definition comes after those that it uses, so that they are polymorphic in it. Those that
    use each other become one recursive group. Phrases that can have effects keep their order as
    far as they can, and a last expression stays last. Any other declaration comes first.
    A name that is defined twice raises `Error`.
    """
    given = list(phrases)
    units: list[tree.Definition | tree.Expression] = []
    for phrase in given:
        if isinstance(phrase, tree.Definition):
            own = phrase.bindings
            units += [
                replace(phrase, bindings=(b,), span=phrase.span if len(own) == 1 else b.span)
                for b in own
            ]
        elif isinstance(phrase, tree.Expression):
            units.append(phrase)
    homes: dict[str, int] = {}
    for i, unit in enumerate(units):
        for binder in defined_by(unit) if isinstance(unit, tree.Definition) else ():
            if homes.setdefault(binder.name, i) != i:
                message = f"`{binder.name}` is defined twice, and each is in scope everywhere"
                raise Error(Diagnostic("repeated", message, binder.span))
    needs = [
        sorted({homes[name] for name in free_names(_evaluated(unit)) if name in homes})
        for unit in units
    ]
    # A function is defined when it is first needed, so that it brings no effect forward.
    is_function = [
        isinstance(u, tree.Definition) and type(bare(_evaluated(u))) is tree.Lambda for u in units
    ]
    last = len(units) - 1 if given and isinstance(given[-1], tree.Expression) else None
    roots = sorted(range(len(units)), key=lambda i: (i == last, is_function[i]))
    ordered: list[tree.Phrase] = [
        p for p in given if not isinstance(p, tree.Definition | tree.Expression)
    ]
    for group in _components(roots, needs):
        members = [units[i] for i in sorted(group)]
        if isinstance(members[0], tree.Definition):
            recursive = len(group) > 1 or group[0] in needs[group[0]]
            ordered.append(_joined(cast("list[tree.Definition]", members), recursive))
        else:
            ordered += members
    return ordered


def _evaluated(unit: tree.Definition | tree.Expression) -> tree.Expression:
    return unit.bindings[0].value if isinstance(unit, tree.Definition) else unit


def _joined(members: list[tree.Definition], recursive: bool) -> tree.Definition:
    spans = [member.span for member in members if member.span]
    span = Span(*min(spans)[:2], *max(s[2:] for s in spans)) if spans else None
    bindings = tuple([member.bindings[0] for member in members])
    return replace(members[0], bindings=bindings, recursive=recursive, span=span)


def _components(roots: Iterable[int], needs: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Tarjan's strongly connected components, each after those that it needs."""
    low: dict[int, float] = {}
    open_nodes: list[int] = []
    for root in roots:
        path: list[tuple[int, int, Iterator[int]]] = [(-1, -1, iter([root]))]
        while path:
            node, height, following = path[-1]
            if (new := next((n for n in following if n not in low), None)) is not None:
                low[new] = len(open_nodes)
                path.append((new, len(open_nodes), iter(needs[new])))
                open_nodes.append(new)
                continue
            path.pop()
            if path:
                low[node] = min([low[node], *[low[n] for n in needs[node]]])
                if low[node] == height:
                    yield (group := open_nodes[height:])
                    low |= dict.fromkeys(group, math.inf)
                    del open_nodes[height:]
