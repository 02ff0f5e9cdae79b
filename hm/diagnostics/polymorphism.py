"""The classic errors: a name is used at two types, and a rule of the type system gives it only one.

Each is found by a trial in which the rule is lifted. The error then names the rule, and points at
the binder that it applies to.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations, islice

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.diagnostics.origins import Observation
from hm.diagnostics.phrasing import Phrasing, labels, reason, spoken
from hm.diagnostics.remedies import remedies
from hm.diagnostics.site import Site
from hm.diagnostics.suspects import Suspect, clash_between
from hm.diagnostics.trials import Cut
from hm.engine.problems import Problem
from hm.traversal import binders, transform, walk
from hm.types.schemes import Scheme, fresh_variables, instantiate
from hm.types.terms import Type, product, uncurried, variables

_MOST_PAIRS = 200
_MOST_VARIABLES = 5


def _mends(left: list[Problem], problems: list[Problem]) -> bool:
    return len(left) < len(problems) and all(p.node is not problems[0].node for p in left)


def withheld(
    site: Site, phrasing: Phrasing, seen: Observation, problems: list[Problem]
) -> Diagnostic | None:
    """The value restriction: the error, if generalizing some `let` would be rid of the problem."""
    held = [n for n in site.nodes if isinstance(n, tree.Binding) and id(n.value) in seen.restricted]
    everything = [id(binding.value) for binding in held]
    if not held or not _mends(left := site.attempt(generalized=everything).problems, problems):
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
                is_short = binding.span and binding.span.line == binding.span.end_line
                error = replace(error, span=binding.span if is_short else error.span)
                return remedies(site, phrasing, error, binding, restriction)
    return None


def shared_variable(site: Site, phrasing: Phrasing, problems: list[Problem]) -> Diagnostic | None:
    """The error, if a local `let` would be polymorphic but for a type variable that it writes."""
    phrase = site.failing.phrase
    written = [n for n in walk(phrase) if type(n) is tree.TypeUnknown and n.name and not n.local]
    for name in list(dict.fromkeys(each.name for each in written))[:_MOST_VARIABLES]:
        free = Observation(site, replacing=(phrase, transform(phrase, partial(_localized, name))))
        if not _mends(free.problems, problems):
            continue
        why = (
            f"its annotation writes `{spoken(name or '')}`, and a written type variable is one "
            "unknown for the whole top-level phrase"
        )
        for place in [each for each in written if each.name == name]:
            for binding in [n for n in site.ancestors(place) if isinstance(n, tree.Binding)]:
                for binder in binders([binding.pattern]):
                    if error := _two_uses(site, phrasing, free, binder, site.uses_of(binder), why):
                        said = labels([(place, "no local `let` can generalize this")])
                        note = "leave the annotation out, or move the definition to the top level"
                        return replace(error, labels=(*said, *error.labels), notes=(note,))
    return None


def _localized(name: str | None, node: tree.Node) -> tree.Node:
    return (
        replace(node, local=True) if type(node) is tree.TypeUnknown and node.name == name else node
    )


def monomorphic_binder(site: Site, phrasing: Phrasing, best: Suspect) -> Diagnostic | None:
    """The error, if `best` is in a call of a parameter or a recursive name that has another call
    at another type.
    """
    for call in site.ancestors(best.node)[:2]:
        binder = site.binder_of.get(id(call.function)) if isinstance(call, tree.Apply) else None
        if binder is None or not isinstance(call, tree.Apply):
            continue
        owner, used = site.owner(binder), site.uses_of(binder)
        if isinstance(owner, tree.Binding):
            used = _recursive_uses(site, binder)
            why = "a name is not polymorphic inside its own recursive group"
            cure = "if it need not be in the group, define it on its own first"
        else:
            what = "a parameter" if isinstance(owner, tree.Lambda) else "bound by a pattern"
            why = f"it is {what}, and only `let` generalizes"
            cure = "bind it with `let`, or take one parameter for each type that it is used at"
        calls = [
            use
            for use in used
            if isinstance(c := site.parent(use), tree.Apply)
            and c.function is use
            and len(c.arguments) == len(call.arguments)
        ]
        if len(calls) > 1 and any(use is call.function for use in calls):
            free = Observation(site, {id(use): Cut.HOLE for use in calls})
            types = [*filter(None, map(free.type_of, calls[:20]))]
            own = free.type_of(owner.value) if isinstance(owner, tree.Binding) else None
            if own and not all(_has_instance(site, own, t) for t in types):
                continue  # no polymorphism would help
            given = [product(*uncurried(t)[0][: len(call.arguments)]) for t in types]
            differ = any(clash_between(site, a, b) for a, b in combinations(given, 2))
            if (
                differ
                and not free.problems
                and (error := _two_uses(site, phrasing, free, binder, calls, why))
            ):
                return replace(error, notes=(cure,))
    return None


def _has_instance(site: Site, general: Type, t: Type) -> bool:
    instance = instantiate(Scheme(tuple(variables(general)), general), fresh_variables(general, t))
    return clash_between(site, instance, t) is None


def with_polymorphic_recursion(site: Site, error: Diagnostic, problem: Problem) -> Diagnostic:
    """`error` with a note, if a recursive definition would check with a declared scheme."""
    for binding in site.ancestors(problem.node):
        if not (
            type(binding) is tree.Binding and type(binder := binding.pattern) is tree.VarPattern
        ):
            continue
        used = _recursive_uses(site, binder)
        free = Observation(site, {id(use): Cut.HOLE for use in used}) if used else None
        if free is None or free.problems or (t := free.type_of(binding.value)) is None:
            continue
        scheme = tree.Forall(tuple([str(x.name) for x in variables(t)]), t)
        if not site.attempt(replacing=(binding, replace(binding, signature=scheme))).problems:
            note = (
                f"`{spoken(binder.name)}` is called here at another type than its own, but a name "
                "is not polymorphic inside its own recursive group unless its scheme is declared"
            )
            said = labels([(binder, "this has one type throughout its definition")])
            return replace(error, notes=(*error.notes, note), labels=(*error.labels, *said))
    return error


def _recursive_uses(site: Site, binder: tree.VarPattern) -> list[tree.Var]:
    """The uses of a name inside the right-hand sides of its own group."""
    group = getattr(site.parent(site.owner(binder)), "bindings", ())
    inside = {id(binding) for binding in group}
    return [u for u in site.uses_of(binder) if not inside.isdisjoint(map(id, site.ancestors(u)))]


def _two_uses(
    site: Site,
    phrasing: Phrasing,
    free: Observation,
    binder: tree.VarPattern,
    used: Sequence[tree.Var],
    why: str,
) -> Diagnostic | None:
    """The error at `binder`, if two of its uses have types in the trial `free` that clash."""
    typed = [(use, t) for use in used if (t := free.type_of(use)) is not None]
    for (first, one), (second, other) in islice(combinations(typed, 2), _MOST_PAIRS):
        if clash_between(site, one, other):
            ours, theirs = phrasing.types(one, other)
            return Diagnostic(
                "not-polymorphic",
                f"`{spoken(binder.name)}` is used at two types, but {why}",
                binder.span or second.span,
                labels=labels([(first, f"used as {ours}"), (second, f"used as {theirs}")]),
            )
    return None
