"""Walks over the core tree."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar, cast, get_args

from hm import tree
from hm.base.errors import Span
from hm.base.frozen import fields, replace
from hm.types.terms import Type

_NODES = frozenset(get_args(tree.Node))
EXPRESSIONS = frozenset(get_args(tree.Expression))
PATTERNS = frozenset(get_args(tree.Pattern))

OF_MODULES = frozenset(
    [
        *get_args(tree.Module | tree.Signature),
        *(
            tree.ModuleDefinition,
            tree.ModuleSpec,
            tree.SignatureDefinition,
            tree.Open,
            tree.Include,
        ),
    ]
)

_HOLD_NAMES = frozenset([*get_args(tree.Module), tree.ModuleDefinition, tree.Open, tree.Include])
_MOST_MEMBERS = 2000  # of one structure, since modules that hold each other can double each time

_Node = TypeVar("_Node", bound=tree.Node)
_Binders = list[tuple[str, tree.VarPattern]]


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
    if type(root) not in _NODES and not isinstance(root, Type):
        raise TypeError(f"expected a node of hm.tree, not {type(root).__name__}")
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        stack += reversed(children(node))


def declarations(phrase: tree.Node) -> Iterator[tree.Node]:
    """As `walk`, but it goes only into modules and signatures, and so into no expression."""
    stack = [phrase]
    while stack:
        yield (node := stack.pop())
        stack += reversed(children(node)) if type(node) in OF_MODULES else ()


def binders(patterns: Iterable[tree.Pattern]) -> list[tree.VarPattern]:
    """Where `patterns` bind a name."""
    return [n for pattern in patterns for n in walk(pattern) if type(n) is tree.VarPattern]


def defined_by(node: tree.Let | tree.Definition) -> list[tree.VarPattern]:
    """Where a `let` binds a name."""
    return binders([binding.pattern for binding in node.bindings])


def _exported(phrase: tree.Node, modules: Mapping[str, _Binders]) -> _Binders:
    """The names that `phrase` brings into scope, as far as the program's own text shows them."""
    match phrase:
        case tree.ModuleDefinition(name, module):
            return [(f"{name}.{inner}", binder) for inner, binder in _exported(module, modules)]
        case tree.ModuleName(name):
            return modules.get(name, [])
        case tree.Open(inner) | tree.Include(inner) | tree.Sealed(inner) | tree.ModuleApply(inner):
            return modules.get(str(id(inner))) or modules.get(getattr(inner, "name", ""), [])
    return modules.get(str(id(phrase)), [])


def uses(*phrases: tree.Node) -> Iterator[tuple[tree.Var, tree.VarPattern | None]]:
    """Each use of a name in `phrases`, with the place that binds it if that is among them."""
    scopes: dict[str, list[tree.VarPattern]] = {}
    bound: list[str] = []  # the names now in scope, innermost last
    modules: dict[str, _Binders] = {}  # what each holds, by its name and by its node's identity
    # Beside nodes: a list of binders to bring in, a height of `bound` to go back to, and in a
    # tuple a module or declaration whose parts have been walked.
    stack: list[tree.Node | _Binders | int | tuple[tree.Node, int]] = list(reversed(phrases))
    while stack:
        item = stack.pop()
        if type(item) is tree.Var:
            yield item, scopes[item.name][-1] if scopes.get(item.name) else None
        elif isinstance(item, list):
            for name, binder in item:
                scopes.setdefault(name, []).append(binder)
                bound.append(name)
        elif isinstance(item, int):
            while len(bound) > item:
                scopes[bound.pop()].pop()
        elif isinstance(item, tuple):
            node, height = item
            if isinstance(node, tree.Structure):
                modules[str(id(node))] = [
                    (n, scopes[n][-1]) for n in bound[height:][:_MOST_MEMBERS]
                ]
            elif isinstance(node, tree.Functor):
                modules[str(id(node))] = _exported(node.body, modules)
            elif isinstance(node, tree.Module):
                modules[str(id(node))] = _exported(node, modules)
            else:
                stack.append(_exported(node, modules))
                if isinstance(node, tree.ModuleDefinition):
                    modules[node.name] = _exported(node.module, modules)
        elif isinstance(item, tree.Let | tree.Definition):
            names = [(binder.name, binder) for binder in defined_by(item)]
            values = [binding.value for binding in reversed(item.bindings)]
            if isinstance(item, tree.Let):
                stack += (len(bound), item.body)
            stack += [*values, names] if item.recursive else [names, *values]
        elif isinstance(item, tree.Lambda | tree.Case):
            own = binders(item.parameters if isinstance(item, tree.Lambda) else [item.pattern])
            stack += (len(bound), *reversed(children(item)), [(b.name, b) for b in own])
        else:
            if isinstance(item, tree.Structure | tree.Within):
                stack.append(len(bound))
            if type(item) in _HOLD_NAMES:
                stack.append((item, len(bound)))
            stack += reversed(children(item))


