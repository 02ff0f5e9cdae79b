"""From a type as a program writes it to the type that it means."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import cast, get_args

from hm import tree
from hm.base.limits import Budget
from hm.base.trampoline import Task
from hm.engine.core.expectations import foresee, solve_foreseen
from hm.engine.core.inference import Bound, Expected, Feature, Inference, Rule, Scope, Step
from hm.engine.descriptions import TypeDeclaration, is_unchecked_type
from hm.engine.environment import Environment
from hm.engine.features.classes import Classes
from hm.engine.features.directing import has_a_reading, has_labels
from hm.engine.features.rigid import RigidVariables
from hm.engine.features.type_names import type_named
from hm.engine.problems import Fault, Misuse, Problem, reject
from hm.traversal import repeated
from hm.types.schemes import Predicate, Scheme, TypeClass, constrained, instance, simplified
from hm.types.terms import (
    ARROW,
    CLOSED,
    PRODUCT,
    Type,
    TypeApp,
    TypeVar,
    function,
    rewrite,
    row,
    variables,
)


class TypeReader:
    """Reads annotations. `unknown` gives a type variable's meaning; `fail` reports a problem."""

    def __init__(
        self,
        types: Callable[[tree.TypeName], TypeDeclaration | None],
        unknown: Callable[[tree.TypeUnknown], Type],
        fail: Callable[[Problem], Type],
        budget: Budget,
        rows: dict[str, bool] | None = None,
    ) -> None:
        self.types = types
        self.unknown = unknown
        self.fail = fail
        self.budget = budget
        self.rows = {} if rows is None else rows  # for each name: is it the rest of a record?
        self.shared_rows: list[tuple[tree.RecordType, Type]] = []  # their rests are constrained

    def meaning(self, node: tree.Annotation) -> Task[Type, Type]:
        if isinstance(node, TypeVar | TypeApp):
            return rewrite(node, lambda x: self.unknown(tree.TypeUnknown(str(x.name))), {})
        if isinstance(node, tree.TypeUnknown):
            return self._variable(node, is_row=False)
        if isinstance(node, tree.RecordType):
            if (label := repeated([label for label, _ in node.fields])) is not None:
                return self.fail(Misuse(node, Fault.REPEATED, label))
            fields = []
            for label, field in node.fields:
                fields.append((label, (yield self.meaning(field))))
            rest = self._variable(node.rest, is_row=True) if node.rest else CLOSED
            if node.rest and (node.rest.name or node.must_close):
                self.shared_rows.append((node, rest))
            return row(fields, rest)
        arguments = []
        for argument in node.arguments:
            arguments.append((yield self.meaning(argument)))
        return self._named(node, arguments)

    def _named(self, node: tree.TypeName, arguments: list[Type]) -> Type:
        if node.name in ("->", "*"):
            return TypeApp(ARROW if node.name == "->" else PRODUCT, tuple(arguments))
        if node.name.endswith("->") and node.name[0] in "~?" and len(arguments) == 2:
            return function(arguments[0], arguments[1], label=node.name[:-2])
        if (declared := self.types(node)) is None:
            return self.fail(Misuse(node, Fault.UNBOUND_TYPE, node.name))
        named = declared.meaning
        if (
            type(named.body) is TypeApp
            and named.body.constructor.name == node.name
            and is_unchecked_type(named.body)
        ):
            return TypeApp(named.body.constructor, tuple(arguments))
        match node.arguments:
            case [tree.TypeUnknown(None) as wildcard]:  # `_ result` is short for `(_, _) result`
                arguments += [self.unknown(wildcard) for _ in named.variables[1:]]
        if len(arguments) != len(named.variables):
            counts = len(named.variables), len(arguments)
            return self.fail(Misuse(node, Fault.TYPE_ARITY, node.name, counts))
        return instance(named, arguments, self.budget)

    def _variable(self, node: tree.TypeUnknown, is_row: bool) -> Type:
        if node.name is not None and self.rows.setdefault(node.name, is_row) != is_row:
            return self.fail(Misuse(node, Fault.ROW_AS_TYPE, node.name))
        return self.unknown(node)


class NamedVariables:
    """The named type variables of one definition. Only the `let` at `level` generalizes them."""

    def __init__(self, level: int, like: NamedVariables | None = None) -> None:
        self.level = level
        self.types: dict[str, Type] = dict(like.types) if like else {}
        self.rows: dict[str, bool] = dict(like.rows) if like else {}

    def share(self, scheme: tree.Forall) -> None:
        """Let the variables that `scheme` leaves free be weak ones, which are known by name."""
        names = named_variables(scheme.body)
        self.types |= {name: TypeVar(name) for name in names if name not in scheme.variables}


