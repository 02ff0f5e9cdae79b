"""Derivations as text, conclusion first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from hm.base.layout import wrap
from hm.explanation.data import Context, Derivation
from hm.explanation.narrator import LARGEST_TYPE, called, written
from hm.types.printing import Names
from hm.types.terms import Equation, Type, TypeVar

PLAIN = {sign: sign for sign in "⊢⇒|∅?"} | {name: name + "{}" for name in "ΓτDC"}
PLAIN |= {"∪": " ∪ ", "≠": " ≠ ", "occurs": " occurs in ", "box": "[{}]", ",": ", ", "…": " … "}
PLAIN |= {"set": "{{{}}}", "gap": "_" * 10}


class ConstraintSets:
    """Names the set of constraints of each judgment. One that adds nothing has its premise's."""

    def __init__(self, root: Derivation) -> None:
        self._numbers: dict[int, int] = {}  # by the identity of a judgment; 0 is the empty set
        self._definitions: list[tuple[list[int], Sequence[Equation]]] = []
        stack, order = [root], []
        while stack:
            order.append(d := stack.pop())
            stack += d.premises
        for d in reversed(order):
            parts = [number for premise in d.premises if (number := self._numbers[id(premise)])]
            if d.constraints or parts[1:]:
                self._definitions.append((parts, d.constraints or ()))
                parts = [len(self._definitions)]
            self._numbers[id(d)] = parts[0] if parts else 0

    def name(self, d: Derivation, signs: Mapping[str, str]) -> str:
        return signs["C"].format(number) if (number := self._numbers[id(d)]) else signs["∅"]

    def legend(self, show: Callable[[Type], str], signs: Mapping[str, str]) -> Iterator[str]:
        for number, (parts, own) in enumerate(self._definitions, 1):
            listed = signs[","].join(f"{show(left)} = {show(right)}" for left, right in own)
            sets = [*map(signs["C"].format, parts), *[signs["set"].format(listed)] * bool(own)]
            yield f"{signs['C'].format(number)} = {signs['∪'].join(sets)}"


class Contexts:
    """Names the contexts of some derivations: each is an earlier one with a few more names."""

    def __init__(self) -> None:
        self._numbers: dict[Context, int] = {(): 0}
        # A context, its base, and what it adds.
        self.definitions: list[tuple[int, int, Context]] = []

    def number(self, context: Context, around: Context) -> int:
        """`around` is the context of the conclusion that this one is a premise of."""
        if context not in self._numbers:
            extends = {name for name, _ in around} <= {name for name, _ in context}
            base = around if extends and around in self._numbers else ()
            self._numbers[context] = len(self._numbers)
            self.definitions.append(
                (
                    self._numbers[context],
                    self._numbers[base],
                    tuple(e for e in context if e not in base),
                )
            )
        return self._numbers[context]


def derivation_text(derivations: Sequence[Derivation], columns: int) -> str:
    return "\n\n".join("\n".join(_lines(root, columns)) for root in derivations)


def _lines(root: Derivation, columns: int) -> Iterator[str]:
    names, contexts, sets = Names(root.program.notation), Contexts(), ConstraintSets(root)
    stack: list[tuple[Derivation, Context, str, str]] = [(root, (), "", "")]
    while stack:
        d, around, branch, trunk = stack.pop()
        if len(trunk) > columns // 2:  # too deep to indent any further
            branch, trunk = ("..." + lead[-(columns // 2 - 6) :] for lead in (branch, trunk))
        number = contexts.number(d.context, around)
        found = names.show(d.type, LARGEST_TYPE) if d.type else "?"
        source = written(d.program, d.node, max(16, (columns - len(trunk)) // 2))
        defined = ", ".join(f"{n} : {names.show(s, LARGEST_TYPE)}" for n, s in d.defines)
        outcome = f"⇒ {defined}" if defined else f": {found}"
        outcome += "" if d.constraints is None else f" | {sets.name(d, PLAIN)}"
        text = f"Γ{number or ''} ⊢ {source} {outcome}   [{d.rule}]"
        if d.clash:
            left, right = (names.show(t, LARGEST_TYPE) for t in d.clash)
            relation = "occurs in" if type(d.clash[0]) is TypeVar else "can never equal"
            text += f"\nfails: {left} {relation} {right}"
        first, *rest = wrap(text, columns - len(trunk) - 2)
        yield branch + first
        yield from (trunk + ("│ " if d.premises else "  ") + line for line in rest)
        for i, premise in reversed(list(enumerate(d.premises, 1))):
            last = i == len(d.premises)
            stack.append(
                (
                    premise,
                    d.context,
                    trunk + ("└ " if last else "├ "),
                    trunk + ("  " if last else "│ "),
                )
            )
    for i, (number, base, added) in enumerate(contexts.definitions):
        entries = ", ".join(
            f"{called(name)} : {names.show(scheme, LARGEST_TYPE)}" for name, scheme in added
        )
        yield from wrap(
            f"{'      ' if i else 'where '}Γ{number} = Γ{base or ''}, {entries}", columns, " " * 8
        )
    for line in sets.legend(lambda t: names.show(t, LARGEST_TYPE), PLAIN):
        yield from wrap(f"      {line}", columns, " " * 8)
