"""`define-type` and `type-case`."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from pyrsistent import pmap

import hm
from hm import tree
from hm.tree import Expression
from parser.plai.reader import Datum, Group, Word
from parser.plai.scopes import Scope, Variant, wrong

if TYPE_CHECKING:
    from parser.plai.expressions import Expressions


def _family(*members: tuple[str, str, int]) -> dict[str, Variant]:
    family: list[Variant] = []
    family += [Variant(inner, False, arity, family) for _, inner, arity in members]
    return {name: variant for (name, _, _), variant in zip(members, family)}


_BUILT_IN = _family(("empty", "[]", 0), ("cons", "::", 2))
_BUILT_IN |= _family(("none", "none built-in", 0), ("some", "some built-in", 1))


def type_head(datum: Datum) -> tuple[Word, tuple[str, ...]]:
    """`Name` or `(Name 'a ...)`."""
    match datum:
        case Word():
            return datum, ()
        case Group([Word() as name, *written]):
            names = []
            for each in written:
                match each:
                    case Group([Word("quote"), Word(variable)]):
                        names.append(f"'{variable}")
                    case _:
                        wrong("a type's parameter is written `'a`", each.span)
            return name, tuple(names)
    wrong("expected the name of a type", datum.span)


def variant_parts(datum: Datum) -> tuple[Word, list[tuple[Word, Datum]]]:
    match datum:
        case Group([Word() as name, *written]):
            fields = []
            for each in written:
                match each:
                    case Group([Word() as label, Word(":"), annotation]):
                        fields.append((label, annotation))
                    case _:
                        wrong("a field is written `[name : type]`", each.span)
            return name, fields
    wrong("a variant is written `(name [field : type] ...)`", datum.span)


def generated(
    data: tree.DataType, variant: tree.Variant, names: Sequence[str]
) -> Iterator[tree.Definition]:
    """A variant's constructor, predicate and selectors, which have these `names`."""

    def on_it(index: int | None, answer: Expression, otherwise: Expression) -> Expression:
        parts = [
            tree.VarPattern("x") if i == index else tree.AnyPattern()
            for i in range(len(variant.fields))
        ]
        cases = [tree.Case(tree.ConstructPattern(variant.name, tuple(parts)), answer)]
        cases += [tree.Case(tree.AnyPattern(), otherwise)] * (len(data.variants) > 1)
        whole = tree.TypeName(data.name, tuple(map(tree.TypeUnknown, data.parameters)))
        return tree.Lambda(
            (tree.AnnotatedPattern(tree.VarPattern("it"), whole),),
            tree.Match(tree.Var("it"), tuple(cases)),
        )

    own = [f"x{i}" for i in range(len(variant.fields))]
    values = [
        tree.Lambda(
            tuple(map(tree.VarPattern, own)),
            tree.Construct(variant.name, tuple(map(tree.Var, own))),
        ),
        on_it(None, tree.Literal(True, hm.BOOL), tree.Literal(False, hm.BOOL)),
    ]
    for i, name in enumerate(names[2:]):
        message = tree.Literal(f"{name.split(' ')[0]}: contract violation", hm.STRING)
        values.append(on_it(i, tree.Var("x"), tree.Apply(tree.Var("fail form"), (message,))))
    for name, value in zip(names, values):
        yield tree.Definition((tree.Binding(tree.VarPattern(name), value),), implicit=True)


def type_case(forms: Expressions, form: Group, scope: Scope) -> Generator[Any, Any, Expression]:
    _, written, datum, *clauses = form.items
    subject = tree.Annotated(
        (yield forms.read(datum, scope)), (yield forms.type(written, scope)), datum.span
    )
    if isinstance(written, Word) and scope.types.get(written.name, "").endswith(" built-in"):
        wrong(f"`{written.name}` has no variants to tell apart", written.span, "type-case")
    covered: list[Variant] = []
    cases = []
    for clause in clauses:
        name, names, answer = _clause(clause, forms.file.spellings, scope)
        bound: dict[Hashable, Any] = {}
        if name.name == "else":
            if clause is not clauses[-1] or (covered and len(covered) == len(covered[0].family)):
                wrong("this `else` can never be reached", name.span, "type-case")
            pattern: tree.Pattern = tree.AnyPattern(name.span)
        else:
            covered.append(variant := _variant(name, len(names), covered, scope))
            parts = []
            for each in names:
                parts.append((yield from forms.parameter(each, scope, bound)))
            pattern = tree.ConstructPattern(variant.name, tuple(parts), name.span)
        cases.append(
            tree.Case(pattern, (yield forms.read(answer, scope.binding(bound))), None, clause.span)
        )
    if not cases:
        wrong("this `type-case` has no clause", form.span)
    if len(covered) == len(cases) and (
        missing := [v for v in covered[0].family if v not in covered]
    ):
        spoken = {"[]": "empty", "::": "cons"}.get(missing[0].name, missing[0].name.split(" ")[0])
        wrong(f"this `type-case` has no clause for `{spoken}`", form.items[0].span, "type-case")
    return tree.Match(subject, tuple(cases), False, form.span)


def _clause(
    clause: Datum, spellings: Sequence[str], scope: Scope
) -> tuple[Word, list[Datum], Datum]:
    match clause:
        case Group([Word("else") as name, answer]):
            return name, [], answer
        case Group([Word("empty") as name, answer]) if "plait" in spellings:
            return name, [], answer
        case Group([Group([Word() as name, *names]), answer]) if "plait" in spellings and (
            name.name != "empty" or scope.find(name)
        ):
            return name, names, answer
        case Group([Word() as name, Group(names), answer]) if "plai-typed" in spellings:
            return name, names, answer
    shape = (
        "[(variant field ...) answer]"
        if spellings[0] == "plait"
        else "[variant (field ...) answer]"
    )
    wrong(f"in {spellings[0]}, a clause of `type-case` is written `{shape}`", clause.span)


def _variant(name: Word, given: int, covered: list[Variant], scope: Scope) -> Variant:
    """A local name does not hide a variant from a clause."""
    found = scope._replace(local=pmap()).find(name)
    variant = found if isinstance(found, Variant) else _BUILT_IN.get(name.name)
    if variant is None:
        wrong(f"no type has a variant `{name.name}`", name.span, "unbound")
    if covered and variant.family is not covered[0].family:
        wrong(f"`{name.name}` is a variant of another type", name.span, "type-case")
    if variant in covered:
        wrong(f"there is already a clause for `{name.name}`", name.span, "type-case")
    if given != variant.arity:
        fields = f"{variant.arity} field{'s' * (variant.arity != 1)}"
        wrong(f"`{name.name}` has {fields}, but this clause names {given}", name.span, "arity")
    return variant
