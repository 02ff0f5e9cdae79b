"""The names that could stand at a place in a text that is being written.

A marker is put there, so that inference meets it as a name, with its scope and its expected type.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.limits import Limits, OverBudget
from hm.base.text import offsets, span_of
from hm.checking.notes import Declaring, Memos
from hm.checking.phrases import Checked
from hm.checking.recovery import Salvage
from hm.diagnostics.guesses import Adviser
from hm.diagnostics.holes import is_fitting
from hm.engine.core.inference import NO_LOCALS, Bound, Expected, Inference, Rule, Scope, Step
from hm.engine.descriptions import DataConstructor, Tables, TypeDeclaration, constructors_of
from hm.engine.environment import Environment, find_declaration, locate
from hm.engine.modes import Mode
from hm.engine.phrases import infer_phrase, start
from hm.engine.problems import Rejected
from hm.program import Program
from hm.traversal import walk
from hm.types.printing import Names
from hm.types.schemes import Scheme, as_scheme, substituted
from hm.types.terms import ARROW, Type, TypeApp, function, product
from hm.types.unification import type_budget

_MARKER = "hmcursor"
_MOST_CLOSERS = 6
_MOST_NAMES = 400


class Completion(NamedTuple):
    """A `name` to put in place of what is at `span`. Its `kind` is value, constructor, field, type
    or module. It `fits` if it, or a call of it, has the type that is expected there.
    """

    name: str
    kind: str
    type: str | None
    span: Span
    fits: bool


Probe = Callable[[str], tuple[Sequence[Checked], Sequence[Diagnostic]]]
"""Gives the phrases of another text, and its errors of syntax."""


def completions(
    program: Program, probe: Probe, mode: Mode, limits: Limits, place: Span
) -> list[Completion]:
    text = program.text or ""
    at = offsets(text, place)[0]
    before, after = text[:at] + _MARKER, re.sub(r"\A[\w']*", "", text[at:], count=1)
    place = span_of(before, at, len(before))
    done = _finished(before, after, probe, program.language.service(Adviser).closers, place)
    own = next((c for c in done if c.span and c.span.contains(place)), None)
    phrase = own.placed() if own else None
    node = phrase and next((n for n in walk(phrase) if _MARKER in _written(n)), None)
    earlier = [c.after for c in done if c.span and c.span[:2] < place[:2]]
    seen = _Cursor(node, place, own.memos if own else None, [program.environment, *earlier][-1])
    w = start(mode, type_budget(limits), own.before if own else seen.environment, seen)
    with suppress(Rejected, OverBudget):
        _ = phrase and infer_phrase(w, phrase)
    written = _written(node) if node else re.findall(r"[\w'.]*\Z", before[-200:])[0]
    path = written.partition(_MARKER)[0]
    where, prefix = locate(seen.environment, path + _MARKER)
    prefix = prefix.removesuffix(_MARKER)
    span, found = span_of(text, at - len(prefix), at), []
    with suppress(OverBudget):
        wanted = seen.type and w.solver.apply(seen.type)
        every = _candidates(node, where, seen, wanted, w.solver.apply)
        for (kind, name), scheme in dict(every).items():
            if name.startswith(prefix) and re.fullmatch(r"[^\W\d]\S*(?<!\))", name):
                rank = 2 if kind == "field" else _rank(scheme, wanted, seen.environment)
                found.append((rank, name, kind, scheme))
    found.sort(key=lambda each: (each[0], each[1] not in seen.scope, each[1]))
    return [
        Completion(name, kind, Names(program.notation).signature(s) if s else None, span, rank < 2)
        for rank, name, kind, s in found[:_MOST_NAMES]
    ]


def _finished(
    before: str, after: str, probe: Probe, closers: Sequence[str], place: Span
) -> Sequence[Checked]:
    """The phrases of the text, with whatever closes the brackets that are open at its marker."""

    def is_broken(done: Sequence[Checked]) -> bool:
        own = [c.placed() for c in done if c.span and c.span.contains(place)]
        return not any(_MARKER in _written(node) for phrase in own for node in walk(phrase))

    done = first = probe(before + after)[0]
    for _ in range(_MOST_CLOSERS):
        if not is_broken(done):
            return done
        for closer in closers:
            done, errors = probe(text := before + closer + after)
            starts = [offsets(text, d.span)[0] for d in errors if d.span and d.code == "syntax"]
            if not any(len(before) <= each < len(before + closer) for each in starts):
                before += closer
                break
        else:
            break
    return first if is_broken(done) else done


def _written(node: tree.Node) -> str:
    if isinstance(node, tree.Record | tree.RecordPattern):
        return next((label for label, _ in node.fields if _MARKER in label), "")
    return getattr(node, "label", None) or getattr(node, "name", None) or ""


class _Cursor(Salvage):
    """Notes Γ at the marker, and the `type` that is expected there, or that of its record."""

    def __init__(
        self, node: tree.Node | None, place: Span, memos: Memos | None, environment: Environment
    ) -> None:
        super().__init__(memos)
        self._node, self._place = node, place
        self.environment, self.scope = environment, NO_LOCALS
        self.type: Type | None = None

    def declaration(self, w: Inference, node: tree.Phrase, rule: Declaring) -> Declaring:
        if node.span and node.span.contains(self._place):
            self.environment = w.environment
        return super().declaration(w, node, rule)

    def expression(
        self, w: Inference, rule: Rule, node: tree.Expression, scope: Scope, expected: Expected
    ) -> Step | Type:
        if node.span and node.span.contains(self._place) and self.type is None:
            self.environment, self.scope = w.environment, scope
        return (
            self._marked(w, node, scope) if node is self._node else rule(w, node, scope, expected)
        )

    def _marked(self, w: Inference, node: tree.Expression, scope: Scope) -> Step:
        own = self.type = w.fresh()
        if isinstance(node, tree.Select | tree.SetField):
            self.type = yield w.infer(node.record, scope)
        return own

    def pattern(
        self, w: Inference, rule: Rule, node: tree.Pattern, subject: Type, bound: Bound
    ) -> Step | Type:
        if node is self._node:
            self.type = subject
        return subject if node is self._node else rule(w, node, subject, bound)


def _candidates(
    node: tree.Node | None,
    where: Environment | Tables,
    seen: _Cursor,
    wanted: Type | None,
    solved: Callable[[Type], Type],
) -> Iterator[tuple[tuple[str, str], Scheme | None]]:
    """Each kind and name that can stand at `node`, with its type. A later one hides an earlier."""
    is_here = where is seen.environment
    known = wanted.constructor if type(wanted) is TypeApp else None
    declared = known and find_declaration(seen.environment, known)
    if isinstance(node, tree.Select | tree.SetField | tree.Record | tree.RecordPattern):
        if type(wanted) is TypeApp and wanted.constructor.labels:
            own = zip(wanted.constructor.labels, wanted.arguments)
            yield from ((("field", label), Scheme((), t)) for label, t in own)
            return
        owners = [declared] if declared and declared.fields else None
        for owner in owners or [label.owner for label in where.labels.values()]:
            yield from ((("field", f.label), _field(owner, f.scheme, wanted)) for f in owner.fields)
        return
    yield from ((("module", name), None) for name in where.modules)
    if isinstance(node, tree.TypeName):
        yield from ((("type", name), None) for name in where.types)
    if not isinstance(node, tree.Expression | tree.Pattern | None):
        return
    for each in (
        *where.constructors.values(),
        *(constructors_of(declared) if declared and is_here else ()),
    ):
        yield ("constructor", each.name), _constructor(each)
    if not isinstance(node, tree.Pattern):
        yield from ((("value", name), entry.scheme) for name, entry in where.entries.items())
        for name, meaning in seen.scope.items() if is_here else ():
            yield ("value", name), substituted(as_scheme(meaning), solved)


def _field(owner: TypeDeclaration, scheme: Scheme, record: Type | None) -> Scheme:
    whole = Scheme(owner.meaning.variables, scheme.body)
    is_its_own = type(record) is TypeApp and record.constructor == owner.constructor
    return (
        Scheme((), whole.at(record.arguments)) if is_its_own and type(record) is TypeApp else whole
    )


def _constructor(known: DataConstructor) -> Scheme:
    assert type(known.scheme.body) is TypeApp
    *fields, result = known.scheme.body.arguments
    argument = product(*fields) if fields[1:] else fields and fields[0]
    return Scheme(known.scheme.variables, function(argument, result) if argument else result)


def _rank(scheme: Scheme | None, wanted: Type | None, environment: Environment) -> int:
    """0 if it has the type that is `wanted`, 1 if a call of it has, and else 2.

    A result that is any type at all, as that of `raise` is, says nothing.
    """
    t = scheme.body if scheme and type(wanted) is TypeApp else None
    while scheme and wanted and t is not None and t not in scheme.variables:
        if is_fitting(Scheme(scheme.variables, t, scheme.constraints), wanted, environment, True):
            return int(t is not scheme.body)
        t = t.arguments[-1] if type(t) is TypeApp and t.constructor == ARROW else None
    return 2
