"""One top-level phrase being inferred: the state and the operations that the rules rely on.

The other algorithms, explanations and blame are subclasses. They change or observe these
operations, and share the rules.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, cast

from hm import tree
from hm.base.frozen import replace
from hm.base.limits import Budget
from hm.base.maps import SMALL, find
from hm.base.trampoline import Task, run
from hm.engine import classes, namesakes, records, rules
from hm.engine.annotations import Annotations, Named
from hm.engine.environment import Environment, find_type, find_value
from hm.engine.generalization import Binder, Meanings, Side, generalize
from hm.engine.literals import reread
from hm.engine.meanings import DataConstructor, Item, Value, stamp
from hm.engine.modes import Mode
from hm.engine.modules import language
from hm.engine.modules.language import declare
from hm.engine.patterns import PATTERN_RULES
from hm.engine.problems import Fault, Mismatch, Misuse, Problem, Rejected
from hm.engine.rules import Bound, Scope, Step
from hm.engine.solver import Solver
from hm.engine.value_restriction import Restriction, Values, restriction
from hm.types.schemes import Predicate, Scheme
from hm.types.terms import ARROW, Type, TypeApp, TypeConstructor, TypeVar, parts_of
from hm.types.unification import Clash

RULES = rules.RULES | records.RULES | language.RULES
_PATTERN_RULES = PATTERN_RULES | records.PATTERN_RULES

NO_LOCALS: Scope = SMALL


class Outcome(NamedTuple):
    """What a phrase leaves: the environment after it, and what it declares or its type."""

    environment: Environment
    items: Sequence[Item] = ()
    scheme: Scheme | None = None


class Inference:
    """Algorithm W's way of doing things: each equation is solved as soon as a rule states it."""

    root: tree.Phrase

    def __init__(self, environment: Environment, mode: Mode, budget: Budget) -> None:
        self.environment = environment
        self.mode = mode
        self.solver = Solver(environment.solved, environment.next_number, budget)
        self.fresh = self.solver.fresh
        self.resolve = self.solver.resolve
        self.enter = self.solver.enter
        self.values = Values(relaxed=mode is Mode.RELAXED)
        self.restricted: dict[str, Restriction] = {}  # the top-level names held back, and why
        self.to_cover: list[tree.Match | tree.Try | tree.Pattern] = []
        self.named = Named(environment.next_number)
        # By a node's identity:
        self.wanted: dict[int, Type] = {}  # the type that its context expects
        self.shapes: dict[int, Type | list[Type]] = {}  # its type, or its parameters', made early
        self.chosen: dict[int, object] = {}  # the declaration that its constructor or labels mean
        # For the features that have files of their own:
        self.parents: dict[int, tree.Node] | None = None
        self.holes: list[tuple[tree.Hole, Type, Scope, Environment]] = []
        self.structural: list[tuple[tree.Node, str]] = []  # labels that no declaration owns
        self.obligations = list(environment.pending)
        self.stamps = environment.stamps
        self.prefix = ""  # the path of the module that is being defined
        self.made: list[TypeConstructor] = []  # the types that are new in it
        self.boundaries: list[tuple[Environment, list[TypeConstructor]]] = []  # and around it
        self.module_work = 0

    def phrase(self, node: tree.Phrase, scope: Scope = NO_LOCALS) -> Outcome:
        """Infer `node`, or raise `Rejected`. An inference serves for one phrase."""
        self.root, nesting = node, self.solver.budget.nesting
        items: Sequence[Item] = ()
        scheme = None
        if type(node) in RULES:
            scheme = run(self._expression(cast("tree.Expression", node), scope), nesting)
        else:
            items = run(declare(self, node, scope), nesting)
        self.settle()
        pending = classes.remaining(self) if self.obligations else ()
        after = replace(
            self.environment,
            solved=self.solver.lasting(),
            next_number=self.solver.next,
            stamps=self.stamps,
            pending=pending,
        )
        return Outcome(after, items, scheme)

    def _expression(self, node: tree.Expression, scope: Scope) -> Task[Type, Scheme]:
        """Nothing can use a bare expression again, so its own variables are never weak."""
        self.enter()
        found = yield self.infer(node, scope)
        self.settle()
        if self.obligations:
            return classes.close_expression(self, node, found, scope)
        return self.solver.generalize(self.solver.apply(found))

    def enter_item(self) -> None:
        """Start on the next phrase of a structure, which has named type variables of its own."""
        self.named = Named(self.solver.next)

    def defined(self, item: Item) -> Item:
        """What a definition leaves for one of its names."""
        return item

    def unique(self, *content: object) -> int:
        """A stamp for what `content` declares, other than that of the same declaration earlier."""
        key = stamp(content)
        self.stamps = self.stamps.set(key, earlier := self.stamps.get(key, 0) + 1)
        return stamp(key, earlier, self.stamps.get(0))  # under 0 is the number of a document's edit

    # Judgments and equations

    def infer(self, node: tree.Expression, scope: Scope) -> Step | Type:
        """Γ ⊢ node : ?"""
        return RULES[type(node)](self, node, scope)

    def check(self, node: tree.Expression, scope: Scope, expected: Type) -> Step | Type:
        """Γ ⊢ node : expected. It is inferred as ever; `expected` only picks among namesakes."""
        found = self.infer(node, scope)
        if type(found) is not TypeApp and type(found) is not TypeVar:
            self.wanted[id(node)] = expected  # the rule has not started yet
            return self._then_expect(node, found, expected)
        self.expect(node, found, expected)
        return expected

    def _then_expect(self, node: tree.Expression, inferring: Step, expected: Type) -> Step:
        self.expect(node, (yield from inferring), expected)
        return expected

    def pattern(self, node: tree.Pattern, subject: Type, bound: Bound) -> Step | Type:
        return _PATTERN_RULES[type(node)](self, node, subject, bound)

    def expect(self, node: tree.Node, found: Type, expected: Type) -> None:
        """State that `node`'s type `found` equals `expected`."""
        if found is expected:
            return
        try:
            self.solver.unify(found, expected)
        except Clash as clash:
            self.clashed(Mismatch(node, found, expected, (clash.left, clash.right)))

    def clashed(self, mismatch: Mismatch) -> None:
        """An equation has failed. Only a literal with another reading can still save it."""
        if not reread(self, mismatch):
            self.fail(mismatch)

    def unifies(self, left: Type, right: Type) -> bool:
        """Solve an equation that is no rule's premise, and so is nobody's fault if it fails."""
        try:
            self.solver.unify(left, right)
        except Clash:
            return False
        return True

    def takes_instance(self, node: tree.Node, predicate: Predicate, by_default: bool) -> None:
        """The use at `node` has been found an instance. This is here to be observed."""

    def settle(self) -> None:
        """Solve any equations that are waiting. Algorithm W leaves none."""

    def result_of(self, node: tree.Expression) -> Type:
        """A fresh variable for the type of `node` itself."""
        return self.fresh()

    def fail(self, problem: Problem) -> Type:
        """Report a problem. A subclass that carries on gives a type to carry on with."""
        raise Rejected(problem)

    def must_cover(self, node: tree.Match | tree.Try | tree.Pattern) -> None:
        """Leave `node` to be checked for missing and unreachable cases."""
        if type(node) is not tree.VarPattern:
            self.to_cover.append(node)

    # Names

    def lookup(self, node: tree.Var, scope: Scope) -> Type | Scheme:
        if local := find(scope, node.name):
            return local
        if (entry := find_value(self.environment, node.name)) is None:
            return self.fail(Misuse(node, Fault.UNBOUND_NAME, node.name, known=scope))
        return entry.scheme

    def primitive(self, name: str) -> Value | None:
        return find_value(self.environment, name)

    def instantiate(self, node: tree.Var, scheme: Scheme) -> Step | Type:
        if scheme.constraints:
            return classes.instantiate(self, node, scheme, [self.fresh() for _ in scheme.variables])
        return self.solver.instantiate(scheme)

    def assigns(self, target: tree.Var, scope: Scope) -> None:
        """A name that is assigned must not be polymorphic."""
        self.values.assigned.add(target.name)
        if self.mode is not Mode.UNRESTRICTED and (
            target.name in scope or target.name in self.environment
        ):
            held = self.lookup(target, scope)
            if isinstance(held, Scheme) and held.variables:
                self.fail(Misuse(target, Fault.ASSIGNS_POLYMORPHIC, target.name))

    def arity(
        self, node: tree.Construct | tree.ConstructPattern, subject: Type | None = None
    ) -> int:
        """Choose the constructor that `node` means, and give its number of arguments."""
        known = self.chosen[id(node)] = namesakes.constructor(self, node, subject)
        return known.arity if known else 1

    def constructor(
        self, node: tree.Construct | tree.ConstructPattern, given: int
    ) -> Sequence[Type]:
        """The types of a constructor's arguments, then of its result, freshly instantiated."""
        known = self.chosen[id(node)]
        if type(known) is not DataConstructor:
            self.fail(Misuse(node, Fault.UNBOUND_CONSTRUCTOR, node.name))
        elif known.arity != given:
            self.fail(Misuse(node, Fault.CONSTRUCTOR_ARITY, node.name, (known.arity, given)))
        else:
            if known.owner and known.owner.private and type(node) is tree.Construct:
                self.fail(Misuse(node, Fault.PRIVATE, types=(known.owner.meaning.body,)))
            return parts_of(self.solver.instantiate(known.scheme), ARROW)
        return [self.fresh() for _ in range(given + 1)]

    def annotation(self, node: tree.Annotation, local: dict[str, TypeVar] | None = None) -> Step:
        """The type that `node` writes. `local` gives the variables that a `Forall` binds."""
        named = self.named

        def unknown(variable: tree.TypeUnknown) -> Type:
            if variable.name is None:
                return self.fresh()
            if local and variable.name in local:
                return local[variable.name]
            if variable.name not in named.types:
                named.types[variable.name] = (
                    self.fresh() if variable.local else self.solver.fresh_at(named.level)
                )
            return named.types[variable.name]

        types = partial(find_type, self.environment)
        reader = Annotations(types, unknown, self.fail, self.solver.budget, named.rows)
        written = yield from reader.meaning(node)
        for record, rest in reader.shared_rows:
            classes.require_lack(self, record, [label for label, _ in record.fields], rest)
        return written

    # Generalization

    def restriction(
        self, value: tree.Expression, assigned: bool, scope: Scope, mode: Mode
    ) -> Restriction | None:
        return restriction(self, value, assigned, scope, mode)

    def generalize(
        self, node: Binder, sides: list[Side], scope: Scope, outer: int
    ) -> list[Meanings]:
        """Come back out to the level `outer`, with a meaning for each name of each side."""
        return generalize(self, sides, outer)
