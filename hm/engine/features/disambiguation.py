"""Type-directed disambiguation: which declaration a constructor or a label means.

It is the latest of its name, unless a type that is already known picks another. That type may even
pick one that is out of scope. But a path such as `M.K` leaves only the choices that `M` has. Only
what is known before the node counts, so the choice never depends on how the equations are solved.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from hm.engine.core.expectations import solve_foreseen
from hm.engine.core.inference import Expected, Inference
from hm.engine.descriptions import (
    DataConstructor,
    Label,
    TypeDeclaration,
    constructors_of,
)
from hm.engine.environment import find_declaration, locate
from hm.engine.features.declarations import same_type
from hm.traversal import last
from hm.types.terms import EXN, TypeApp, same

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
