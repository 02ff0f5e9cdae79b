"""Which values a match misses, and which of its cases can never be reached.

One search answers both. It splits the cases by the constructor in their first column, as a
compiler does when it builds a decision tree, and notes which case each branch ends in.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count
from math import inf
from typing import NamedTuple, TypeAlias

from hm import tree
from hm.base.limits import Budget
from hm.diagnostics.warnings import Head
from hm.engine.descriptions import DataConstructor
from hm.traversal import last, patterns_of
from hm.types.terms import BOOL, CHAR, FLOAT, INT, STRING, UNIT


class Coverage(NamedTuple):
    """`missing` is a value that no case takes, written head first; `None` there is any value."""

    missing: list[Head | None] | None
    unreachable: list[int]


# Linked lists, so that a step costs the same however long they are.
_Columns: TypeAlias = "tuple[tree.Pattern, _Columns] | None"
_Path: TypeAlias = "tuple[Head | None, _Path] | None"
_Row: TypeAlias = tuple[int, _Columns, int]  # case, patterns left, how many are not wildcards

Chosen: TypeAlias = Mapping[int, object]  # the constructor that each pattern means

_ANY = tree.AnyPattern()
_WILD = frozenset([tree.AnyPattern, tree.VarPattern])


def coverage(
    cases: Sequence[tuple[tree.Pattern, bool]],
    chosen: Chosen,
    budget: Budget,
) -> Coverage:
    """Examine well-typed `cases`, each a pattern and whether it has a guard."""
    reached = set()
    missing: list[Head | None] | None = None
    start = [_row(case, [pattern], None, 0) for case, (pattern, _) in enumerate(cases)]
    branches: list[tuple[list[_Row], _Path]] = [(start, None)]
    while branches:
        rows, path = branches.pop()
        budget.spend(1 + len(rows))
        for taken, (case, _, tests) in enumerate(rows):
            if tests:
                branches += _split(rows[taken:], path, chosen, budget)
                break
            reached.add(case)
            if not cases[case][1]:
                break
        else:
            missing = _unwind(path) if missing is None else missing
    return Coverage(missing, [case for case in range(len(cases)) if case not in reached])


def is_one_case_each(cases: Sequence[tuple[tree.Pattern, bool]], chosen: Chosen) -> bool:
    """Whether each head of a type has one plain case, or some have and a wildcard takes the rest.

    Most matches are so, and need no search.
    """
    heads: set[object] = set()
    possible = inf
    for pattern, guarded in cases:
        inside: Sequence[tree.Pattern] = ()
        if type(pattern) is tree.ConstructPattern:
            known = _meant(pattern, chosen)
            possible = len(known.owner.variants or ()) if known.owner else inf
            inside = patterns_of(pattern, known.arity)
            heads.add(known.name)
        elif type(pattern) is tree.TuplePattern:
            possible, inside = 1, pattern.items
            heads.add(None)
        elif type(pattern) is tree.LiteralPattern and (pattern.type is BOOL or pattern.type is INT):
            possible = 2 if pattern.type is BOOL else inf
            heads.add(pattern.value)
        else:
            is_last = len(heads) + 1 == len(cases)  # and no head has come twice
            return is_last and type(pattern) in _WILD and not guarded and len(heads) < possible
        if guarded or not _WILD.issuperset(map(type, inside)):
            return False
    return len(heads) == len(cases) == possible


def _meant(node: tree.ConstructPattern, chosen: Chosen) -> DataConstructor:
    known = chosen[id(node)]
    assert type(known) is DataConstructor
    return known


def _row(case: int, first: Sequence[tree.Pattern], rest: _Columns, tests: int) -> _Row:
    for pattern in reversed(first):
        rest = pattern, rest
        tests += type(pattern) not in _WILD
    return case, rest, tests


def _split(
    rows: list[_Row], path: _Path, chosen: Chosen, budget: Budget
) -> list[tuple[list[_Row], _Path]]:
    """A branch for each head in the first column, and one for the values with none of them."""
    opened = [
        (case, pattern, columns[1], tests - (type(columns[0]) not in _WILD))
        for case, columns, tests in rows
        if columns is not None
        for pattern in _alternatives(columns[0])
    ]
    records = [p for _, p, _, _ in opened if type(p) is tree.RecordPattern]
    labels = tuple(sorted({last(label) for p in records for label, _ in p.fields}))
    shapes = [_shapes(pattern, chosen, labels) for _, pattern, _, _ in opened]
    groups: dict[Head, list[_Row]] = {head: [] for shape in shapes for head, _ in shape}
    others: list[_Row] = []
    for (case, _, rest, tests), shape in zip(opened, shapes):
        if not shape:
            others.append((case, rest, tests))
        for head, parts in shape or [(head, (_ANY,) * head.arity) for head in groups]:
            budget.spend(1 + head.arity)
            groups[head].append(_row(case, parts, rest, tests))
    branches: list[tuple[list[_Row], _Path]] = [
        (group, (head, path)) for head, group in reversed(groups.items())
    ]
    if not groups:
        return [(others, (None, path))]
    example = next(p for (_, p, _, _), shape in zip(opened, shapes) if shape)
    absent = next((head for head in _heads_like(example, chosen) if head not in groups), None)
    if absent is not None:
        path = absent, path
        for _ in range(absent.arity):
            path = None, path
        branches.append((others, path))
    return branches


def _alternatives(pattern: tree.Pattern) -> Iterator[tree.Pattern]:
    stack = [pattern]
    while stack:
        node = stack.pop()
        if type(node) is tree.OrPattern:
            stack += (node.right, node.left)
        elif type(node) is tree.AsPattern or type(node) is tree.AnnotatedPattern:
            stack.append(node.pattern)
        else:
            yield node


def _shapes(
    node: tree.Pattern, chosen: Chosen, labels: tuple[str, ...]
) -> list[tuple[Head, Sequence[tree.Pattern]]]:
    """The heads that `node` accepts, with its patterns for their parts. A wildcard has none."""
    if type(node) is tree.ConstructPattern:
        known = _meant(node, chosen)
        name = known.name if known.owner else node.name
        return [(Head("constructor", name, known.arity), patterns_of(node, known.arity))]
    if type(node) is tree.TuplePattern:
        return [(Head("tuple", None, len(node.items)), node.items)]
    if type(node) is tree.ArrayPattern:
        return [(Head("array", None, len(node.items)), node.items)]
    if type(node) is tree.RecordPattern:
        fields = {last(label): field for label, field in node.fields}
        return [
            (Head("record", labels, len(labels)), [fields.get(label, _ANY) for label in labels])
        ]
    if type(node) is not tree.LiteralPattern:
        return []
    if node.type != CHAR:
        return [(Head("literal", node.value, 0), ())]
    low, high = sorted((ord(str(node.value)), ord(node.last or str(node.value))))
    return [(Head("char", chr(code), 0), ()) for code in range(low, high + 1)]


def _heads_like(node: tree.Pattern, chosen: Chosen) -> Iterator[Head]:
    """The heads that a value of `node`'s type can have, unless it has only the one."""
    if type(node) is tree.ConstructPattern:
        if (owner := _meant(node, chosen).owner) is None:
            yield Head("other", None, 0)
        else:
            yield from (Head("constructor", v.name, len(v.fields)) for v in owner.variants or ())
    elif type(node) is tree.ArrayPattern:
        yield from (Head("array", None, length) for length in count())
    elif type(node) is tree.LiteralPattern and node.type != UNIT:
        if node.type == CHAR:
            yield from (
                Head("char", chr(code), 0)
                for code in chain(range(97, 127), range(32, 256), range(32))
            )
        elif node.type == BOOL:
            yield from (Head("literal", value, 0) for value in (False, True))
        else:
            for n in count():
                yield Head(
                    "literal",
                    "*" * n if node.type == STRING else float(n) if node.type == FLOAT else n,
                    0,
                )


def _unwind(path: _Path) -> list[Head | None]:
    heads = []
    while path is not None:
        head, path = path
        heads.append(head)
    return heads[::-1]
