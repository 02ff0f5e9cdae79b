"""New types: what each is called, what makes it distinct, and where it stops being in scope."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from hm import tree
from hm.engine.core.inference import Feature, Inference
from hm.engine.descriptions import Application, Module, Signature, TypeDeclaration, types_of
from hm.engine.environment import Environment, find_type
from hm.engine.stamps import stamp
from hm.types.terms import TypeConstructor

_FREE_WORK = 30_000  # for each phrase, so that the budget never limits a program's length


class Boundary:
    """What is new inside a functor, a signature, a local declaration, or the whole phrase."""

    def __init__(self, is_applicative: bool = False) -> None:
        self.is_applicative = is_applicative  # whether it is the body of a functor with a parameter
        self.types: list[TypeConstructor] = []
        self.modules: set[int] = set()  # by their stamps
        self.applications: list[Application] = []

    def add(self, made: Signature) -> Module:
        """Take in all that is new in a module, and give that module."""
        self.types += made.bound
        self.modules |= made.inner
        self.applications += made.applications
        return made.module

    def around(self, module: Module) -> Signature:
        """`module`, with all that is new in here bound."""
        return Signature(
            tuple(self.types), module, frozenset(self.modules), tuple(self.applications)
        )


class TypeNames(Feature):
    def __init__(self, environment: Environment) -> None:
        self.declared, self.origin = environment.supply.declared, environment.supply.origin
        self.prefix = ""  # the path of the module that is being defined, such as `Outer.Inner.`
        self.boundaries = [Boundary()]  # those that inference is inside, the innermost last
        self.work = 0


class AppliedPath:
    """The key of the rule that finds a type such as `Set.Make(Int).t`, which modules supply."""


def type_named(w: Inference, node: tree.TypeName) -> TypeDeclaration | None:
    if node.module is None:
        return find_type(w.environment, node.name)
    return cast("TypeDeclaration | None", w.rules[AppliedPath](w, node))


def innermost(w: Inference) -> Boundary:
    return w.feature(TypeNames).boundaries[-1]


def unique(w: Inference, *content: object) -> int:
    """A stamp for what `content` declares, other than that of the same declaration made earlier."""
    names = w.feature(TypeNames)
    key = stamp(content, names.origin, names.prefix)
    names.declared = names.declared.set(key, count := names.declared.get(key, 0) + 1)
    return stamp(key, count)


def pay(w: Inference, amount: int) -> None:
    """Charge for work on modules, which can grow exponentially with the program."""
    names = w.feature(TypeNames)
    names.work += amount
    if names.work > _FREE_WORK:
        w.solver.budget.spend(min(amount, names.work - _FREE_WORK))


@contextmanager
def inside(w: Inference, prefix: str | None = None) -> Iterator[None]:
    """What is declared in this block is in the module `prefix`, and leaves Γ after it."""
    names = w.feature(TypeNames)
    around = w.environment, names.prefix
    names.prefix = names.prefix if prefix is None else prefix
    yield
    w.environment, names.prefix = around


@contextmanager
def boundary(w: Inference, prefix: str = "", is_applicative: bool = False) -> Iterator[Boundary]:
    """As `inside`, and collect what is new in this block."""
    boundaries = w.feature(TypeNames).boundaries
    boundaries.append(Boundary(is_applicative))
    with inside(w, prefix):
        yield boundaries[-1]
    boundaries.pop()


@contextmanager
def generated(w: Inference) -> Iterator[set[int]]:
    """After this block, the stamps of its new types, but for those that a path can name."""
    here, stamps = innermost(w), set[int]()
    types, applications = len(here.types), len(here.applications)
    yield stamps
    stamps.update(c.stamp for c in here.types[types:])
    for application in here.applications[applications:]:
        stamps.difference_update(d.stamp for _, d in types_of(application.result))
