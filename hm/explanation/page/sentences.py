"""Each step as whole sentences, for a reader who has not met the algorithm. Backticks mark code."""

from __future__ import annotations

from hm.diagnostics.phrasing import Phrasing, reason
from hm.engine.modes import Algorithm, Restriction
from hm.explanation.data import Step
from hm.explanation.narrator import Narrator, called, written
from hm.types.schemes import Scheme, free_variables
from hm.types.terms import TypeVar

_MOVES = {
    "solve": "These are the equations that have been collected so far. Now they are solved.",
    "substitute": "What is solved already is put into {}.",
    "switch sides": "{} is turned round, so that its variable is on the left.",
    "split": "Both sides of {} have the same shape, so their parts must be equal.",
    "drop": "{} holds already, so it is dropped.",
    "bind": "{} solves a variable, so it joins the substitution.",
}


def told(narrator: Narrator, step: Step) -> str:
    program, name = narrator.explanation.program, f"`{called(step.name or '')}`"
    left, right = (
        (f"`{narrator.type(side)}`" for side in step.equation) if step.equation else ("", "")
    )
    if step.action in _MOVES:
        return _MOVES[step.action].format(f"{left[:-1]} = {right[1:]}")
    if step.clash:
        one, other = (f"`{narrator.type(side)}`" for side in step.clash)
        tried = (
            f"{left} must equal {right}, but " if step.equation not in (None, step.clash) else ""
        )
        if type(step.clash[0]) is TypeVar:
            return f"{tried}{one} occurs in {other}, so no finite type makes the two equal."
        return f"{tried}{one} can never equal {other}."
    if step.action == "unify":
        solved = [
            f"`{narrator.type(x)}` is `{narrator.type(t)}`" for x, t in (step.unifier or {}).items()
        ]
        outcome = f"so {' and '.join(solved)}" if solved else "and it does already"
        return f"This rule needs {left} to equal {right}, {outcome}."
    if step.type is None or step.action in ("instance", "default"):
        return f"{narrator.sentence(step)}."
    t = f"`{narrator.type(step.type)}`"
    if step.action == "assume":
        is_unknown = type(step.type) is TypeVar
        return (
            f"Nothing is known of {name} yet, so it gets the type {t}."
            if is_unknown
            else f"{name} has the type {t} here."
        )
    if step.scheme is None:
        return f"`{written(program, step.node, 32)}` has the type {t}."
    if step.action == "generalize":
        return _generalized(narrator, step, name, step.scheme)
    if not step.scheme.variables:
        return f"The context Γ says that {name} has the type {t}."
    is_copy = narrator.explanation.algorithm is Algorithm.INLINE
    how = "a copy of its own" if is_copy else "fresh variables of its own"
    return f"{name} is polymorphic, so this use gets {how}, and has the type {t}."


def _generalized(narrator: Narrator, step: Step, name: str, scheme: Scheme) -> str:
    own, kept = (
        " and ".join(f"`{narrator.type(x)}`" for x in each)
        for each in (scheme.variables, free_variables(scheme))
    )
    said = [f"{name} gets the type `{narrator.type(scheme)}`."]
    if own:
        said.append(f"Each use of {name} can choose its own {own}.")
    if kept:
        why = "a name from outside this definition has it in its type too"
        if step.restriction is Restriction.MODE:
            why = "this mode generalizes nothing"
        elif step.restriction:
            phrasing = Phrasing(narrator.explanation.program)
            why = reason(step.restriction, None, "the right-hand side", phrasing)
        said.append(f"All its uses must share {kept}, because {why}.")
    return " ".join(said)
