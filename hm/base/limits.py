"""Bounds on everything that can blow up. They count work, not time, so results repeat."""

from __future__ import annotations

from collections.abc import Callable

from hm.base.errors import Diagnostic, Error
from hm.base.frozen import frozen


@frozen
class Limits:
    """How much hm does before it gives up with the code `limit`; see docs/limits.md."""

    source_bytes: int = 10 * 1024 * 1024
    tokens: int = 4_000_000
    nesting: int = 400_000
    type_work: int = 1_200_000
    copied_nodes: int = 300_000
    match_work: int = 2_000_000
    blame_work: int = 200_000
    explained_nodes: int = 600
    run_steps: int = 20_000_000
    run_depth: int = 500_000


DEFAULT_LIMITS = Limits()


SMALL_WALK = 200
"""A walk over no more parts than this is free, so a budget never limits a program's length."""


class Budget:
    """Work left to spend on one thing, and how deep that work may nest."""

    def __init__(self, amount: int, complaint: str, nesting: int = DEFAULT_LIMITS.nesting) -> None:
        self.left = amount
        self.nesting = nesting
        self.complaint = complaint

    def spend(self, amount: int) -> None:
        self.left -= amount
        if self.left < 0:
            raise OverBudget(Diagnostic("limit", self.complaint))

    def walked(self, parts: int) -> None:
        """Pay for a walk over that many parts of a type."""
        if parts > SMALL_WALK:
            self.spend(parts)


class OverBudget(Error):
    """A `Budget` ran out."""


class Abandoned(Exception):
    """The result of some work is no longer wanted."""


class Yielding(Budget):
    """A budget that also asks, each time, whether its work `gives_way` to something newer."""

    def __init__(self, amount: int, complaint: str, gives_way: Callable[[], bool]) -> None:
        super().__init__(amount, complaint)
        self._gives_way = gives_way

    def spend(self, amount: int) -> None:
        if self._gives_way():
            raise Abandoned
        super().spend(amount)
