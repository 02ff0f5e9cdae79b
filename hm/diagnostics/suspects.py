"""The expressions that take part in a conflict: those that, as a hole, would be rid of it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from pyrsistent import pmap

from hm import tree
from hm.base.errors import Error
from hm.diagnostics.site import Role, Site
from hm.diagnostics.trials import FOUND, WANTED, Cut
from hm.engine.core.solver import Solver
from hm.engine.environment import Environment
from hm.engine.problems import Mismatch, Problem
from hm.traversal import children
from hm.types.schemes import fresh_variables
from hm.types.terms import Type, TypeApp
from hm.types.unification import Clash, type_budget


class Suspect(NamedTuple):
    """An expression that takes part in a conflict.

    `left` are the problems that remain with a hole in its place. It `carries` the conflict if
    cutting its type off from its context is enough; otherwise the conflict is inside it.
    `found` is then its own type and `wanted` its context's, and `clash` is where they differ.
    `elsewhere` is what remains among the witnesses.
    """

    node: tree.Expression
    left: list[Problem]
    carries: bool
    left_detached: list[Problem]
    found: Type
    wanted: Type
    clash: tuple[Type, Type] | None
    elsewhere: list[int]
    elsewhere_detached: list[int]


def suspects(site: Site, problems: list[Problem]) -> list[Suspect]:
    """The suspects for the first of `problems`, outermost and latest first.

    A hole takes away all the equations of what it replaces. So if it does not help in place of
    an expression, it cannot help in place of any part, and the search need not go in.
    """

    def helps(left: list[Problem]) -> bool:
        return all(problem.node is not problems[0].node for problem in left)

    found, path = [], {id(node) for node in site.ancestors(problems[0].node)}
    stack = [
        node
        for unit in site.units
        if unit.role is not Role.WITNESS
        for node in _outermost(site, unit.phrase)
    ]
    reserve = site.work.left // 3  # for trying fixes
    while stack and site.work.left > reserve:
        node = stack.pop()
        left, _, elsewhere = site.attempt({id(node): Cut.HOLE})
        if not helps(left):
            continue
        inside = list(_inside(site, node))
        stack += sorted(inside, key=lambda part: id(part) not in path)[::-1]  # the failure first
        if node.span is not None:
            detached, environment, others = site.attempt({id(node): Cut.DETACHED})
            own, wanted = environment.current(FOUND), environment.current(WANTED)
            own = _as_read(node, own, wanted, environment)
            carries = not inside or helps(detached)
            clash = clash_between(site, own, wanted) if carries else None
            if carries and not clash and isinstance(problems[0], Mismatch) and problems[0].outside:
                clash = (own, own) if own == problems[0].found and not inside else None
            found.append(
                Suspect(
                    node,
                    left,
                    carries,
                    detached if inside else left,
                    own,
                    wanted,
                    clash,
                    elsewhere,
                    others,
                )
            )
    return found


def _as_read(node: tree.Expression, own: Type, wanted: Type, environment: Environment) -> Type:
    """A literal's type where it has another reading, as a string has where a format is wanted."""
    reading = environment.readings.get(wanted.constructor) if type(wanted) is TypeApp else None
    if reading and type(node) is tree.Literal and own == reading.written:
        with suppress(Error):
            return reading.read(node.value, fresh_variables(wanted))
    return own


def clash_between(site: Site, left: Type, right: Type) -> tuple[Type, Type] | None:
    """The parts that keep two types from being unified."""
    solver = Solver(pmap(), 1 + max(0, left.newest, right.newest), type_budget(site.limits))
    try:
        solver.unify(left, right)
    except Clash as clash:
        return solver.apply(clash.left), solver.apply(clash.right)
    return None


def _outermost(site: Site, node: tree.Node) -> Iterator[tree.Expression]:
    if isinstance(node, tree.Expression):
        yield node
    else:
        yield from _inside(site, node)


def _inside(site: Site, node: tree.Node) -> Iterator[tree.Expression]:
    """The expressions directly inside `node` that the rules visit."""
    for child in children(node):
        if isinstance(child, tree.Expression) and not site.is_wrapper(child):
            yield child
        elif not isinstance(child, tree.Pattern | tree.Annotation | tree.Signature):
            yield from _inside(site, child)
