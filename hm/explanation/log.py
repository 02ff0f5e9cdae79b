"""What has been recorded of one program so far."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, islice

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget, Limits
from hm.engine.core.solver import Solver
from hm.engine.environment import Environment
from hm.explanation.data import FAILURES, Derivation, Step
from hm.program import Program
from hm.traversal import walk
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
    tree.LabelledFunction: "Label",
    tree.LabelledCall: "LabelApp",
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
    first_step: int
    end_step: int | None = None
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
        self.judging: list[Judgment] = []  # those not yet concluded, the innermost last
        self.phrase = 0
        self.roots: list[Judgment] = []
        self.binders: list[tuple[tree.VarPattern, Type, Solver]] = []
        self.variables: list[tuple[tree.Node, TypeVar]] = []
        self.equations: list[tuple[tree.Node, Equation]] = []

    def add(self, action: str, node: tree.Node, **details: object) -> None:
        """Record a step, composing its unifier, if it has one, onto σ."""
        context = [
            (name, substituted(scheme, judgment.solver.apply))
            for judgment in self.judging[-1:]
            for name, scheme in judgment.context
        ]
        step = Step(action, rule_name(node), node, self.sigma, phrase=self.phrase)
        step = replace(step, context=tuple(context), **details)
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
                range(j.first_step, len(self.steps) if j.end_step is None else j.end_step),
            )
        return tuple([done[id(root)] for root in self.roots])

    def proofs(self, roots: Iterable[Derivation], last: Environment) -> Iterator[Derivation]:
        """`roots`, with the right-hand sides of each definition as the premises of its rule."""
        owners = {
            id(binding.value): node
            for phrase in self.program.phrases
            for node in walk(phrase)
            if isinstance(node, tree.Definition)
            for binding in node.bindings
        }
        for _, group in groupby(roots, key=lambda d: id(owners.get(id(d.node), d))):
            premises = tuple(group)
            if (node := owners.get(id(premises[0].node))) is None:
                yield from premises
                continue
            own = {id(node), *map(id, node.bindings)}
            steps = {i: step for i, step in enumerate(self.steps) if id(step.node) in own}
            made = [*steps, *premises[0].steps[:1], *premises[-1].steps[-1:]]
            defines = [
                (step.name, substituted(step.scheme, last.current))
                for step in steps.values()
                if step.name and step.scheme
            ]
            clash = next((step.clash for step in steps.values() if step.clash), None)
            is_done = all(self.steps[i].action not in FAILURES for i in made)
            yield Derivation(
                rule_name(node),
                tuple([e for e in premises[0].context if self.focus and e[0] not in dict(defines)]),
                node,
                premises[-1].type if is_done else None,
                premises,
                None,
                clash,
                self.program,
                range(min(made, default=0), max(made, default=-1) + 1),
                tuple(defines),
            )

    def final_binders(self, last: Environment) -> Iterator[tuple[tree.VarPattern, Type]]:
        return ((node, last.current(solver.apply(t))) for node, t, solver in self.binders)
