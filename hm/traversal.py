"""Walks over the core tree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import get_args

from hm import tree
from hm.base.frozen import fields

_NODES = frozenset(get_args(tree.Node))
EXPRESSIONS = frozenset(get_args(tree.Expression))
PATTERNS = frozenset(get_args(tree.Pattern))


def children(node: tree.Node) -> list[tree.Node]:
    """The nodes directly inside `node`."""
    found: list[tree.Node] = []
    stack = list(reversed(fields(node)))
    while stack:
        value = stack.pop()
        if type(value) is tuple or type(value) is list:
            stack += reversed(value)
        elif type(value) in _NODES:
            assert isinstance(value, tree.Node)
            found.append(value)
    return found


def walk(root: tree.Node) -> Iterator[tree.Node]:
    """`root` and every node inside it, each before its own parts."""
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        stack += reversed(children(node))


def binders(patterns: Iterable[tree.Pattern]) -> list[tree.VarPattern]:
    """Where `patterns` bind a name."""
    return [n for pattern in patterns for n in walk(pattern) if type(n) is tree.VarPattern]


def defined_by(node: tree.Let | tree.Definition) -> list[tree.VarPattern]:
    """Where a `let` binds a name."""
    return binders([binding.pattern for binding in node.bindings])


def uses(*phrases: tree.Node) -> Iterator[tuple[tree.Var, tree.VarPattern | None]]:
    """Each use of a name in `phrases`, with the place that binds it if that is among them."""
    scopes: dict[str, list[tree.VarPattern]] = {}
    stack: list[tree.Node | tuple[bool, list[tree.VarPattern]]] = list(reversed(phrases))
    while stack:
        item = stack.pop()
        if isinstance(item, tuple):
            opening, names = item
            for binder in names:
                if opening:
                    scopes.setdefault(binder.name, []).append(binder)
                else:
                    scopes[binder.name].pop()
        elif isinstance(item, tree.Var):
            yield item, scopes[item.name][-1] if scopes.get(item.name) else None
        elif isinstance(item, tree.Let | tree.Definition):
            names = defined_by(item)
            values = [binding.value for binding in reversed(item.bindings)]
            if isinstance(item, tree.Let):
                stack += ((False, names), item.body)
            stack += [*values, (True, names)] if item.recursive else [(True, names), *values]
        elif isinstance(item, tree.Lambda | tree.Case):
            names = binders(item.parameters if isinstance(item, tree.Lambda) else [item.pattern])
            stack += ((False, names), *reversed(children(item)), (True, names))
        else:
            stack += reversed(children(item))


def free_names(*phrases: tree.Node) -> Counter[str]:
    """How often `phrases` use each name that they do not bind."""
    return Counter(use.name for use, binder in uses(*phrases) if binder is None)


def bare(node: tree.Expression) -> tree.Expression:
    """`node` without the annotations around it."""
    while type(node) is tree.Annotated:
        node = node.expression
    return node


def results(node: tree.Node) -> list[tree.Expression]:
    """The parts of `node` whose value can be its own."""
    match node:
        case tree.If(_, then, otherwise) if otherwise:
            return [then, otherwise]
        case tree.Let(_, body):
            return [body]
        case tree.Sequence(steps):
            return [steps[-1]]
        case tree.Match(_, cases):
            return [case.body for case in cases]
        case tree.Try(body, cases):
            return [body, *[case.body for case in cases]]
    return []
