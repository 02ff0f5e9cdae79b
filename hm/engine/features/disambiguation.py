"""Type-directed disambiguation: which declaration a constructor or a label means.

It is the latest of its name, unless a type that is already known picks another. That type may even
pick one that is out of scope. But a path such as `M.K` leaves only the choices that `M` has. Only
what is known before the node counts, so the choice never depends on how the equations are solved.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TypeVar

from hm import tree
from hm.engine.core.expectations import solve_foreseen
from hm.engine.core.inference import Expected, Inference
from hm.engine.descriptions import (
    DataConstructor,
    Label,
    LazyModule,
    TypeDeclaration,
    constructors_of,
)
from hm.engine.environment import Environment, find_declaration, find_type, find_value, locate
from hm.engine.features.declarations import same_type
from hm.traversal import last, walk
from hm.types.terms import EXN, Type, TypeApp, label_of, parts, same

_NEED_KNOWN_TYPES = (
    tree.Within | tree.Module | tree.AsPattern | tree.LabelledFunction | tree.LabelledCall
)
_Named = TypeVar("_Named", DataConstructor, Label)


def constructor_meant(w: Inference, path: str, expected: Expected) -> DataConstructor | None:
    """The constructor that is written `path`, where its result is to have the type `expected`."""
    where, name = locate(w.environment, path)
    latest = where.constructors.get(name)
    known = _known(w, [expected], is_ambiguous=not latest or latest.hides is not None)
    if known is None or (latest and _builds(latest, known)):
        return latest
    newer = latest.owner.constructor if latest and latest.owner else None
    if newer and newer.name == known.constructor.name:
        return latest  # the type itself has been declared again, so the old one is out of reach
    declared = find_declaration(w.environment, known.constructor) if name == path else None
    candidates = [*_all(latest), *(constructors_of(declared) if declared else ())]
    return next((c for c in candidates if c.name == name and _builds(c, known)), latest)


def record_meant(
    w: Inference, labels: list[str], types: list[Expected], is_whole: bool
) -> TypeDeclaration | None:
    """The declared record that `labels` belong to, or `None` if they are structural.

    The first of `types` that is known decides. If `is_whole`, the record has no other labels.
    """
    paths = [label for label in labels if "." in label] or labels
    if not paths:
        return None
    where, name = locate(w.environment, paths[0])
    is_qualified = "." in paths[0]
    if not is_qualified:  # the first label may be the one that is misspelt
        name = next((label for label in labels if label in where.labels), name)
    candidates = list(_all(where.labels.get(name)))
    is_ambiguous = len(candidates) != 1 or candidates[0].inline
    if known := _known(w, types, is_ambiguous):
        if known.constructor.labels:
            return None
        for each in candidates:
            if _is(each.owner, known):
                return each.owner
        declared = None if is_qualified else find_declaration(w.environment, known.constructor)
        if declared and declared.fields and (name in declared.by_label or not candidates):
            return declared
    owners = [each.owner for each in candidates if not each.inline]
    written = set(map(last, labels))
    fitting = [owner for owner in owners if written <= owner.by_label.keys()]
    whole = [owner for owner in fitting if is_whole and len(owner.fields) == len(written)]
    # A built-in record does not claim labels that are written beside its own.
    declared_ones = [o for o in owners if o.constructor and o.constructor.stamp]
    return next(iter(whole or fitting or declared_ones), None)


def is_label_of(w: Inference, path: str, owner: TypeDeclaration) -> bool:
    """Whether `path` can mean a field of `owner`. A module that it names must have the field."""
    where, name = locate(w.environment, path)
    if "." in path and not any(
        same_type(each.owner.meaning.body, owner.meaning.body)
        for each in _all(where.labels.get(name))
    ):
        return False
    return name in owner.by_label


def _known(w: Inference, types: list[Expected], is_ambiguous: bool) -> TypeApp | None:
    """The first of `types` that is more than a variable. It is worth a search if `is_ambiguous`."""
    for t in types:
        if t is not None:
            if is_ambiguous and type(w.resolve(t)) is not TypeApp:
                solve_foreseen(w)
            if type(known := w.resolve(t)) is TypeApp:
                return known
    return None


def _all(latest: _Named | None) -> Iterator[_Named]:
    """A constructor or label, and the earlier ones of its name."""
    while latest:
        yield latest
        latest = latest.hides


def _is(declared: TypeDeclaration, known: TypeApp) -> bool:
    body = declared.meaning.body
    return type(body) is TypeApp and same(body.constructor, known.constructor)


def _builds(candidate: DataConstructor, known: TypeApp) -> bool:
    return _is(candidate.owner, known) if candidate.owner else known == EXN


def may_be_ambiguous(environment: Environment, phrase: tree.Phrase) -> bool:
    """Whether the meaning of a name or a literal in `phrase` may depend on what is known there."""
    has_literal = has_reader = False
    modules = any(type(module) is not LazyModule for module in environment.modules.values())
    for node in walk(phrase):
        if isinstance(node, tree.Construct | tree.ConstructPattern):
            known = environment.constructors.get(node.name)
            if modules or not known or known.hides or _has_labels(known.scheme.body):
                return True
        elif isinstance(node, tree.Select | tree.SetField | tree.Record | tree.RecordPattern):
            if modules or len(environment.labels) > 1:
                return True
        elif isinstance(node, _NEED_KNOWN_TYPES):
            return True
        elif isinstance(node, tree.Literal):
            has_literal |= any(node.type == each.written for each in environment.readings.values())
        elif isinstance(node, tree.TypeName):
            declared = find_type(environment, node.name)
            if node.name[0] in "~?" or (declared and _has_labels(declared.meaning.body)):
                return True
            has_reader |= bool(declared and _has_a_reading(environment, declared.meaning.body))
        elif isinstance(node, tree.Var) and (entry := find_value(environment, node.name)):
            if _has_labels(entry.scheme.body):
                return True
            has_reader |= _has_a_reading(environment, entry.scheme.body)
    has_own_lists = any(environment.constructors[name].hides for name in ("[]", "::"))
    return has_own_lists or (has_literal and has_reader)


def _has_labels(t: Type) -> bool:
    return any(map(label_of, islice(parts(t), 200)))


def _has_a_reading(environment: Environment, t: Type) -> bool:
    return any(
        type(p) is TypeApp and p.constructor in environment.readings for p in islice(parts(t), 200)
    )