def named_variables(written: tree.Annotation) -> list[str]:
    """The names of the type variables in `written`, in order."""
    names: list[str | None] = []
    stack = [written]
    while stack:
        match node := stack.pop():
            case tree.TypeUnknown(name):
                names.append(name)
            case tree.TypeName(_, arguments):
                stack += reversed(arguments)
            case tree.RecordType(fields, rest):
                stack += reversed([*[field for _, field in fields], *filter(None, [rest])])
            case _:
                names += [str(x.name) for x in variables(node)]
    return list(dict.fromkeys(filter(None, names)))


def written_scheme(w: Inference, node: tree.Forall) -> Task[Type, Scheme]:
    """`'a. Eq 'a => T`, with a fresh variable for each that it quantifies."""
    rigid = {name: w.fresh() for name in node.variables}
    body = yield w.annotation(node.body, rigid)
    if not node.constraints:
        return Scheme(tuple(rigid.values()), body)
    w.settle()
    # The constraints are in the order that generalization gives, which is how they are passed.
    given = simplified(predicates(w, node.constraints, rigid, body := w.solver.apply(body)))
    ordered = constrained(Scheme(variables(body), body), given).constraints
    return Scheme(tuple(rigid.values()), body, ordered)


def predicates(
    w: Inference, written: Iterable[tree.Constraint], rigid: Mapping[str, Type], body: Type
) -> list[Predicate]:
    """What constraints say of the `rigid` variables of `body`."""
    found = []
    for each in written:
        if rigid.get(each.variable) not in variables(body):
            reject(Misuse(each, Fault.CONSTRAINT_VARIABLE, each.variable))
        found.append(class_named(w, each, each.of)(rigid[each.variable]))
    return found


def class_named(w: Inference, node: tree.Node, name: str | TypeClass) -> TypeClass:
    if isinstance(name, TypeClass):
        return name
    return (w.environment.classes.get(name) or reject(Misuse(node, Fault.UNBOUND_CLASS, name))).of


def written_type(w: Inference, node: tree.Annotation, rigid: Mapping[str, Type]) -> Step:
    """In an annotation, `_` is a fresh variable, and `'a` is one for the whole definition."""
    named = w.feature(Annotations).named

    def unknown(variable: tree.TypeUnknown) -> Type:
        if variable.name is None:
            return w.fresh()
        if variable.rigid:
            named.types[variable.name] = w.feature(RigidVariables).introduce(w, variable)
        if variable.name in rigid:
            return rigid[variable.name]
        if variable.name not in named.types:
            level = w.solver.level if variable.local else named.level
            named.types[variable.name] = w.solver.fresh_at(level)
        return named.types[variable.name]

    types = partial(type_named, w)
    reader = TypeReader(types, unknown, w.fail, w.solver.budget, named.rows)
    written = yield from reader.meaning(node)
    if has_labels(written) or has_a_reading(w.environment, written):
        w.solves_early = True
        solve_foreseen(w)
    for record, rest in reader.shared_rows:
        if record.must_close:
            w.feature(Classes).require_closed(w, record, rest)
        else:
            w.feature(Classes).require_lack(w, record, [label for label, _ in record.fields], rest)
    return written if isinstance(node, TypeVar | TypeApp) else w.observer.introduced(node, written)


def annotated(w: Inference, node: tree.Annotated, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ e : T  ⟹  Γ ⊢ (e : T) : T"""
    written = yield w.annotation(node.annotation, {})
    foresee(w, written, expected)
    return (yield w.check(node.expression, scope, written))


def pattern(w: Inference, node: tree.AnnotatedPattern, subject: Type, bound: Bound) -> Step:
    """p : T binds Δ  ⟹  (p : T) : T binds Δ"""
    w.expect(node, (yield w.annotation(node.annotation, {})), subject)
    return (yield w.pattern(node.pattern, subject, bound))


class Annotations(Feature):
    rules = {
        tree.Annotated: annotated,
        tree.Forall: cast("Rule", written_scheme),
        tree.AnnotatedPattern: pattern,
        **dict.fromkeys(get_args(tree.Annotation), written_type),
    }

    def __init__(self, environment: Environment) -> None:
        self.named = NamedVariables(environment.supply.variable)
