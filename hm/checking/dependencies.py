"""Definitions in any order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import cast

from hm import tree
from hm.base.errors import Diagnostic, Error, Span
from hm.base.frozen import replace
from hm.engine.features.annotations import named_variables
from hm.traversal import bare, defined_by, free_names, walk

_OF_CLASSES = tree.ClassDefinition | tree.InstanceDefinition
_Unit = tree.Definition | tree.Expression | tree.ClassDefinition | tree.InstanceDefinition


def in_dependency_order(phrases: Iterable[tree.Phrase]) -> list[tree.Phrase]:
    """`phrases`, whose definitions are all in scope everywhere, in an order that can be inferred.

    Each definition comes after those that it uses, so that they are polymorphic in it. Those that
    use each other become one recursive group. Phrases that can have effects keep their order as
    far as they can, and a last expression stays last. A definition that has a signature is
    declared by a `Forward` first, if that breaks a group up. So is each class and each instance.
    Types and other declarations come first, each after the types and classes that it names.
    A name that is defined twice raises `Error`.
    """
    given = list(phrases)
    for phrase in given:
        if not isinstance(phrase, tree.Phrase):
            raise TypeError(f"expected phrases of `hm.tree`, not a {type(phrase).__name__}")
    units: list[_Unit] = []
    for phrase in given:
        if isinstance(phrase, tree.Definition):
            own = phrase.bindings
            units += [
                replace(phrase, bindings=(b,), span=phrase.span if len(own) == 1 else b.span)
                for b in own
            ]
        elif isinstance(phrase, _Unit):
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
        isinstance(u, tree.Definition) and type(bare(u.bindings[0].value)) is tree.Lambda
        for u in units
    ]
    last = len(units) - 1 if given and isinstance(given[-1], tree.Expression) else None
    is_of_classes = [isinstance(unit, _OF_CLASSES) for unit in units]
    roots = sorted(
        range(len(units)), key=lambda i: (i == last, not is_of_classes[i], is_function[i])
    )
    ordered = _declarations(
        [p for p in given if not isinstance(p, tree.Definition | tree.Expression)]
    )
    for group in _components(roots, needs):
        promised = {
            i: promise for i in sorted(group) if group[1:] and (promise := _promise(units[i]))
        }
        ordered += promised.values()
        rest = {i: [n for n in needs[i] if n in group and n not in promised] for i in group}
        starts = sorted(group, key=lambda i: (not is_function[i], i))
        for part in _components(starts, rest) if promised else [group]:
            members = [units[i] for i in sorted(part)]
            if isinstance(members[0], tree.Definition):
                recursive = len(part) > 1 or part[0] in needs[part[0]]
                ordered.append(_joined(cast("list[tree.Definition]", members), recursive))
            else:
                ordered += members
    return ordered


def _promise(unit: _Unit) -> tree.Forward | None:
    """A definition's signature, if that says all there is to know of its type."""
    match unit:
        case tree.Definition([tree.Binding(tree.VarPattern(name), _, tree.Forall() as written)]):
            has_blank = any(type(n) is tree.TypeUnknown and not n.name for n in walk(written))
            if not (has_blank or {*named_variables(written.body)} - {*written.variables}):
                return tree.Forward(tree.Assumption(name, written, unit.span), unit.span)
    return None


def _declarations(phrases: list[tree.Phrase]) -> list[tree.Phrase]:
    """Each after the types and classes that it names, unless two have the name."""
    homes: dict[tuple[type, str], list[int]] = {}
    for i, phrase in enumerate(phrases):
        for each in phrase.types if isinstance(phrase, tree.TypeDefinition) else ():
            homes.setdefault((tree.TypeName, each.name), []).append(i)
        if isinstance(phrase, tree.ClassDefinition):
            homes.setdefault((tree.Constraint, phrase.name), []).append(i)
    needs = [
        [homes[name][0] for name in _named(phrase) if len(homes.get(name, ())) == 1]
        for phrase in phrases
    ]
    ordered: list[tree.Phrase] = []
    for group in _components(range(len(phrases)), needs):
        members = [phrases[i] for i in sorted(group)]
        types = [each for each in members if isinstance(each, tree.TypeDefinition)]
        if members[1:] and types == members:
            members = [
                tree.TypeDefinition(tuple([t for m in types for t in m.types]), _span(types))
            ]
        ordered += [_ahead(m) if isinstance(m, _OF_CLASSES) else m for m in members]
    return ordered


def _named(phrase: tree.Phrase) -> Iterator[tuple[type, str]]:
    """The types and the classes that a declaration names."""
    if isinstance(phrase, tree.TypeDefinition) and not phrase.recursive:
        return
    for node in walk(_ahead(phrase) if isinstance(phrase, _OF_CLASSES) else phrase):
        if isinstance(node, tree.TypeName):
            yield tree.TypeName, node.name
        classes = [*getattr(node, "superclasses", ()), getattr(node, "of", None)]
        yield from ((tree.Constraint, name) for name in classes if isinstance(name, str))


def _ahead(node: tree.ClassDefinition | tree.InstanceDefinition) -> tree.Forward:
    """`node` without its bodies. A class still says which methods have a default."""
    if isinstance(node, tree.InstanceDefinition):
        return tree.Forward(replace(node, bindings=()), node.span)
    stubs = [tree.Binding(replace(each.pattern), tree.Hole()) for each in node.defaults]
    return tree.Forward(replace(node, defaults=tuple(stubs)), node.span)


def _span(members: Iterable[tree.Phrase]) -> Span | None:
    spans = [member.span for member in members if member.span]
    return Span(*min(spans)[:2], *max(s[2:] for s in spans)) if spans else None


def _evaluated(unit: _Unit) -> tree.Node:
    return unit.bindings[0].value if isinstance(unit, tree.Definition) else unit


def _joined(members: list[tree.Definition], recursive: bool) -> tree.Definition:
    bindings = tuple([member.bindings[0] for member in members])
    return replace(members[0], bindings=bindings, recursive=recursive, span=_span(members))


def _components(
    roots: Iterable[int], needs: Sequence[Sequence[int]] | Mapping[int, Sequence[int]]
) -> Iterator[list[int]]:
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
