"""A program as one file among several: whether it keeps its interface, and what it exports."""

from __future__ import annotations

from collections.abc import Sequence

from hm import tree
from hm.base.errors import Span
from hm.base.frozen import replace
from hm.base.trampoline import run
from hm.checking.endings import Problems
from hm.checking.phrases import Checked, Checker
from hm.diagnostics.phrasing import spoken
from hm.engine.core.inference import NO_LOCALS
from hm.engine.descriptions import UNCHECKED, Item, Kind, Structure
from hm.engine.environment import Environment, adding, qualified
from hm.engine.modules.matching import match
from hm.engine.modules.rules import signature
from hm.engine.problems import Problem, Rejected
from hm.engine.realization import Realization, structure
from hm.engine.stamps import stamp
from hm.program import Program, identity


def against_interface(
    done: Sequence[Checked], after: Environment, interface: Program, checker: Checker
) -> tuple[Environment, list[Problem]]:
    """Where the phrases differ from `interface`, and `after` with the weak types that it fixes."""
    names = replace(
        interface.environment,
        supply=after.supply,
        solutions=after.solutions,
        declarations=after.declarations,
    )
    w = checker.start(names, problems := Problems())
    whole = tree.Structure(tuple([c.placed() for c in done]), Span(1, 1, 1, 1))
    try:
        described = tree.SignatureBody(interface.phrases)
        wanted = run(signature(w, described, NO_LOCALS), checker.limits.nesting)
        match(w, whole, _module(done, 0), wanted)
    except Rejected as rejected:
        problems.failed(w, rejected.problem)
    solutions = after.solutions._replace(types=w.solver.lasting())
    return replace(
        after, solutions=solutions, supply=after.supply.at_least(w.solver.next)
    ), problems.found


def exported(
    program: Program, done: Sequence[Checked], after: Environment, name: str, into: Environment
) -> Environment:
    """`into` with the module `name`, which has what the phrases declare."""
    module = _module(done, stamp(identity(program)))
    renamed = qualified(module.items, spoken(name), program.environment)
    if renamed or after.solutions.types:
        items = map(Realization(after.current, lambda _: None, renamed).item, module.items)
        module = structure(items, module.stamp)
    return replace(
        adding(into, [Item(Kind.MODULE, name, module)]),
        supply=into.supply.at_least(after.supply.variable),
        has_doubts=into.has_doubts
        or after.has_doubts
        or any(c.failed or _is_lost(c) for c in done)
        or any(d.severity == "error" for d in program.diagnostics),
    )


def _module(done: Sequence[Checked], identity: int) -> Structure:
    """If a declaration could not be read or typed, any name that is missing may be its own."""
    items = [item for c in done for item in c.items]
    return structure([*items, *UNCHECKED.items] if any(map(_is_lost, done)) else items, identity)


def _is_lost(checked: Checked) -> bool:
    if checked.failed:
        return not (checked.items or isinstance(checked.phrase, tree.Expression | tree.Definition))
    return type(checked.phrase) is tree.Broken and bool(checked.phrase.others)
