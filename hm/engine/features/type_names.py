"""New types: what each is called, what makes it distinct, and where it stops being in scope."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from hm.engine.core.inference import Feature, Inference
from hm.engine.environment import Environment
from hm.engine.stamps import stamp
from hm.types.terms import TypeConstructor

_FREE_WORK = 30_000  # for each phrase, so that the budget never limits a program's length


class Boundary(NamedTuple):
    """A functor, a signature or a local declaration: Γ outside it, and the types new inside it."""

    outside: Environment
    types: list[TypeConstructor]


class TypeNames(Feature):
    def __init__(self, environment: Environment) -> None:
        self.declared, self.edit = environment.supply.declared, environment.supply.edit
        self.prefix = ""  # the path of the module that is being defined, such as `Outer.Inner.`
        self.made: list[TypeConstructor] = []  # the new types inside the innermost boundary
        self.boundaries: list[Boundary] = []  # those that inference is inside, the innermost last
        self.work = 0


def unique(w: Inference, *content: object) -> int:
    """A stamp for what `content` declares, other than that of the same declaration made earlier."""
    names, key = w.feature(TypeNames), stamp(content)
    names.declared = names.declared.set(key, count := names.declared.get(key, 0) + 1)
    return stamp(key, count, names.edit)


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
def boundary(w: Inference, prefix: str, outside: Environment) -> Iterator[list[TypeConstructor]]:
    """As `inside`, and collect the types that are new in this block."""
    names = w.feature(TypeNames)
    around, names.made = names.made, []
    names.boundaries.append(Boundary(outside, names.made))
    with inside(w, prefix):
        yield names.made
    names.boundaries.pop()
    names.made = around
