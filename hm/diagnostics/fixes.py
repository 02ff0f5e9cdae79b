"""Fixes: each guess is tried on the tree, and the best are then tried on the text."""

import operator
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, TypeAlias

from hm import tree
from hm.base.errors import Diagnostic, Edit, Fix
from hm.base.frozen import replace
from hm.base.limits import Budget, OverBudget
from hm.diagnostics.guesses import LOSSY, Adviser, Guess, Place, Repair
from hm.diagnostics.phrasing import Phrasing
from hm.diagnostics.site import Site
from hm.engine.problems import Problem

Verify: TypeAlias = Callable[
    [Sequence[Edit], Budget], tuple[tuple[int, int], tuple[int, int]] | None
]
"""Gives how many syntax errors and ill-typed phrases a program has, without the edits and with."""

# These can hide one problem behind another, so they count only if they leave none.
_VAGUE = ("parentheses", "name", "operands", *LOSSY)
_MOST_GUESSES = 250
_MOST_VERIFIED = 5
_MOST_OFFERED = 2
_MOST_REPAIRS = 40


class Mend(NamedTuple):
    """A guess that helps, with how many problems it leaves in its site and among the witnesses."""

    guess: Guess
    left: int
    elsewhere: int


def mends(
    site: Site, phrasing: Phrasing, places: Iterable[Place], problems: list[Problem]
) -> list[Mend]:
    """The guesses that are rid of the first of `problems`, and make nothing worse elsewhere."""
    adviser = phrasing.program.language.service(Adviser)
    found, seen, others = [], set(), {id(problem.node) for problem in problems[1:]}
    guesses = (
        guess for place in places if not _is_assigned(place) for guess in adviser.guesses(place)
    )
    with suppress(OverBudget):
        for guess in islice(guesses, _MOST_GUESSES):
            if (key := guess.edits or (id(guess.node), guess.message)) not in seen:
                seen.add(key)
                left, _, elsewhere = site.attempt(replacing=(guess.node, guess.replacement))
                # One that leaves other problems must be rid of the first, and bring in no new one.
                settles = {id(problem.node) for problem in left} <= others
                if not left or (settles and len(elsewhere) <= len(site.elsewhere)):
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
            fix = verified(Fix(mend.guess.message, mend.guess.edits), verify, work, bool(mend.left))
            if fix and (fix.complete or not fixes):
                fixes = [*[each for each in fixes if each.complete], fix]
            if len(fixes) == _MOST_OFFERED:
                break
    return tuple(fixes)


def verified(fix: Fix, verify: Verify, work: Budget, may_leave_some: bool = False) -> Fix | None:
    """`fix`, if it leaves fewer phrases with no type. If it `may_leave_some` problems in its own
    phrase, it need only make nothing worse.
    """
    before, after = verify(fix.edits, work) or ((0, 0), (1, 1))
    helps = after[0] <= before[0] and after[1] < before[1] + may_leave_some
    return replace(fix, complete=after == (0, 0)) if helps or after == (0, 0) else None


def repaired(phrasing: Phrasing, error: Diagnostic, verify: Verify, work: Budget) -> Diagnostic:
    """`error` with the first repair that makes the program check, or else is rid of the error and
    brings in no other.
    """
    best: tuple[Repair, bool] | None = None
    repairs = phrasing.program.language.service(Adviser).repairs(phrasing.text or "", error)
    with suppress(OverBudget):
        for repair in islice(repairs, _MOST_REPAIRS):
            before, after = verify(repair.edits, work) or ((0, 0), (1, 1))
            if after == (0, 0):
                best = repair, True
                break
            if best is None and after != before and all(map(operator.le, after, before)):
                best = repair, False
    if best is None or (error.fixes and not best[1]):
        return error
    (slip, span, message, edits), is_complete = best
    error = replace(error, fixes=(Fix(message, edits, is_complete),))
    return replace(error, message=slip, span=span, labels=(), notes=()) if slip else error
