"""Two more views of the equations that the algorithm `constraints` collects."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress

from hm.base.frozen import replace
from hm.base.limits import OverBudget
from hm.explanation.data import Derivation, Explanation
from hm.types.schemes import Scheme, substituted
from hm.types.terms import Equation, Type, TypeVar, rewrite
from hm.types.unification import UnificationError, solve


def conflict(equations: Sequence[Equation]) -> list[int]:
    """The numbers of some equations that have no solution, but have one if any of them is left out.

    The shortest prefix with no solution ends in one of them. Keep that, and look again before it.
    """

    def fails(count: int) -> bool:
        with suppress(OverBudget):
            try:
                solve([*[equations[i] for i in kept], *equations[:count]])
            except UnificationError:
                return True
        return False

    kept: list[int] = []
    count = len(equations)
    while not fails(0) and fails(count):
        count = bisect_left(range(count), True, key=fails) - 1
        kept.insert(0, count)
    return kept


def constraint_proofs(explanation: Explanation) -> list[Derivation]:
    """TAPL's derivations of `Γ ⊢ t : T | C`, in which no equation is solved but those of a `let`.

    TAPL names only what is unknown, where hm's tables name every expression. So each equation that
    only says what such a name stands for is put in, and left out.
    """
    own = {id(node): x for node, x in explanation.variables}
    meanings: dict[Type, Type] = {}
    stated: dict[int, list[Equation]] = {}
    for node, (left, right) in explanation.equations:
        if left == own.get(id(node)):
            meanings[left] = right
        else:
            stated.setdefault(id(node), []).append((left, right))

    def resolved(t: Type) -> Type:
        while t in meanings:
            t = meanings[t]
        return t

    def plain(t: Type) -> Type:
        return rewrite(t, lambda x: x, {}, lambda u: resolved(u) if type(u) is TypeVar else u)

    order = list(explanation.derivations)
    for each in order:  # which grows
        order += each.premises
    done: dict[int, Derivation] = {}
    for d in reversed(order):
        last = explanation.steps[d.steps[-1]] if d.steps else None
        t = own.get(id(d.node)) or (last.type if last and last.node is d.node else None)
        context: Sequence[tuple[str, Scheme]] = last.context if last and d.type else d.context
        done[id(d)] = replace(
            d,
            rule=f"CT-{d.rule}",
            context=tuple([(name, substituted(scheme, plain)) for name, scheme in context]),
            type=plain(t) if t and d.type else None,
            premises=tuple([done[id(premise)] for premise in d.premises]),
            clash=None,
            constraints=tuple([(plain(a), plain(b)) for a, b in stated.get(id(d.node), ())]),
        )
    return [done[id(root)] for root in explanation.derivations]
