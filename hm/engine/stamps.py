"""Where new identities come from: numbers for type variables, and stamps for declared types.

No counter could keep apart the types of two environments that grew separately, and a global one
would make inference unrepeatable. So a stamp is a digest of how its type was declared.
"""

from __future__ import annotations

from typing import NamedTuple

from pyrsistent import PMap, pmap

from hm.types.terms import STAMPED, Type, TypeVar, parts

try:  # `hashlib` would load all of OpenSSL, to give this very function
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b


class Supply(NamedTuple):
    """All that keeps a phrase's new variables and types apart from those made before."""

    variable: int = 1  # the number of the next type variable
    declared: PMap[int, int] = pmap()  # for each declaration's digest, how often it has been made
    origin: int = 0  # a digest of the program being inferred, whose types differ from any other's
    lineage: int = 0  # a digest of the programs that have left weak variables here

    def at_least(self, variable: int) -> Supply:
        """This supply, with no number below `variable` left in it."""
        return self._replace(variable=variable) if variable > self.variable else self


def stamp(*content: object) -> int:
    """An identity that is the same for the same `content`, in every process."""
    return STAMPED + int.from_bytes(blake2b(repr(content).encode(), digest_size=12).digest())


def outline(t: Type) -> list[object]:
    """All that tells `t` from another type, as content for a `stamp`."""
    places: dict[int, int] = {}
    rows: list[object] = []
    for part in parts(t):
        places[id(part)] = len(rows)
        if type(part) is TypeVar:
            rows.append(part.name)
        else:
            made = part.constructor
            own = made.stamp if made.stamp > STAMPED else (made.name, made.stamp, made.labels)
            rows.append((own, [places[id(argument)] for argument in part.arguments]))
    return rows
