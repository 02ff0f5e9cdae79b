"""One conflict told from both sides, starting at the likeliest mistake."""

from __future__ import annotations

from collections.abc import Iterator

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.diagnostics.evidence import Evidence
from hm.diagnostics.mismatches import mismatch, no_instance
from hm.diagnostics.origins import Observation, because
from hm.diagnostics.phrasing import Phrasing, labels, reason, spoken
from hm.diagnostics.site import Site
from hm.diagnostics.suspects import Suspect
from hm.diagnostics.trials import Cut
from hm.engine.environment import find_value
from hm.engine.problems import Mismatch
from hm.traversal import PATTERNS
from hm.types.schemes import TypeClass, free_variables
from hm.types.terms import TypeVar


def conflict_error(
    phrasing: Phrasing, seen: Observation, evidence: Evidence, best: Suspect | None
) -> Diagnostic:
    site, conflict = evidence.site, evidence.problems[0]
    assert isinstance(conflict, Mismatch)
    sides = seen.sides[id(conflict)]
    said: list[tuple[tree.Node, str]] = []
    if conflict.outside:
        return _outside(phrasing, conflict, conflict.outside, best)
    if best and best.clash:
        error = mismatch(
            phrasing, best.node, best.found, best.wanted, best.clash, site.parent(best.node)
        )
        sides = Observation(site, {id(best.node): Cut.DETACHED}).meeting() or sides
    else:
        error = _at_failure(phrasing, seen, evidence, conflict)
        among_patterns = type(conflict.node) in PATTERNS and all(
            origin and (type(origin.node) in PATTERNS or origin.how == "written")
            for origin, _ in sides
        )
        if best and best.node is not conflict.node and not among_patterns:
            error, remark = _moved(phrasing, site, error, conflict, best)
            said.append((conflict.node, remark))
    reasons = [
        (origin.node, because(phrasing, site, origin, part))
        for origin, part in sides
        if origin
        and type(part) is not TypeVar
        and id(origin.node) in site.unit_of
        and origin.node.span != error.span
    ]
    if error.code == "infinite-type":
        said += _binders(evidence)
    notes = (*error.notes, *_weak_names(phrasing, evidence))
    return replace(
        error,
        labels=tuple(sorted(labels(reasons + said), key=lambda label: label.span)),
        notes=notes,
    )


def _binders(evidence: Evidence) -> list[tuple[tree.Node, str]]:
    """For the occurs check, where the likeliest name in the conflict was given its one type."""
    uses = [s.node for s, _ in evidence.ranked() if isinstance(s.node, tree.Var) and s.clash]
    binder = next(filter(None, [evidence.site.binder_of.get(id(use)) for use in uses]), None)
    return [(binder, f"`{spoken(binder.name)}` has one type for all its uses")] if binder else []


def _outside(
    phrasing: Phrasing, conflict: Mismatch, of: TypeClass, best: Suspect | None
) -> Diagnostic:
    """A type is not in a class: told at the expression that has the type, if one is to blame."""
    error = no_instance(phrasing, conflict.node, of, conflict.found)
    if error.code != "no-instance" or not (best and best.clash):
        return error
    has, user = phrasing.types(best.found)[0], phrasing.name(conflict.node)
    subject = phrasing.name(best.node)
    message = f"{subject} has type {has}, but {user} needs a type of the class `{of.name}`"
    said = labels([(conflict.node, f"this needs `{of.name}`")])
    return replace(error, message=message, span=best.node.span, labels=said)


def _at_failure(
    phrasing: Phrasing, seen: Observation, evidence: Evidence, conflict: Mismatch
) -> Diagnostic:
    """The conflict in the words of the expression at which inference failed."""
    node, parent = conflict.node, evidence.site.parent(conflict.node)
    own = next((s for s in evidence.suspects if s.node is node), None)
    if own and own.clash:
        return mismatch(phrasing, node, own.found, own.wanted, own.clash, parent)
    found = conflict.found
    if isinstance(parent, tree.Apply) and parent.function is node:
        found = seen.type_of(node) or found  # rather than what its first arguments left of it
    return mismatch(phrasing, node, found, conflict.expected, conflict.clash, parent)


def _moved(
    phrasing: Phrasing, site: Site, error: Diagnostic, conflict: Mismatch, best: Suspect
) -> tuple[Diagnostic, str]:
    """`error` moved to a suspect with the conflict inside it, and a label for the failure."""
    if any(around is best.node for around in site.ancestors(conflict.node)[:4]):
        message = f"{phrasing.name(best.node)} does not fit together: {error.message}"
        return replace(
            error, message=message, span=best.node.span
        ), "this is the part that does not fit"
    left, right = phrasing.types(*conflict.clash)
    message = f"{phrasing.name(best.node)} needs {left} to be the same type as {right}"
    notes = mismatch(phrasing, best.node, *conflict.clash, conflict.clash).notes
    return replace(error, message=message, span=best.node.span, notes=notes), "the two meet here"


def _weak_names(phrasing: Phrasing, evidence: Evidence) -> Iterator[str]:
    """Names from before the site, such as at a prompt, whose weak types take part."""
    site = evidence.site
    unit = site.failing
    outside = [
        s.node
        for s in evidence.suspects
        if isinstance(s.node, tree.Var) and not site.binder_of[id(s.node)]
    ]
    for name in dict.fromkeys(use.name for use in outside if use.name not in unit.scope):
        entry = find_value(unit.before, name)
        if entry and entry.restriction and free_variables(entry.scheme):
            why = reason(entry.restriction, site.mode, "its definition", phrasing)
            yield f"`{name}` was not generalized, so all its uses share one type: {why}"
