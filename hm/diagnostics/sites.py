"""Choosing how much of a program to search, so that the cost does not grow with its length."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget
from hm.diagnostics.origins import as_solved
from hm.diagnostics.trials import Trial, Unit
from hm.engine.environment import Environment, find_value
from hm.engine.inference import RULES, Outcome
from hm.engine.meanings import values_of
from hm.engine.modes import Mode
from hm.engine.problems import Problem
from hm.engine.rules import Scope, Step
from hm.traversal import children, free_names, walk
from hm.types.schemes import free_variables
from hm.types.terms import Type

History = Iterable[tuple[tree.Phrase, Environment, Outcome]]  # well-typed phrases, latest first

LARGEST_PHRASE = 2500  # nodes; in a larger one only the surroundings of the failure are searched
_SURROUNDINGS = 400
_EARLIER_NODES = 1500
_EARLIER_PHRASES = 8


def size(node: tree.Node, most: int) -> int:
    """The number of nodes in `node`, or `most + 1` if there are more than `most`."""
    return sum(1 for _ in islice(walk(node), most + 1))


def earlier_units(phrase: tree.Phrase, before: Environment, history: History) -> list[Unit]:
    """The latest phrases that define a name that `phrase` uses, or that may have fixed its type."""
    used = {name: entry for name in free_names(phrase) if (entry := find_value(before, name))}
    needed, weak = set(used), {name for name, entry in used.items() if free_variables(entry.scheme)}
    wanted = {id(entry): name for name, entry in used.items()}
    units: list[Unit] = []
    room = _EARLIER_NODES
    for earlier, start, outcome in history:
        if not needed:
            break
        defines = needed & {wanted.get(id(entry)) for _, entry in values_of(outcome.items)}
        if defines or (
            weak
            and outcome.environment.solved is not start.solved
            and not weak.isdisjoint(free_names(earlier))
        ):
            needed -= defines
            weak -= defines
            room -= size(earlier, room)
            if room < 0 or len(units) == _EARLIER_PHRASES:
                break
            units.append(Unit(earlier, start, outcome.items))
    return units[::-1]


def surroundings(phrase: tree.Phrase, failure: tree.Node) -> tree.Expression | None:
    """The largest small expression around `failure`."""
    path: list[tree.Node] = []
    stack: list[tuple[tree.Node, int]] = [(phrase, 0)]
    while stack and not (path and path[-1] is failure):
        node, depth = stack.pop()
        path[depth:] = [node]
        stack += [
            (c, depth + 1)
            for c in children(node)
            if not (c.span and failure.span) or c.span.contains(failure.span)
        ]
    best = None
    for node in reversed(path):
        if size(node, _SURROUNDINGS) > _SURROUNDINGS:
            break
        best = node if isinstance(node, tree.Expression) else best
    return best


class Approach(Trial):
    """Infers a large phrase, and on reaching `focus` hands it to `examine` as a unit.

    If `examine` finds errors there, the focus becomes a hole for the rest of the phrase.
    """

    def __init__(
        self,
        environment: Environment,
        mode: Mode,
        budget: Budget,
        focus: tree.Expression | None,
        examine: Callable[[Unit], bool],
    ) -> None:
        super().__init__(environment, mode, budget)
        self._focus, self._examine = focus, examine

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        if node is self._focus:
            here = replace(
                self.environment, solved=self.solver.snapshot(), next_number=self.solver.next
            )
            if self._examine(Unit(node, here, (), scope, self.named)):
                return self.fresh()
        return RULES[type(node)](self, node, scope)

    def fail(self, problem: Problem) -> Type:
        return super().fail(as_solved(problem, self))
