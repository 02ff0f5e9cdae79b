"""A type must not be used where nothing can name it. There are three ways in which it could be.

- It is local to an expression or a functor, and something outside takes it on.
- It is hidden, as by `open struct … end`, and an item that stays visible mentions it.
- It is declared after a weak variable was made, and then becomes that variable's solution.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from functools import partial

from hm import tree
from hm.base.frozen import replace
from hm.engine.core.inference import Feature, Inference, Scope
from hm.engine.descriptions import (
    DataConstructor,
    Entry,
    Functor,
    Item,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
    types_of,
)
from hm.engine.environment import Environment, Known
from hm.engine.features.declarations import same_type
from hm.engine.features.type_names import TypeNames, innermost, pay, unique
from hm.engine.problems import Fault, Misuse
from hm.engine.realization import Realization
from hm.types.schemes import Scheme, as_scheme, free_variables
from hm.types.terms import Type, TypeApp, TypeConstructor, TypeVar, Variance, parts, product


def check_local(
    w: Inference, node: tree.Node, local: list[TypeConstructor], scope: Scope, *more: Type
) -> None:
    """No type of `local` may be reached from the names in `scope`, or from `more`."""
    outside = [as_scheme(meaning) for meaning in scope.values()] if scope else []
    reached = [*more, *[x for scheme in outside for x in free_variables(scheme)]]
    pay(w, len(outside))
    if found := _first_mention(w, reached, {c.stamp for c in local}):
        w.fail(Misuse(node, Fault.ESCAPES, found.name))


def check_hidden(
    w: Inference, node: tree.Node, items: Iterable[Item], hidden: Collection[int]
) -> None:
    """No item may mention a type whose stamp is `hidden`."""
    for item in items if hidden else ():
        if found := _first_mention(w, _mentioned(item.meaning), hidden):
            w.fail(Misuse(node, Fault.HIDDEN_TYPE, found.name, detail=item.name))
            return


def _first_mention(
    w: Inference, types: Iterable[Type], stamps: Collection[int]
) -> TypeConstructor | None:
    whole = product(*types)
    pay(w, len(whole.arguments))
    mentioned = (t.constructor for t in parts(w.solver.apply(whole)) if type(t) is TypeApp)
    return next((c for c in mentioned if c.stamp in stamps), None)


def _mentioned(description: object) -> Iterator[Type]:
    match description:
        case Entry(scheme) | DataConstructor(_, scheme):
            yield scheme.body
        case TypeDeclaration(meaning, variants):
            yield from (meaning.body, *[t for v in variants or () for t in v.fields])
            yield from (f.scheme.body for d in (description, *description.inline) for f in d.fields)
        case Structure(items):
            yield from (t for item in items if not item.alias for t in _mentioned(item.meaning))
        case Signature(_, inner) | Functor(_, inner):
            yield from _mentioned(inner)


def avoiding(w: Inference, node: tree.Node, module: Structure, hidden: set[int]) -> Module:
    """A functor's result without the `hidden` types of its argument, which has no name.

    A type whose definition mentions one becomes abstract. If that is all of its definition, as in
    `type elt = X.t`, it serves as a name for the hidden type.
    """
    hidden = hidden - {d.stamp for _, d in types_of(module)}
    if not hidden:
        return module
    r = _Abstracting(w, hidden)
    for path, declared in types_of(module):
        r.consider(w.feature(TypeNames).prefix + path, declared)
    result = r.module(module)
    assert isinstance(result, Structure)
    check_hidden(w, node, result.items, hidden)
    return result


class _Abstracting(Realization):
    """Puts a new abstract type wherever the expansion of an alias stands."""

    def __init__(self, w: Inference, hidden: set[int]) -> None:
        super().__init__(w.solver.apply, partial(pay, w), {})
        self._w, self._hidden = w, hidden
        self._aliases: list[tuple[Scheme, TypeConstructor]] = []

    def consider(self, name: str, declared: TypeDeclaration) -> None:
        meaning, self._done = self.scheme(declared.meaning), {}
        if _first_mention(self._w, [meaning.body], self._hidden):
            variance = (Variance.INVARIANT,) * len(meaning.variables)
            self._aliases.append((meaning, TypeConstructor(name, variance, unique(self._w, name))))
            innermost(self._w).types.append(self._aliases[-1][1])

    def rebuilt(self, t: TypeApp, arguments: tuple[Type, ...]) -> Type:
        whole = super().rebuilt(t, arguments)
        for alias, abstract in self._aliases:
            if (found := _arguments(alias, whole)) is not None:
                return abstract(*found)
        return whole

    def declaration(self, d: TypeDeclaration) -> TypeDeclaration:
        new = super().declaration(d)
        must_hide = _first_mention(self._w, _mentioned(new), self._hidden)
        return replace(new, variants=None, fields=(), inline=()) if must_hide else new


def _arguments(alias: Scheme, t: Type) -> list[Type] | None:
    """The arguments with which `alias` expands to `t`, if there are any."""
    images: dict[Type, Type] = {}
    pairs, visited = [(alias.body, t)], set()
    while pairs:
        pattern, part = pairs.pop()
        if type(pattern) is TypeVar:
            images[pattern] = part
        elif type(part) is TypeApp and id(pattern) not in visited:
            visited.add(id(pattern))
            pairs += zip(pattern.arguments, part.arguments)
    found = [images.get(x, x) for x in alias.variables]
    return found if same_type(alias.at(found), t) else None


class WeakVariables(Feature):
    """A weak variable's age is how many types Γ had when it was made. It can become only those."""

    def __init__(self, environment: Environment) -> None:
        self.ages = environment.solutions.ages
        self._settled: set[int | str] = set()  # solved, and with no variable left to solve

    def check(self, w: Inference, item: tree.Node) -> None:
        """Check the solutions that `item` has found, and give its new weak variables their age."""
        declarations = w.environment.declarations
        for x in list(w.solver.weak.values()):
            if x.newest <= 0 or x.name in self._settled:  # one of another program has no age here
                continue
            age, solution = self.ages.get(x.name, len(declarations)), w.solver.apply(x)
            for t in parts(solution):
                if type(t) is TypeVar:
                    self.ages = self.ages.set(t.name, min(age, self.ages.get(t.name, age)))
                elif _is_later(declarations.get(t.constructor.stamp), age):
                    self._settled.add(x.name)
                    w.fail(Misuse(item, Fault.DECLARED_LATER, t.constructor.name))
            if solution.newest < 0:
                self._settled.add(x.name)


def _is_later(known: Known | None, age: int) -> bool:
    return bool(
        known and known.rank >= age and known.declaration.is_new and known.declaration.is_scoped
    )
