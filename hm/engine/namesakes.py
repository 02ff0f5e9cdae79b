"""Which declaration a constructor or a label means.

It is the latest of its name, unless a type that is already known picks another. That type may even
pick one that is in a module and is written without its path. Only what is known before the node
counts, so the choice never depends on how the equations are solved.
"""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from hm import tree
from hm.base.maps import find
from hm.engine.environment import Environment, find_type, find_value, home
from hm.engine.meanings import DataConstructor, Declared, Deferred, Label, Tables
from hm.traversal import children, last, results, walk
from hm.types.terms import (
    ARRAY,
    ARROW,
    EXN,
    LIST,
    PRODUCT,
    Type,
    TypeApp,
    function,
    parts,
    parts_of,
    same,
)

if TYPE_CHECKING:
    from hm.engine.inference import Inference

_FARTHEST = 300  # how many nodes up an expected type is looked for


def constructor(
    w: Inference, node: tree.Construct | tree.ConstructPattern, subject: Type | None
) -> DataConstructor | None:
    where, name = home(w.environment, node.name)
    table = where.constructors
    latest = table.get(name) if isinstance(table, dict) else find(table, name)
    if latest and not latest.hides:  # the usual case, in which only a type at hand can matter
        hint = subject or w.wanted.get(id(node))
        known = w.resolve(hint) if hint else None
    else:
        known = _known(w, node, subject)
    if type(known) is not TypeApp or (latest and _builds(latest, known)):
        return latest
    newer = latest.owner.constructor if latest and latest.owner else None
    if newer and newer.name == known.constructor.name:
        return latest  # the type itself has been declared again, so the old one is out of reach
    for each in (latest, *[module.constructors.get(name) for module in _homes(w, known)]):
        while each:
            if _builds(each, known):
                return each
            each = each.hides
    return latest


def record(
    w: Inference, node: tree.Node, labels: list[str], subject: Type | None
) -> Declared | None:
    """The declared record that `labels` belong to, or `None` if they are structural."""
    paths = [label for label in labels if "." in label] or labels
    if not paths:
        return None
    where, name = home(w.environment, paths[0])
    if where is w.environment:  # the first label may be the one that is misspelt
        name = next((label for label in labels if label in where.labels), name)
    candidates = _chain(where.labels.get(name))
    sure = len(candidates) == 1 and not candidates[0].inline
    hint = w.resolve(subject) if subject else None
    known = hint if sure or type(hint) is TypeApp else _known(w, node, subject)
    if type(known) is TypeApp:
        if known.constructor.labels:
            return None
        homes = _homes(w, known)
        for each in (*candidates, *[c for m in homes for c in _chain(m.labels.get(name))]):
            if _is(each.owner, known):
                return each.owner
        declared = find_type(w.environment, known.constructor.name)
        if declared and declared.fields and _is(declared, known) and not candidates:
            return declared  # a record, though not one with this label
    owners = [each.owner for each in candidates if not each.inline]
    written = set(map(last, labels))
    fitting = [owner for owner in owners if written <= owner.by_label.keys()]
    whole = [owner for owner in fitting if len(owner.fields) == len(written)]
    closed = type(node) is tree.Record and node.base is None
    # A built-in record does not claim labels that are written beside its own.
    declared_ones = [o for o in owners if o.constructor and o.constructor.stamp]
    return next(iter((whole if closed else []) or fitting or declared_ones), None)


def own_list(w: Inference, node: tree.Collection, element: Type) -> Type:
    """The type of `[a; b]` where `[]` and `::` may be those of another type than the built-in."""
    written = tree.Construct("::" if node.items else "[]", (), node.span)
    known = _known(w, node, None)
    chosen = constructor(w, written, known or w.fresh())
    assert chosen is not None
    *fields, result = parts_of(w.solver.instantiate(chosen.scheme), ARROW)
    for found, wanted in zip((element, result), fields):
        w.expect(node, found, wanted)
    return result


def _chain(label: Label | None) -> list[Label]:
    found = []
    while label:
        found.append(label)
        label = label.hides
    return found


