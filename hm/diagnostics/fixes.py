"""Fixes: each guess is tried on the tree, and the best are then tried on the text."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, TypeAlias

from hm import tree
from hm.base.errors import Diagnostic, Edit, Fix
from hm.base.limits import Budget, OverBudget
from hm.diagnostics.guesses import LOSSY, Adviser, Guess, Place
from hm.diagnostics.phrasing import Phrasing
from hm.diagnostics.site import Site

Verify: TypeAlias = Callable[
    [Sequence[Edit], Budget], tuple[tuple[int, int], tuple[int, int]] | None
]
"""Gives how many syntax errors and ill-typed phrases a program has, without the edits and with."""

# These can hide one problem behind another, so they count only if they leave none.
_VAGUE = ("parentheses", "name", "operands", *LOSSY)
_MOST_GUESSES = 250
_MOST_VERIFIED = 5
_MOST_OFFERED = 2


class Mend(NamedTuple):
    """A guess that helps, with how many problems it leaves in its site and among the witnesses."""

    guess: Guess
    left: int
    elsewhere: int


def mends(site: Site, phrasing: Phrasing, places: Iterable[Place], problems: int) -> list[Mend]:
    """The guesses that leave fewer than `problems`, and make nothing worse elsewhere."""
    adviser = phrasing.program.language.service(Adviser)
    found, seen = [], set()
    guesses = (
        guess for place in places if not _is_assigned(place) for guess in adviser.guesses(place)
    )
    with suppress(OverBudget):
        for guess in islice(guesses, _MOST_GUESSES):
            if (key := guess.edits or (id(guess.node), guess.message)) not in seen:
                seen.add(key)
                left, _, elsewhere = site.attempt(replacing=(guess.node, guess.replacement))
                if len(left) < problems and (not left or len(elsewhere) <= len(site.elsewhere)):
                    found.append(Mend(guess, len(left), len(elsewhere)))
    return found


def _is_assigned(place: Place) -> bool:
    """Only a name can stand there, so it takes no other guess."""
    return any(type(n) is tree.Assign and n.target is place.node for n in place.around[:1])


def offered(ranked: Iterable[Mend], verify: Verify, work: Budget) -> tuple[Fix, ...]:
    """The first few that hold up once the text is edited, parsed and inferred."""
    fixes: list[Fix] = []
    with suppress(OverBudget):
        made = (m for m in ranked if m.guess.edits and not (m.left and m.guess.kind in _VAGUE))
        for mend in islice(made, _MOST_VERIFIED):
            if len(fixes) == _MOST_OFFERED or (fixes and mend.guess.kind in LOSSY):
                break
            if fixes and fixes[0].complete and mend.guess.kind == "name":
                continue  # another name nearly always fits, and is seldom what was meant
            before, after = verify(mend.guess.edits, work) or ((0, 0), (1, 1))
            is_complete = after == (0, 0)
            helps = after[0] <= before[0] and after[1] < before[1] + bool(mend.left)
            if is_complete or (helps and not fixes):
                fixes = [fix for fix in fixes if fix.complete]
                fixes.append(Fix(mend.guess.message, mend.guess.edits, is_complete))
    return tuple(fixes)


def syntax_fixes(
    phrasing: Phrasing, error: Diagnostic, verify: Verify, work: Budget
) -> tuple[Fix, ...]:
    """The first guess that makes the program check, or else the best that makes it parse."""
    best: tuple[Fix, ...] = ()
    least = math.inf
    guesses = phrasing.program.language.service(Adviser).rewrites(phrasing.text or "", error)
    with suppress(OverBudget):
        for message, edits in islice(guesses, _MOST_GUESSES // 3):
            before, after = verify(edits, work) or ((0, 0), (1, 1))
            if after == (0, 0):
                return (Fix(message, edits),)
            if after[0] < before[0] and after[1] < least:
                best, least = (Fix(message, edits, complete=False),), after[1]
    return best
