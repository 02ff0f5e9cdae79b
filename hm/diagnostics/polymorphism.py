"""Conflicts that come of using one name at two types, and why that name has only one."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count, islice

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.diagnostics.guesses import Adviser
from hm.diagnostics.origins import Observation
from hm.diagnostics.phrasing import Phrasing, labels, reason, spoken
from hm.diagnostics.site import Site
from hm.diagnostics.suspects import Suspect, clash_between
from hm.diagnostics.trials import Cut
from hm.engine.modes import Mode, Restriction
from hm.engine.problems import Problem
from hm.traversal import binders, free_names
from hm.types.terms import ARROW, Type, parts_of, product, uncurried

_MOST_PAIRS = 200


def withheld(
    site: Site, phrasing: Phrasing, seen: Observation, problems: list[Problem]
) -> Diagnostic | None:
    """The error, if generalizing some `let` would be rid of the first of `problems`."""
    held = [n for n in site.nodes if isinstance(n, tree.Binding) and id(n.value) in seen.restricted]
    everything = [id(binding.value) for binding in held]
    if not held:
        return None
    left = site.attempt(generalized=everything).problems
    if len(left) >= len(problems) or any(problem.node is problems[0].node for problem in left):
        return None
    free = Observation(site, generalized=everything)
    for binding in reversed(held):
        for binder in binders([binding.pattern]):
            used = site.uses_of(binder)
            others = [value for value in everything if value != id(binding.value)]
            if len(used) < 2 or len(site.attempt(generalized=others).problems) <= len(left):
                continue
            restriction = seen.restricted[id(binding.value)]
            why = reason(restriction, site.mode, phrasing.name(binding.value), phrasing)
            error = _two_uses(site, phrasing, free, binder, used, f"it was not generalized: {why}")
            if error is not None:
                return replace(error, notes=tuple(_remedies(site, phrasing, binding, restriction)))
    return None


def monomorphic_parameter(site: Site, phrasing: Phrasing, best: Suspect) -> Diagnostic | None:
    """The error, if `best` is in a call of a parameter that is also called at another type."""
    for call in site.ancestors(best.node)[:2]:
        binder = site.binder_of.get(id(call.function)) if isinstance(call, tree.Apply) else None
        if binder is None or not isinstance(call, tree.Apply):
            continue
        owner = site.owner(binder)
        used = site.uses_of(binder)
        if isinstance(owner, tree.Binding):
            used = [use for use in used if any(around is owner for around in site.ancestors(use))]
            why = "it is not polymorphic inside its own recursive definition"
        else:
            what = "a parameter" if isinstance(owner, tree.Lambda) else "bound by a pattern"
            why = f"it is {what}, and only `let` generalizes"
        calls = [
            u
            for u in used
            if isinstance(c := site.parent(u), tree.Apply)
            and c.function is u
            and len(c.arguments) == len(call.arguments)
        ]
        if len(calls) > 1 and any(use is call.function for use in calls):
            free = Observation(site, {id(use): Cut.HOLE for use in calls})
            types = filter(None, map(free.type_of, calls[:20]))
            given = [product(*uncurried(t)[0][: len(call.arguments)]) for t in types]
            differ = any(clash_between(site, a, b) for a, b in combinations(given, 2))
            error = (
                _two_uses(site, phrasing, free, binder, calls, why)
                if differ and not free.problems
                else None
            )
            if error is not None:
                message = (
                    error.message
                    if best.node is call.function
                    else f"with {phrasing.name(best.node)}, {error.message}"
                )
                return replace(error, span=best.node.span, message=message)
    return None


def _two_uses(
    site: Site,
    phrasing: Phrasing,
    free: Observation,
    binder: tree.VarPattern,
    used: list[tree.Var],
    why: str,
) -> Diagnostic | None:
    typed = [(use, t) for use in used if (t := free.type_of(use)) is not None]
    for (first, one), (second, other) in islice(combinations(typed, 2), _MOST_PAIRS):
        if clash_between(site, one, other):
            ours, theirs = phrasing.types(one, other)
            said: list[tuple[tree.Node, str]] = [
                (binder, f"`{spoken(binder.name)}` gets one type here"),
                (first, f"used as {ours}"),
                (second, f"used as {theirs}"),
            ]
            return Diagnostic(
                "not-polymorphic",
                f"`{spoken(binder.name)}` is used at two types, but {why}",
                second.span,
                labels=labels(said),
            )
    return None


def _remedies(
    site: Site, phrasing: Phrasing, binding: tree.Binding, restriction: Restriction
) -> Iterator[str]:
    """Eta-expansion, and the first later mode that is sound: each only if a trial accepts it."""
    value = binding.value
    by_its_form = restriction in (Restriction.NOT_A_VALUE, Restriction.NOT_COVARIANT)
    if (
        by_its_form
        and isinstance(value, tree.Apply)
        and (found := Observation(site).type_of(value))
    ):
        yield from _eta_expansion(site, phrasing, value, found)
    later = list(Mode)[list(Mode).index(site.mode) + 1 :]
    for mode in (Mode.POLY, Mode.RELAXED):
        if mode in later and not site.attempt(mode=mode).problems:
            yield f"`--mode {mode}` is sound too, and generalizes it"
            return


def _eta_expansion(site: Site, phrasing: Phrasing, value: tree.Apply, t: Type) -> Iterator[str]:
    if not (signature := parts_of(t, ARROW)):
        return
    taken = free_names(value)
    unused = (name for i in count() if (name := f"y{i or ''}") not in taken)
    names = list(islice(unused, len(signature) - 1))
    call = tree.Apply(replace(value), tuple(map(tree.Var, names)))
    if not site.attempt(
        replacing=(value, tree.Lambda(tuple(map(tree.VarPattern, names)), call))
    ).problems:
        written = phrasing.program.language.service(Adviser).expanded(
            phrasing.source(value) or "...", names
        )
        example = f": `{written}`" if written else ""
        yield f"eta-expansion makes it a value, though it then runs at each call{example}"
