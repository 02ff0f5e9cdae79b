"""Watches the engine's operations and writes them in a log. It decides nothing."""

from __future__ import annotations

from hm import tree
from hm.checking.notes import Declaring
from hm.engine.algorithms import Constraint, Constraints, Named, Solving
from hm.engine.core.inference import (
    Binder,
    Bound,
    Expected,
    Inference,
    Observer,
    Rule,
    Scope,
    Step,
    TypedBinding,
)
from hm.engine.descriptions import Entry
from hm.engine.features.classes import InstanceFound
from hm.engine.phrases import Outcome, infer_phrase
from hm.engine.problems import Mismatch, Problem, Rejected
from hm.explanation.log import Judgment, Log
from hm.traversal import free_names, walk
from hm.types.schemes import as_scheme, free_variables, substituted
from hm.types.substitution import Substitution
from hm.types.terms import Equation, Type, TypeVar, variables
from hm.types.unification import Move


class Recorder(Observer):
    """Records one phrase under the algorithms `w` and `inline`."""

    def __init__(self, phrase: tree.Phrase, log: Log) -> None:
        self.log, self._phrase = log, phrase
        self._names = dict.fromkeys(free_names(log.focus.value) if log.focus else ())
        self._watched = {id(inner) for inner in walk(log.focus)} if log.focus else None
        self._equation: Equation | None = None

    def run(self, w: Inference) -> Outcome:
        """Infer the phrase. A rejection inside what is being recorded is its last step."""
        self.log.judging.clear()
        self.log.sigma = Substitution()
        try:
            return infer_phrase(w, self._phrase)
        except Rejected as rejected:
            if self._watches(rejected.problem.node):
                self._record_failure(w, rejected.problem)
            raise

    def _watches(self, node: tree.Node) -> bool:
        return self._watched is None or bool(self.log.judging) or id(node) in self._watched

    def _rule_node(self) -> tree.Node:
        """The node whose rule is at work."""
        return self.log.judging[-1].node if self.log.judging else self.log.focus or self._phrase

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step:
        if not self._watches(node):
            return (yield rule(w, node, scope, expected))
        log, now = self.log, w.solver.apply
        log.room.spend(1)
        context = [(name, as_scheme(scope[name])) for name in self._names if name in scope]
        judgment = Judgment(node, context, w.solver, len(log.steps))
        (log.judging[-1].premises if log.judging else log.roots).append(judgment)
        log.judgments.append(judgment)
        log.judging.append(judgment)
        found = judgment.type = yield rule(w, node, scope, expected)
        if isinstance(node, tree.Var):
            judgment.scheme = as_scheme(w.lookup(node, scope))
            scheme = substituted(judgment.scheme, now)
            log.add("instantiate", node, name=node.name, scheme=scheme, type=now(found))
        else:
            log.add("conclude", node, type=now(found))
        log.judging.pop().end_step = len(log.steps)
        return found

    def pattern(
        self, w: Inference, rule: Rule, node: tree.Pattern, subject: Type, bound: Bound
    ) -> Step:
        if self._watches(node):
            self.log.room.spend(not isinstance(node, tree.VarPattern))
        yield rule(w, node, subject, bound)
        if isinstance(node, tree.VarPattern) and self._watches(node):
            self._names.pop(node.name, None)
            self._names[node.name] = None
            t, owner = as_scheme(bound[node.name]).body, self._rule_node()
            self.log.binders.append((node, t, w.solver))
            is_recursive = getattr(owner, "recursive", False)
            if is_recursive or isinstance(owner, tree.Lambda | tree.Match | tree.Try):
                self.log.add("assume", owner, name=node.name, type=w.solver.apply(t))
        return subject

    def equation(self, w: Inference, node: tree.Node, found: Type, expected: Type) -> None:
        if not self._watches(node):
            return w.equate(node, found, expected)
        now = w.solver.apply
        equation = self._equation = now(found), now(expected)
        w.equate(node, found, expected)
        if self._equation is not equation:  # it failed, and another reading has taken its place
            return None
        unifier = Substitution({x: now(x) for side in equation for x in variables(side)})
        return self.log.add(
            "unify", self._rule_node(), equation=equation, unifier=unifier, subject=node
        )

    def remark(self, w: Inference, event: object) -> None:
        if isinstance(event, InstanceFound) and self._watches(event.node):
            action, t = "default" if event.is_default else "instance", event.predicate.type
            self.log.add(action, event.node, name=event.predicate.of.name, type=w.solver.apply(t))

    def generalized(self, w: Inference, node: Binder, typed: list[TypedBinding]) -> None:
        is_match = isinstance(node, tree.Match)
        for i, each in enumerate(typed):
            if not self._watches(node if isinstance(node, tree.Match) else node.bindings[i]):
                continue
            for name, t in each.names.items():
                if as_scheme(t).variables or not is_match:
                    scheme = substituted(as_scheme(t), w.solver.apply)
                    self.log.add(
                        "generalize",
                        node if self._watches(node) else self._rule_node(),
                        name=name,
                        scheme=scheme,
                        type=scheme.body,
                        restriction=each.restriction,
                    )

    def _record_failure(self, w: Inference, problem: Problem) -> None:
        owner = self._failing_rule(problem)
        if not isinstance(problem, Mismatch):
            place = problem.node if isinstance(problem.node, tree.Var) else owner
            self.log.add("error", place, subject=problem.node)
            return
        clash = w.solver.apply(problem.clash[0]), w.solver.apply(problem.clash[1])
        for judgment in self.log.judgments:
            if judgment.node is owner:
                judgment.clash = clash
        self.log.add(
            "occurs check" if type(clash[0]) is TypeVar else "clash",
            owner,
            equation=self._equation,
            clash=clash,
            pending=self._pending(w),
            subject=problem.node,
        )

    def _failing_rule(self, problem: Problem) -> tree.Node:
        return self._rule_node()

    def _pending(self, w: Inference) -> tuple[Equation, ...]:
        return ()


