"""The typing rules for records.

A label that a declaration owns means that record, which is a type of its own. Any other label is
structural: the record's type is its fields, and a row variable stands for further ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from hm import tree
from hm.base.trampoline import Task
from hm.engine.core.expectations import foresee, forget_foreseen
from hm.engine.core.generalization import check_declared, polymorphic
from hm.engine.core.inference import Bound, Expected, Feature, Inference, Scope, Step
from hm.engine.core.value_restriction import shape, withhold
from hm.engine.descriptions import TypeDeclaration
from hm.engine.environment import Environment, locate, may_be_unchecked
from hm.engine.features.classes import Classes
from hm.engine.features.disambiguation import is_label_of, record_meant
from hm.engine.features.inline_records import in_place
from hm.engine.features.labels import may_omit
from hm.engine.problems import Fault, Misuse
from hm.traversal import last, repeated
from hm.types.schemes import Scheme
from hm.types.terms import CLOSED, UNIT, Type, TypeApp, TypeVar, rewrite, row

_Labelled: TypeAlias = tree.Record | tree.RecordPattern | tree.Select | tree.SetField


def record(w: Inference, node: tree.Record, scope: Scope, expected: Expected) -> Step:
    """R = {x : S; y : T},  Γ ⊢ a : S,  Γ ⊢ b : T  ⟹  Γ ⊢ {x = a; y = b} : R"""
    base = (yield w.infer(node.base, in_place(scope, node.base))) if node.base else None
    owner = _owner(w, node, [label for label, _ in node.fields], base, expected)
    if owner is None:
        return (yield from _structural(w, node, base, scope))
    made = _Instance(w, node, owner)
    foresee(w, made.type, expected)
    given = {last(label) for label, _ in node.fields}
    kept = [field.label for field in owner.fields if field.label not in given]
    if node.base and base:  # the fields that are replaced may change their types
        old = _Instance(w, node, owner)
        w.expect(node.base, base, old.type)
        for label in kept:
            own = made.own_variables(label)
            w.expect(node.base, old.field(label, own), made.field(label, own))
    elif kept and given <= made.fields.keys():
        w.fail(Misuse(node, Fault.MISSING_FIELD, kept[0], types=(owner.meaning.body,)))
    for label, value in node.fields:
        yield from made.store(label, value, scope)
    if any(field.mutable and field.label in given for field in owner.fields):
        w.values.note_cell(shape(node))
    return made.type


def _structural(w: Inference, node: tree.Record, base: Type | None, scope: Scope) -> Step:
    """Γ ⊢ base : {x : S; ρ},  Γ ⊢ e : T  ⟹  Γ ⊢ {base with x = e} : {x : T; ρ}"""
    rest: Type = CLOSED
    if node.base and base:
        rest = w.fresh()
        w.expect(node.base, base, row([(label, w.fresh()) for label, _ in node.fields], rest))
    fields = []
    for label, value in node.fields:
        fields.append((label, (yield w.infer(value, scope))))
    return row(fields, rest)


def extension(w: Inference, node: tree.Extend, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ e : T,  Γ ⊢ base : ρ,  ρ lacks x  ⟹  Γ ⊢ {x = e; ..base} : {x : T; ρ}"""
    if (twice := repeated(labels := [label for label, _ in node.fields])) is not None:
        w.fail(Misuse(node, Fault.REPEATED, twice))
    fields = []
    for label, value in node.fields:
        fields.append((label, (yield w.infer(value, scope))))
    rest = w.fresh()
    yield w.check(node.base, scope, rest)
    w.feature(Classes).require_lack(w, node, labels, rest)
    return row(fields, rest)