def free_names(*phrases: tree.Node) -> Counter[str]:
    """How often `phrases` use each name that they do not bind."""
    return Counter(use.name for use, binder in uses(*phrases) if binder is None)


def bare(node: tree.Expression) -> tree.Expression:
    """`node` without the annotations around it, and without its label if it is a function."""
    while type(node) is tree.Annotated:
        node = node.expression
    return node.function if type(node) is tree.LabelledFunction else node


def bare_pattern(node: tree.Pattern) -> tree.Pattern:
    """`node` without the annotations around it."""
    while type(node) is tree.AnnotatedPattern:
        node = node.pattern
    return node


def arguments_of(node: tree.Construct, arity: int) -> tuple[tree.Expression, ...]:
    """A constructor's arguments, out of the tuple that they are written as."""
    if arity > 1 and len(node.arguments) == 1 and type(node.arguments[0]) is tree.Tuple:
        return node.arguments[0].items
    return node.arguments


def patterns_of(node: tree.ConstructPattern, arity: int) -> tuple[tree.Pattern, ...]:
    """A constructor's arguments, out of the tuple or the `_` that they are written as."""
    if len(node.arguments) == 1 and arity != 1:
        only = node.arguments[0]
        if type(only) is tree.AnyPattern:
            return (only,) * arity
        if type(inner := bare_pattern(only)) is tree.TuplePattern and arity > 1:
            return inner.items
    return node.arguments


def repeated(names: Iterable[str]) -> str | None:
    """The first name that occurs twice."""
    seen = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def results(node: tree.Node) -> list[tree.Expression]:
    """The parts of `node` whose value can be its own."""
    match node:
        case tree.If(_, then, otherwise) if otherwise:
            return [then, otherwise]
        case tree.Let(_, body) | tree.Within(_, body):
            return [body]
        case tree.Sequence(steps):
            return [steps[-1]]
        case tree.Match(_, cases):
            return [case.body for case in (*cases, *node.handlers)]
        case tree.Try(body, cases):
            return [body, *[case.body for case in cases]]
    return []


def last(path: str) -> str:
    """A constructor, label or type without the modules that it is in."""
    return path.rpartition(".")[2]


def transform(root: _Node, change: Callable[[tree.Node], tree.Node]) -> _Node:
    """A copy of `root` in which each node, once its parts are done, is replaced by its `change`.

    What does not change is shared with `root`.
    """
    above: list[tuple[Any, Iterator[Any], list[Any]]] = []
    siblings: Iterator[Any] = iter((root,))
    images: list[Any] = []
    while True:
        for value in siblings:
            if type(value) in (tuple, list) or type(value) in _NODES:
                above.append((value, siblings, images))
                siblings, images = iter(fields(value)), []
                break
            images.append(value)
        else:
            if not above:
                return cast("_Node", images[0])
            parts = images
            value, siblings, images = above.pop()
            if any(map(operator.is_not, parts, fields(value))):
                value = type(value)(*parts) if type(value) in _NODES else tuple(parts)
            images.append(change(value) if type(value) in _NODES else value)


def moved(root: _Node, lines: int) -> _Node:
    """`root` as it would be that many lines further down."""

    def shifted(node: tree.Node) -> tree.Node:
        return replace(node, span=node.span.shifted(lines)) if node.span else node

    return transform(root, shifted) if lines else root


def innermost(phrases: Iterable[tree.Phrase], place: Span) -> tree.Expression | tree.Pattern | None:
    """The smallest expression or pattern that covers `place`."""
    found: tree.Expression | tree.Pattern | None = None
    for phrase in phrases:
        for node in walk(phrase) if phrase.span is None or phrase.span.contains(place) else ():
            is_smaller = node.span and (
                not (found and found.span) or found.span.contains(node.span)
            )
            if (
                is_smaller
                and node.span
                and node.span.contains(place)
                and isinstance(node, tree.Expression | tree.Pattern)
            ):
                found = node
    return found
