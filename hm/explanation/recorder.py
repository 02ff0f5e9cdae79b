"""Watches the engine's operations and writes them in a log. It decides nothing."""

from __future__ import annotations

from hm import tree
from hm.engine.algorithms import Constraint, Constraints, Inline
from hm.engine.generalization import Binder, Meanings, Side
from hm.engine.inference import Inference, Outcome
from hm.engine.modes import Algorithm
from hm.engine.problems import Mismatch, Problem, Rejected
from hm.engine.rules import Bound, Scope, Step
from hm.explanation.log import Judgment, Log
from hm.traversal import free_names, walk
from hm.types.schemes import Predicate, as_scheme, substituted
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeVar, variables
from hm.types.unification import Move


class Recorder(Inference):
    log: Log

    def watch(self, node: tree.Phrase, log: Log) -> Outcome:
        """Infer a phrase. A rejection inside what is being recorded is the last step."""
        self.log, self._phrase = log, node
        log.judging.clear()
        focus = log.focus
        self._names = dict.fromkeys(free_names(focus.value) if focus else ())
        self._watched = {id(inner) for inner in walk(focus)} if focus else None
        self._equation: Equation | None = None
        log.sigma = Substitution()
        try:
            return self.phrase(node)
        except Rejected as rejected:
            if self._watches(rejected.problem.node):
                self._failed(rejected.problem)
            raise

    def _watches(self, node: tree.Node) -> bool:
        return self._watched is None or bool(self.log.judging) or id(node) in self._watched

    def _rule_node(self) -> tree.Node:
        """The node whose rule is at work."""
        return self.log.judging[-1].node if self.log.judging else self.log.focus or self._phrase

    def _now(self, t: Type) -> Type:
        return self.solver.apply(t)

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        return self._judge(node, scope) if self._watches(node) else super().infer(node, scope)

    def _judge(self, node: tree.Expression, scope: Scope) -> Step:
        self.log.room.spend(1)
        judgment = Judgment(
            node,
            [(n, as_scheme(scope[n])) for n in self._names if n in scope],
            self.solver,
            len(self.log.steps),
        )
        (self.log.judging[-1].premises if self.log.judging else self.log.roots).append(judgment)
        self.log.judgments.append(judgment)
        self.log.judging.append(judgment)
        found = judgment.type = yield super().infer(node, scope)
        if isinstance(node, tree.Var):
            scheme = judgment.scheme = as_scheme(self.lookup(node, scope))
            now = substituted(scheme, self._now)
            self.log.add("instantiate", node, name=node.name, scheme=now, type=self._now(found))
        else:
            self.log.add("conclude", node, type=self._now(found))
        self.log.judging.pop().end_step = len(self.log.steps)
        return found

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step:
        if self._watches(node):
            self.log.room.spend(not isinstance(node, tree.VarPattern))
        yield super().pattern(node, subject, bound)
        if isinstance(node, tree.VarPattern) and self._watches(node):
            self._names.pop(node.name, None)
            self._names[node.name] = None
            self.log.binders.append((node, bound[node.name], self.solver))
            owner = self._rule_node()
            if isinstance(owner, tree.Lambda | tree.Match | tree.Try) or getattr(
                owner, "recursive", False
            ):
                self.log.add("assume", owner, name=node.name, type=self._now(bound[node.name]))
        return subject

    def expect(self, node: tree.Node, found: Type, expected: Type) -> None:
        if not self._watches(node):
            return super().expect(node, found, expected)
        equation = self._equation = self._now(found), self._now(expected)
        super().expect(node, found, expected)
        unifier = Substitution({x: self._now(x) for side in equation for x in variables(side)})
        return self.log.add(
            "unify", self._rule_node(), equation=equation, unifier=unifier, subject=node
        )

    def takes_instance(self, node: tree.Node, predicate: Predicate, by_default: bool) -> None:
        if self._watches(node):
            action = "default" if by_default else "instance"
            self.log.add(action, node, name=predicate.of.name, type=self._now(predicate.type))

    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        groups = super().generalize(node, sides, scope, outer)
        for i, (side, meanings) in enumerate(zip(sides, groups)):
            if self._watches(node if isinstance(node, tree.Match) else node.bindings[i]):
                for name, meaning in meanings.items():
                    scheme = as_scheme(meaning)
                    if scheme.variables or not isinstance(node, tree.Match):
                        now = substituted(scheme, self._now)
                        owner = node if self._watches(node) else self._rule_node()
                        self.log.add(
                            "generalize",
                            owner,
                            name=name,
                            scheme=now,
                            type=now.body,
                            restriction=side.restriction,
                        )
        return groups

    def _failed(self, problem: Problem) -> None:
        owner = self._failing_rule(problem)
        if not isinstance(problem, Mismatch):
            self.log.add(
                "error",
                problem.node if isinstance(problem.node, tree.Var) else owner,
                subject=problem.node,
            )
            return
        clash = self._now(problem.clash[0]), self._now(problem.clash[1])
        for judgment in self.log.judgments:
            if judgment.node is owner:
                judgment.clash = clash
        action = "occurs check" if type(clash[0]) is TypeVar else "clash"
        self.log.add(
            action,
            owner,
            equation=self._equation,
            clash=clash,
            pending=self._pending(),
            subject=problem.node,
        )

    def _failing_rule(self, problem: Problem) -> tree.Node:
        return self._rule_node()

    def _pending(self) -> tuple[Equation, ...]:
        return ()


