"""One conflict told from both sides, starting at the likeliest mistake."""

from __future__ import annotations

from collections.abc import Iterator

from hm import tree
from hm.diagnostics.evidence import Evidence
from hm.diagnostics.mismatches import mismatch
from hm.diagnostics.origins import Observation, because
from hm.diagnostics.polymorphism import reason
from hm.diagnostics.suspects import Suspect
from hm.diagnostics.voice import Voice, labels
from hm.errors import Diagnostic
from hm.frozen import replace
from hm.problems import Mismatch
from hm.schemes import free_variables
from hm.types import TypeVar


def story(voice: Voice, seen: Observation, evidence: Evidence, best: Suspect | None) -> Diagnostic:
    site, conflict = evidence.site, evidence.problems[0]
    assert isinstance(conflict, Mismatch)
    failure = conflict.node
    said: list[tuple[tree.Node, str]] = []
    if best and best.clash:
        error = mismatch(
            voice, best.node, best.found, best.wanted, best.clash, site.parent(best.node)
        )
    else:
        error = _at_failure(voice, seen, evidence, conflict)
        if best and best.node is not failure:
            error = replace(error, span=best.node.span)
            said.append((failure, "the types meet here"))
    for origin, part in zip(seen.sides[id(conflict)], conflict.clash):
        if origin is not None and type(part) is not TypeVar and id(origin.node) in site.unit_of:
            if origin.node.span != error.span:
                said.insert(0, (origin.node, because(voice, site, origin, part)))
    if failure.span != error.span and len(said) < 2:
        said.append((failure, "the types meet here"))
    notes = (*error.notes, *_weak_names(evidence), *_advice(evidence, best))
    return replace(
        error, labels=tuple(sorted(labels(said), key=lambda label: label.span)), notes=notes
    )


def _at_failure(
    voice: Voice, seen: Observation, evidence: Evidence, conflict: Mismatch
) -> Diagnostic:
    """The conflict in the words of the expression at which inference failed."""
    node, parent = conflict.node, evidence.site.parent(conflict.node)
    own = next((s for s in evidence.suspects if s.node is node), None)
    if own and own.clash:
        return mismatch(voice, node, own.found, own.wanted, own.clash, parent)
    found = conflict.found
    if (
        isinstance(parent, tree.Apply) and parent.function is node
    ):  # `found` may be what some of the arguments left
        found = seen.type_of(node) or found
    return mismatch(voice, node, found, conflict.expected, conflict.clash, parent)


def _weak_names(evidence: Evidence) -> Iterator[str]:
    """Names from before the site, such as at a prompt, whose weak types take part."""
    site = evidence.site
    unit = site.units[-1]
    outside = [
        s.node
        for s in evidence.suspects
        if isinstance(s.node, tree.Var) and not site.binder_of[id(s.node)]
    ]
    for name in dict.fromkeys(use.name for use in outside if use.name not in unit.scope):
        entry = unit.before.values.get(name)
        if entry and entry.restriction and free_variables(entry.scheme):
            why = reason(entry.restriction, site.mode, "its definition")
            yield f"`{name}` was not generalized, so all its uses share one type: {why}"


def _advice(evidence: Evidence, best: Suspect | None) -> Iterator[str]:
    """The fix for the likeliest mistake, or else for the expression around it or a part of it."""
    if best is None:
        return
    parts = [s for s in evidence.suspects if evidence.around(s.node) is best]
    near = [evidence.fixes.get(id(s.node)) for s in (best, evidence.around(best.node), *parts) if s]
    for found in list(filter(None, near))[:2]:
        yield f"{'this would type-check' if found.complete else 'this would settle the conflict'}: {found.advice}"
