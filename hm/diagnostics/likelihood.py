"""The chance that a fix is what the program's author meant. Only a likely fix is offered."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import exp, log, log2

from hm import tree
from hm.diagnostics import weights
from hm.diagnostics.evidence import Evidence, Facts, weighed
from hm.diagnostics.fixes import Mend
from hm.diagnostics.guesses import Guess
from hm.diagnostics.suspects import Suspect
from hm.traversal import walk

Shares = list[tuple[Suspect, float]]  # the suspects, likeliest first, each with its probability

_NUMERIC = ("arithmetic", "literal")
# These facts about the suspect that a fix changes are weighed anew for each kind of fix.
_TELLING = re.compile(
    r"is |stands as |(has|needs) .* type$|makes an inf|a name in scope|a hole mends (ev|ot)"
)


def likely(evidence: Evidence, shares: Shares) -> list[Mend]:
    """The mends that can be made and are likely enough, the likeliest first."""
    mends = candidates(evidence)
    chances = [_chance(evidence, shares, mend) for mend in mends]
    order = sorted(range(len(mends)), key=lambda i: -chances[i])
    return [mends[i] for i in order if chances[i] >= weights.THRESHOLD]


def _chance(evidence: Evidence, shares: Shares, mend: Mend) -> float:
    """A whole mend is likely enough if a fixed rule picks it, or its kind was too rare to fit."""
    guess = mend.guess
    is_fitted = any(name.startswith(f"{guess.kind}: ") for name in weights.FIXES)
    is_trusted = not is_fitted or _rebuilds(evidence, guess) or _writes_floats(guess)
    fitted = 1 / (1 + exp(-weighed(facts(evidence, shares, mend), weights.FIXES)))
    return max(fitted * is_fitted, weights.THRESHOLD * (is_trusted and not mend.left))


def candidates(evidence: Evidence) -> list[Mend]:
    """The mends that may be offered. Two rules are fixed, since the data could not teach them.

    Whoever wrote `x / 2.0` or `x /. 2` meant floats, so the rest changes to suit. And in
    `Some x -> x` beside `None -> None`, the fix is `Some x -> Some x`, which rebuilds the value.
    """
    mends = [mend for mend in evidence.mends if mend.guess.edits]
    whole = [mend for mend in mends if not mend.left]
    if any(_writes_floats(mend.guess) for mend in whole):
        mends = [m for m in mends if m.guess.kind not in _NUMERIC or _writes_floats(m.guess)]
    return [mend for mend in whole if _rebuilds(evidence, mend.guess)] or mends


def _writes_floats(guess: Guess) -> bool:
    return guess.kind in _NUMERIC and any(
        "." in text and '"' not in text for _, text in guess.edits
    )


def facts(evidence: Evidence, shares: Shares, mend: Mend) -> Facts:
    """What is known of a mend. Each fact counts once for all kinds, and once more for its own."""
    guess, site = mend.guess, evidence.site
    there = [
        (suspect, share)
        for suspect, share in shares
        if guess.at is suspect.node
        or guess.at is site.parent(suspect.node)
        or suspect is evidence.around(guess.at)
    ]
    general = {name: float(n) for name, n in _general(evidence, shares, there, mend) if n}
    marks = re.sub(r"[\w\s']+", "", "".join(text for _, text in guess.edits[:2]))[:3]
    special = general | {f"writes {marks or 'no mark'}": 1.0}
    if own := next((s for s, _ in there if s.node is guess.at), None):
        special |= {n: 1.0 for n in evidence.facts(own) if _TELLING.match(n)}
    return general | {f"{guess.kind}: {name}": n for name, n in special.items()}


def _general(
    evidence: Evidence, shares: Shares, there: Shares, mend: Mend
) -> Iterator[tuple[str, float]]:
    guess = mend.guess
    rivals = [m.guess for m in evidence.mends if m is not mend and m[1:] <= mend[1:]]
    yield "is a fix", True
    yield "suspicion", log(sum(share for _, share in there) + 0.01)
    yield "is at the first suspect", bool(there) and there[0][0] is shares[0][0]
    yield "edits", log2(len(guess.edits))
    yield "leaves a problem", mend.left > 0
    yield "mends several problems", len(evidence.problems) - mend.left > 1
    yield "mends other definitions", mend.elsewhere < len(evidence.site.elsewhere)
    yield "another mends more", any(m[1:] < mend[1:] for m in evidence.mends)
    yield "rivals of its kind", log2(1 + sum(g.kind == guess.kind for g in rivals))
    yield "rivals that leave a blank", log2(1 + sum(not g.edits for g in rivals))
    yield "other rivals", log2(1 + sum(g.kind != guess.kind and bool(g.edits) for g in rivals))
    yield "suspects", log2(1 + len(shares))
    if isinstance(guess.node, tree.Var) and isinstance(guess.replacement, tree.Var):
        old, new = guess.node.name, guess.replacement.name
        yield "the names are alike", old[:2] == new[:2] or old[:-1] in (new, new[:-1] or None)
        binder = evidence.site.binder_of.get(id(guess.node))
        yield (
            "the old name is left unused",
            binder is not None and not evidence.site.uses_of(binder)[1:],
        )


def _rebuilds(evidence: Evidence, guess: Guess) -> bool:
    """Whether it puts back a constructor that a case around it took off."""
    if guess.kind != "wrapper" or not isinstance(made := guess.replacement, tree.Construct):
        return False
    cases = [a for a in evidence.site.ancestors(guess.at) if isinstance(a, tree.Case)]
    matched = (n for case in cases for n in walk(case.pattern) if type(n) is tree.ConstructPattern)
    return any(pattern.name == made.name for pattern in matched)