class ConstraintRecorder(Recorder):
    """Under `constraints`, equations are noted when collected, and each move is a step."""

    def __init__(self, phrase: tree.Phrase, log: Log) -> None:
        super().__init__(phrase, log)
        self._owners: dict[int, tuple[tree.Node, Constraint]] = {}  # by a constraint's identity
        self._solving: tree.Node | None = None

    def equation(self, w: Inference, node: tree.Node, found: Type, expected: Type) -> None:
        w.equate(node, found, expected)

    def declaration(self, w: Inference, node: tree.Phrase, rule: Declaring) -> Declaring:
        """An assumed name whose type is unknown has its variable, as a parameter does."""
        items = yield from rule
        for entry in [item.meaning for item in items] if type(node) is tree.Assumption else ():
            if isinstance(entry, Entry) and free_variables(entry.scheme) == (entry.scheme.body,):
                (x,) = free_variables(entry.scheme)
                self.log.variables.append((tree.VarPattern(items[0].name), x))
        return items

    def remark(self, w: Inference, event: object) -> None:
        match event:
            case Named(node, variable) if self._watches(node):
                self.log.variables.append((node, variable))
            case Constraint(_, node, found, expected) if self._watches(node):
                self._owners[id(event)] = self._rule_node(), event
                self.log.equations.append((self._rule_node(), (found, expected)))
            case Solving(constraint, equation, move) if id(constraint) in self._owners:
                self._solving, self._equation = self._owners[id(constraint)][0], equation
                self._record_move(w, self._solving, equation, move)
            case _:
                super().remark(w, event)

    def _record_move(
        self, w: Inference, owner: tree.Node, equation: Equation, move: Move | None
    ) -> None:
        (left, right), pending = equation, self._pending(w)
        if move is not None:
            binds = move is Move.BIND
            unifier = Substitution({left: right}) if binds and type(left) is TypeVar else None
            self.log.add(str(move), owner, equation=equation, unifier=unifier, pending=pending)
        elif not self.log.steps or not self.log.steps[-1].pending:
            self.log.add("solve", owner, pending=pending)

    def _failing_rule(self, problem: Problem) -> tree.Node:
        return (self._solving if isinstance(problem, Mismatch) else None) or self._rule_node()

    def _pending(self, w: Inference) -> tuple[Equation, ...]:
        assert isinstance(w, Constraints)
        waiting = [(c.found, c.expected) for c in reversed(w.waiting) if id(c) in self._owners]
        return (*w.unifier.equations, *waiting)
