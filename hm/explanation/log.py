"""What has been recorded of one program so far."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits
from hm.engine.environment import Environment
from hm.engine.solver import Solver
from hm.explanation.data import Derivation, Step
from hm.program import Program
from hm.types.schemes import Scheme, substituted
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeVar, parts

_LARGEST_TYPE = 300
_RULE_NAMES = {
    tree.Literal: "Const",
    tree.Lambda: "Abs",
    tree.Apply: "App",
    tree.Sequence: "Seq",
    tree.Annotated: "Annot",
    tree.Construct: "Con",
    tree.Definition: "Let",
    tree.Binding: "Let",
}


def rule_name(node: tree.Node) -> str:
    if isinstance(node, tree.Let | tree.Definition) and node.recursive:
        return "LetRec"
    if isinstance(node, tree.Collection):
        return "Array" if node.mutable else "List"
    return _RULE_NAMES.get(type(node), type(node).__name__)


@dataclass
class Judgment:
    """A derivation whose types are not final yet."""

    node: tree.Expression
    context: list[tuple[str, Scheme]]
    solver: Solver
    type: Type | None = None
    scheme: Scheme | None = None
    clash: Equation | None = None
    premises: list[Judgment] = field(default_factory=list)


class Log:
    """With a `focus`, only what happens in that binding is recorded."""

    def __init__(self, program: Program, focus: tree.Binding | None, limits: Limits) -> None:
        self.program, self.focus = program, focus
        self.room = Budget(limits.explained_nodes, "this is too long to explain usefully")
        self.steps: list[Step] = []
        self.sigma = Substitution()
        self.judgments: list[Judgment] = []  # each before its premises
        self.roots: list[Judgment] = []
        self.binders: list[tuple[tree.VarPattern, Type, Solver]] = []
        self.variables: list[tuple[tree.Node, TypeVar]] = []
        self.equations: list[tuple[tree.Node, Equation]] = []

    def add(self, action: str, node: tree.Node, **details: object) -> None:
        """Record a step, composing its unifier, if it has one, onto σ."""
        step = replace(Step(action, rule_name(node), node, self.sigma), **details)
        if step.unifier:
            self.sigma = step.unifier.compose(self.sigma)
        for t in (
            step.type,
            *(step.equation or ()),
            *(self.sigma.values() if step.unifier else ()),
        ):
            if t is not None and next(islice(parts(t), _LARGEST_TYPE, None), None) is not None:
                self.room.spend(self.room.left + 1)
        self.steps.append(replace(step, substitution=self.sigma))

    def derivations(self, last: Environment) -> tuple[Derivation, ...]:
        done: dict[int, Derivation] = {}
        for j in reversed(self.judgments):

            def final(scheme: Scheme, j: Judgment = j) -> Scheme:
                return substituted(substituted(scheme, j.solver.apply), last.current)

            done[id(j)] = Derivation(
                "Copy" if isinstance(j.node, tree.Var) and j.premises else rule_name(j.node),
                tuple([(name, final(scheme)) for name, scheme in j.context]),
                j.node,
                j.type and final(Scheme((), j.type)).body,
                tuple([done[id(premise)] for premise in j.premises]),
                j.scheme and final(j.scheme),
                j.clash,
                self.program,
            )
        return tuple([done[id(root)] for root in self.roots])

    def final_binders(self, last: Environment) -> Iterator[tuple[tree.VarPattern, Type]]:
        return ((node, last.current(solver.apply(t))) for node, t, solver in self.binders)
