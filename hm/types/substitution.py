"""Substitutions, as in TAPL 22.1."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from pyrsistent import PMap, pmap

from hm.types.notation import ML, Notation
from hm.types.printing import Names
from hm.types.terms import Type, TypeVar, require_type, rewrite


class Substitution(Mapping[TypeVar, Type]):
    """An immutable map from variables to types. Call it to apply it.

    Its clauses apply simultaneously: `[X ↦ bool, Y ↦ X -> X]` maps `Y` to `X -> X`.
    """

    __slots__ = ("_clauses",)

    def __init__(self, clauses: Mapping[TypeVar, Type] | None = None) -> None:
        given = clauses or {}
        self._clauses: PMap[int | str, Type] = pmap(
            {_name(x): require_type(t) for x, t in given.items() if x != t}
        )

    def __call__(self, t: Type) -> Type:
        """σ(T)"""
        return rewrite(require_type(t), self._image, {})

    def compose(self, other: Substitution) -> Substitution:
        """σ∘γ, where σ is this substitution and γ is `other`: `(σ∘γ)(T) = σ(γ(T))`."""
        done: dict[int, Type] = {}
        return self | {x: rewrite(t, self._image, done) for x, t in other.items()}

    def __or__(self, clauses: Mapping[TypeVar, Type]) -> Substitution:
        """This substitution with `clauses` added, or put in place of its own."""
        changed = self._clauses.evolver()
        for x, t in clauses.items():
            if x != t:
                changed[x.name] = t
            elif x.name in self._clauses:
                del changed[x.name]
        merged = Substitution.__new__(Substitution)
        merged._clauses = changed.persistent()
        return merged

    def _image(self, x: TypeVar) -> Type:
        return self._clauses[x.name] if x.name in self._clauses else x  # noqa: SIM401

    def __getitem__(self, x: TypeVar) -> Type:
        return self._clauses[x.name]

    def __iter__(self) -> Iterator[TypeVar]:
        return map(TypeVar, sorted(self._clauses, key=lambda name: (type(name) is str, name)))

    def __len__(self) -> int:
        return len(self._clauses)

    def __hash__(self) -> int:
        return hash(self._clauses)

    def __repr__(self) -> str:
        return self.text()

    def text(self, notation: Notation = ML) -> str:
        """`[X ↦ int, Y ↦ bool]`, with its types written in `notation`."""
        show = Names(notation, keep=[*self, *self.values()]).show
        return f"[{', '.join(f'{show(x)} ↦ {show(t)}' for x, t in self.items())}]"


def _name(x: object) -> int | str:
    if not isinstance(x, TypeVar):
        raise TypeError(f"expected an hm.TypeVar to substitute for, not {type(x).__name__}")
    return x.name


def compose(sigma: Substitution, gamma: Substitution) -> Substitution:
    """σ∘γ: the substitution that applies `gamma`, then `sigma`."""
    return sigma.compose(gamma)