class _Constraints(Recorder, Constraints):
    """Equations are noted when collected, and each move of the unifier is a step."""

    def watch(self, node: tree.Phrase, log: Log) -> Outcome:
        self._owners: dict[int, tuple[tree.Node, Constraint]] = {}
        self._solving: tree.Node | None = None
        return super().watch(node, log)

    def variable_for(self, node: tree.Node, x: TypeVar) -> TypeVar:
        if self._watches(node):
            self.log.variables.append((node, x))
        return super().variable_for(node, x)

    def expect(self, node: tree.Node, found: Type, expected: Type) -> None:
        Constraints.expect(self, node, found, expected)

    def collect(self, constraint: Constraint) -> None:
        if self._watches(constraint.node):
            self._owners[id(constraint)] = self._rule_node(), constraint
            self.log.equations.append((self._rule_node(), (constraint.found, constraint.expected)))
        super().collect(constraint)

    def move(self, constraint: Constraint) -> Move:
        if id(constraint) not in self._owners:
            return super().move(constraint)
        owner = self._solving = self._owners[id(constraint)][0]
        if not self.log.steps or not self.log.steps[-1].pending:
            self.log.add("solve", owner, pending=self._pending())
        left, right = self._equation = self.unifier.equations[0]
        move = super().move(constraint)
        unifier = (
            Substitution({left: right}) if move is Move.BIND and type(left) is TypeVar else None
        )
        self.log.add(
            str(move), owner, equation=(left, right), unifier=unifier, pending=self._pending()
        )
        return move

    def _failing_rule(self, problem: Problem) -> tree.Node:
        return (
            self._solving if self._solving and isinstance(problem, Mismatch) else self._rule_node()
        )

    def _pending(self) -> tuple[Equation, ...]:
        waiting = [(c.found, c.expected) for c in reversed(self.waiting) if id(c) in self._owners]
        return (*self.unifier.equations, *waiting)


class _Inline(Recorder, Inline):
    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        """A copy is not generalized, so there is nothing to note about it."""
        return (Inline if self.is_copy(node) else Recorder).generalize(
            self, node, sides, scope, outer
        )


RECORDERS = {Algorithm.W: Recorder, Algorithm.CONSTRAINTS: _Constraints, Algorithm.INLINE: _Inline}