def removal(w: Inference, node: tree.Remove, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ e : {x : T; ρ},  ρ lacks x  ⟹  Γ ⊢ {e without x} : ρ"""
    rest = w.fresh()
    yield w.check(node.record, scope, row([(node.label, w.fresh())], rest))
    w.feature(Classes).require_lack(w, node, [node.label], rest)
    return rest


def selection(w: Inference, node: tree.Select, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ e : {x : T; ρ}  ⟹  Γ ⊢ e.x : T"""
    whole = yield w.infer(node.record, in_place(scope, node.record))
    if owner := _owner(w, node, [node.label], whole):
        declared = _Instance(w, node, owner)
        w.expect(node.record, whole, declared.type)
        return declared.field(node.label)
    known, rest = w.feature(Records).known_fields(w, whole)
    if node.label in known:
        return known[node.label]
    field = w.fresh_result()
    undecided = rest if type(rest) is TypeVar else whole  # the known fields cannot matter
    w.expect(node.record, undecided, row([(node.label, field)], w.fresh()))
    return field


def mutation(w: Inference, node: tree.SetField, scope: Scope, expected: Expected) -> Step:
    """R = {mutable x : T; …},  Γ ⊢ r : R,  Γ ⊢ e : T  ⟹  Γ ⊢ r.x <- e : unit"""
    whole = yield w.infer(node.record, in_place(scope, node.record))
    owner = _owner(w, node, [node.label], whole)
    if owner is None:
        w.fail(Misuse(node, Fault.UNBOUND_LABEL, node.label))
        return UNIT
    declared = _Instance(w, node, owner)
    w.expect(node.record, whole, declared.type)
    if (field := declared.fields.get(last(node.label))) and not field.mutable:
        w.fail(Misuse(node, Fault.IMMUTABLE_FIELD, field.label))
    yield from declared.store(node.label, node.value, scope)
    return UNIT


def pattern(w: Inference, node: tree.RecordPattern, subject: Type, bound: Bound) -> Step:
    """It matches any record that has these fields."""
    labels = [label for label, _ in node.fields]
    own: dict[str, list[TypeVar]] = {}  # the variables of each field that is polymorphic
    if owner := _owner(w, node, labels, subject):
        declared = _Instance(w, node, owner)
        own = {label: declared.own_variables(label) for label in labels}
        whole, fields = declared.type, {n: declared.field(n, own[n]) for n in labels}
    else:
        fields = {label: w.fresh() for label in labels}
        whole = row(fields.items(), w.fresh())
    w.expect(node, whole, subject)
    for label, field in node.fields:
        yield w.pattern(field, fields[label], bound)
        if own.get(label) and type(field) is tree.VarPattern:
            bound[field.name] = Scheme(tuple(own[label]), fields[label])
    return subject


def _owner(
    w: Inference, node: _Labelled, labels: list[str], *types: Expected
) -> TypeDeclaration | None:
    """The declared record that `node` means, given the `types` that it is to have."""
    if (twice := repeated([*map(last, labels)])) is not None:
        w.fail(Misuse(node, Fault.REPEATED, twice))
    is_whole = type(node) is tree.Record and node.base is None
    owner = record_meant(w, labels, list(types), is_whole)
    w.observer.resolved(node, owner)
    if owner is None:
        foreign = [n for n in labels if "." in n or may_be_unchecked(w.environment, n)]
        if foreign:  # such a label cannot be taken for a structural one
            w.fail(Misuse(node, Fault.UNBOUND_LABEL, foreign[0]))
    elif owner.private and isinstance(node, tree.Record | tree.SetField):
        w.fail(Misuse(node, Fault.PRIVATE, types=(owner.meaning.body,)))
    return owner


class _Instance:
    """A declared record with fresh variables for its parameters."""

    def __init__(self, w: Inference, node: tree.Node, owner: TypeDeclaration) -> None:
        self.w, self.node, self.owner = w, node, owner
        self.fields = owner.by_label
        self.arguments = [w.fresh() for _ in owner.meaning.variables]
        self.type = owner.meaning.at(self.arguments)

    def own_variables(self, label: str) -> list[TypeVar]:
        """A fresh variable for each that the field's own scheme quantifies."""
        field = self.fields.get(last(label))
        return [self.w.fresh() for _ in field.scheme.variables] if field else []

    def field(self, label: str, own: Sequence[Type] | None = None) -> Type:
        """The type of a field, with `own` for its own variables if it is polymorphic."""
        if not is_label_of(self.w, label, self.owner):
            where, name = locate(self.w.environment, label)
            fault = Fault.FOREIGN_LABEL if name in where.labels else Fault.UNBOUND_LABEL
            known, whole = tuple(self.fields), self.owner.meaning.body
            return self.w.fail(Misuse(self.node, fault, label, types=(whole,), known=known))
        scheme = self.fields[last(label)].scheme
        if scheme.body.newest < 0:
            return scheme.body
        own = self.own_variables(label) if own is None else own
        every = [*self.arguments, *own]
        return rewrite(scheme.body, lambda x: every[x.newest - 1], {}, since=1)

    def store(self, label: str, value: tree.Expression, scope: Scope) -> Task[Type, None]:
        """What goes in a polymorphic field must be as polymorphic as a `let` would make it."""
        w, field = self.w, self.fields.get(last(label))
        if not (field and field.scheme.variables):
            found = yield w.infer(value, scope, wanted := self.field(label))
            may_omit(w, found)
            w.expect(value, found, wanted)
            return
        w.solver.enter()
        own = tuple(self.own_variables(label))
        declared = Scheme(own, self.field(label, own))
        yield w.check(value, scope, declared.body)
        w.settle()
        forget_foreseen(w)
        if restriction := w.restriction(value, scope, polymorphic(w.mode)):
            withhold(w.solver, declared.body, restriction)
        w.feature(Classes).withhold_constrained(w, declared)
        check_declared(w, value, declared, declared.body, restriction)
        w.solver.leave()


class Records(Feature):
    rules = {
        tree.Record: record,
        tree.Extend: extension,
        tree.Remove: removal,
        tree.Select: selection,
        tree.SetField: mutation,
        tree.RecordPattern: pattern,
    }

    def __init__(self, environment: Environment) -> None:
        self._cache: dict[int, tuple[Type, dict[str, Type], Type]] = {}

    def known_fields(self, w: Inference, t: Type) -> tuple[dict[str, Type], Type]:
        """The fields that `t` is known to have, and the rest of it.

        Each new label makes the row longer, so the next call goes on from where this one ends.
        """
        t = w.resolve(t)
        _, known, rest = self._cache.get(id(t), (t, {}, t))
        while type(rest := w.resolve(rest)) is TypeApp and rest.constructor.labels:
            for label, field in zip(rest.constructor.labels, rest.arguments, strict=False):
                known.setdefault(label, field)
            rest = rest.arguments[-1]
        self._cache[id(t)] = t, known, rest
        return known, rest
