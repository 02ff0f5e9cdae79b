"""Making a module from a signature, and so applying a functor.

Functors are applicative: one functor on one named argument always gives the same types, so their
stamps are digests of the two modules' stamps. Inside a functor, `Set.Make (X)` depends on what `X`
will be. So a signature remembers such applications, and each is made again once `X` is known.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import cast

from hm.engine.core.inference import Inference
from hm.engine.descriptions import (
    Application,
    Functor,
    Module,
    Signature,
    Structure,
    TypeDeclaration,
)
from hm.engine.features.type_names import TypeNames, innermost, pay, unique
from hm.engine.realization import Realization
from hm.engine.stamps import stamp
from hm.types.schemes import Scheme

_LONGEST_CHAIN = 25  # of functors that each apply the next; the types beyond it are simply new


def realization(w: Inference, images: Mapping[int, Scheme], salt: int | None = None) -> Realization:
    return Realization(w.solver.apply, partial(pay, w), images, salt)


def instantiate(w: Inference, signature: Signature) -> Module:
    """A module of `signature` whose bound types are new, and are those of the current module."""
    r = realization(w, {}, unique(w, signature.module.stamp))
    return innermost(w).add(_opened(w, signature, r, w.feature(TypeNames).prefix, 0, False))


def result_of(
    w: Inference, functor: Functor, argument: Module, prefix: str, is_path: bool, depth: int = 0
) -> Signature:
    """What `functor` gives for an `argument` that fits it, with the new types bound.

    They are the same at each application if the application `is_path`, as `F (A)` is.
    """
    identity = functor.stamp, argument.stamp
    r = realization(w, {}, stamp(identity) if is_path else unique(w, identity))
    if functor.parameter:
        parameter = cast("Signature", functor.parameter.meaning)
        identify(r, argument, parameter.module, {c.stamp for c in parameter.bound})
        replay(w, parameter, r, prefix, depth)
    return _opened(w, functor.result, r, prefix, depth, is_path)


def _opened(
    w: Inference, signature: Signature, r: Realization, prefix: str, depth: int, is_path: bool
) -> Signature:
    """`signature` under `r`, with new types and modules in place of those that it binds."""
    new = r.renew(signature.bound, prefix)
    if is_path:
        r.generative.clear()
    renewed = dict(r.images) if signature.applications else r.images
    made = replay(w, signature, r, prefix, depth)
    types = [c for c, old in zip(new, signature.bound) if r.images[old.stamp] is renewed[old.stamp]]
    inner = {r.identity(each) for each in signature.inner if each not in r.actuals}
    return Signature(
        (*types, *[c for each in made for c in each.bound]),
        r.module(signature.module),
        frozenset(inner.union(*[each.inner for each in made])),
        tuple([application for each in made for application in each.applications]),
    )


def applied(
    w: Inference, functor: Functor, argument: Module, prefix: str, depth: int = 0
) -> Signature:
    """`result_of` the path `functor (argument)`, which remembers that application."""
    result = result_of(w, functor, argument, prefix, True, depth)
    application = Application(functor, argument, result.module, prefix)
    return Signature(result.bound, result.module, result.inner, (application,))


def replay(
    w: Inference, signature: Signature, r: Realization, prefix: str = "", depth: int = 0
) -> list[Signature]:
    """Make the applications of `signature` again, and let `r` map each old result to the new."""
    r.inner |= signature.inner
    made, bound = [], {c.stamp for c in signature.bound}
    for old in signature.applications if depth < _LONGEST_CHAIN else ():
        functor, argument = r.operand(old.functor), r.operand(old.argument)
        if isinstance(functor, Functor):
            made.append(applied(w, functor, argument, prefix + old.prefix, depth + 1))
            identify(r, made[-1].module, old.result, bound)
    return made


def identify(r: Realization, given: Module, wanted: Module, bound: set[int]) -> None:
    """Let `r` map the `bound` types of `wanted`, and its modules, to their counterparts in `given`.

    A type is defined by the first item that is a name for it, and is then taken out of `bound`.
    """
    r.actuals[wanted.stamp] = given
    if not (isinstance(given, Structure) and isinstance(wanted, Structure)):
        return
    for item in wanted.items:
        found, asked = given.counterpart(item), item.meaning
        if isinstance(found, TypeDeclaration) and isinstance(asked, TypeDeclaration):
            for ours, theirs in zip((found, *found.inline), (asked, *asked.inline)):
                fits = len(ours.meaning.variables) == len(theirs.meaning.variables)
                if theirs.stamp in bound and fits:
                    r.images[theirs.stamp] = ours.meaning
                    bound.remove(theirs.stamp)
        elif isinstance(found, Module) and isinstance(asked, Module) and not item.alias:
            identify(r, found, asked, bound)