def _is(declared: Declared, known: TypeApp) -> bool:
    body = declared.meaning.body
    return type(body) is TypeApp and same(body.constructor, known.constructor)


def _builds(candidate: DataConstructor, known: TypeApp) -> bool:
    return _is(candidate.owner, known) if candidate.owner else known == EXN


def _homes(w: Inference, known: TypeApp) -> list[Tables]:
    """The innermost module that the name of a type goes through, if there is one."""
    where, _ = home(w.environment, known.constructor.name)
    return [where] if isinstance(where, Tables) else []


def _known(w: Inference, node: tree.Node, subject: Type | None) -> Type | None:
    """The type of `subject`, or else the type expected of `node`, once all around it is counted."""
    if subject and type(known := w.resolve(subject)) is TypeApp:
        return known
    if w.parents is None:
        w.parents = {id(child): parent for parent in walk(w.root) for child in children(parent)}
    path = [node]
    while len(path) < _FARTHEST and id(path[-1]) in w.parents:
        path.append(w.parents[id(path[-1])])
    expected: Type | None = None
    for inner, outer in reversed(list(zip(path, [*path[1:], None]))):
        own, handed = w.wanted.get(id(inner)), expected and _handed(w, outer, inner, expected)
        expected = w.resolve(own) if own else None
        expected = handed if handed and type(expected) is not TypeApp else expected
        if type(expected) is TypeApp and (shape := w.shapes.get(id(inner))):
            made = function(shape, w.fresh()) if isinstance(shape, list) else shape
            w.unifies(made, expected)
    own = w.resolve(subject) if subject else None
    builds = isinstance(node, tree.Construct | tree.Record | tree.Collection)
    return expected if builds and type(own) is not TypeApp else own


def _handed(w: Inference, outer: tree.Node | None, inner: tree.Node, expected: Type) -> Type | None:
    """The part of what is `expected` of `outer` that is expected of its child `inner`."""
    parts = expected.arguments if type(expected) is TypeApp else ()
    match outer:
        case tree.Lambda(_, body) if body is inner and parts_of(expected, ARROW):
            return w.resolve(parts[-1])
        case tree.Tuple(items) if len(parts_of(expected, PRODUCT)) == len(items):
            return next(w.resolve(part) for item, part in zip(items, parts) if item is inner)
        case tree.Collection() if parts_of(expected, LIST) or parts_of(expected, ARRAY):
            return w.resolve(parts[0])
        case tree.Case(_, body) if body is inner:
            return expected
    is_result = outer and (
        type(inner) is tree.Case or any(inner is each for each in results(outer))
    )
    return expected if is_result else None


def may_matter(environment: Environment, phrase: tree.Phrase) -> bool:
    """Whether the meaning of a name or a literal in `phrase` may depend on what is known there."""
    literal = mentioned = False
    modules = any(type(module) is not Deferred for module in environment.modules.values())
    for node in walk(phrase):
        if isinstance(node, tree.Construct | tree.ConstructPattern):
            known = environment.constructors.get(node.name)
            if modules or not known or known.hides:
                return True
        elif isinstance(node, tree.Select | tree.SetField | tree.Record | tree.RecordPattern):
            if modules or len(environment.labels) > 1:
                return True
        elif isinstance(node, tree.Within | tree.Module | tree.AsPattern):
            return True
        elif isinstance(node, tree.Literal):
            literal |= any(node.type == each.written for each in environment.readings.values())
        elif isinstance(node, tree.TypeName):
            declared = find_type(environment, node.name)
            mentioned |= bool(declared and _has_a_reading(environment, declared.meaning.body))
        elif isinstance(node, tree.Var) and (entry := find_value(environment, node.name)):
            mentioned |= _has_a_reading(environment, entry.scheme.body)
    return environment.own_lists or (literal and mentioned)


def _has_a_reading(environment: Environment, t: Type) -> bool:
    return any(
        type(p) is TypeApp and p.constructor in environment.readings for p in islice(parts(t), 200)
    )
