"""The wording of each problem, taken as it stands."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import chain

from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.diagnostics.mismatches import mismatch
from hm.diagnostics.voice import Voice, counted, spoken
from hm.engine.environment import Environment
from hm.engine.problems import Fault, Mismatch, Misuse, Problem

_MOST_NAMES_COMPARED = 5000

_WORDING = {
    Fault.UNBOUND_NAME: ("unbound", "the name `{name}` is not defined"),
    Fault.UNBOUND_CONSTRUCTOR: ("unbound", "the constructor `{name}` is not defined"),
    Fault.UNBOUND_TYPE: ("unbound", "the type `{name}` is not defined"),
    Fault.UNBOUND_TYPE_VARIABLE: (
        "unbound",
        "the type variable `{name}` is not a parameter of this declaration",
    ),
    Fault.CONSTRUCTOR_ARITY: (
        "arity",
        "the constructor `{name}` takes {counts[0]}, but is given {given}",
    ),
    Fault.TYPE_ARITY: ("arity", "the type `{name}` takes {counts[0]}, but is given {given}"),
    Fault.REPEATED: ("repeated", "`{name}` occurs twice here, where each name must be different"),
    Fault.ONE_SIDED: ("or-pattern", "`{name}` must be bound on both sides of this `|`"),
    Fault.ROW_AS_TYPE: (
        "kind",
        "`{name}` cannot stand both for a type and for the rest of a record",
    ),
    Fault.CYCLIC_ALIAS: ("cyclic-alias", "the alias `{name}` is defined in terms of itself"),
    Fault.RECURSIVE_RECORD: (
        "unsupported",
        "recursive record types such as `{name}` are not supported",
    ),
    Fault.RECURSIVE_PATTERN: ("let-rec", "`let rec` can bind only a name, not a pattern"),
    Fault.RECURSIVE_VALUE: (
        "let-rec",
        "`{name}` is needed here before `let rec` has finished defining it",
    ),
    Fault.LESS_GENERAL: (
        "less-general",
        "this definition has type {types[0]}, which is less general than the promised {types[1]}",
    ),
    Fault.ASSIGNS_POLYMORPHIC: (
        "not-polymorphic",
        "`{name}` cannot be assigned, because it has already been generalized",
    ),
    Fault.PARAMETER_UNANNOTATED: (
        "annotation",
        "in the mode `checked`, this parameter needs a full type annotation",
    ),
    Fault.RESULT_UNANNOTATED: (
        "annotation",
        "in the mode `checked`, the result of `{name}` needs a full type annotation",
    ),
    Fault.NOT_COPYABLE: ("unsupported", "the algorithm inline cannot express {name} by copying"),
}
_NOTES = {
    Fault.ASSIGNS_POLYMORPHIC: "define it with a type that has no variables, or use a reference",
    Fault.RECURSIVE_RECORD: "a record type is an alias here; put a constructor around it: "
    "`type t = T of {next : t option}`",
    Fault.RECURSIVE_VALUE: "a recursive name can be used only inside a function, "
    "or as a constructor's argument",
    Fault.LESS_GENERAL: "each promised variable must stay unknown, "
    "distinct from the others, and out of the surrounding scope",
}


def describe(problem: Problem, voice: Voice, environment: Environment) -> Diagnostic:
    """`problem` at the place where inference met it. Its types must have no solved variable."""
    if isinstance(problem, Mismatch):
        return mismatch(voice, problem.node, problem.found, problem.expected, problem.clash)
    if problem.said:
        return replace(problem.said, span=problem.node.span)
    code, wording = _WORDING[problem.fault]
    types = [voice.types(t)[0] for t in problem.types]
    counts = [counted(number, "argument") for number in problem.counts]
    given = (problem.counts[1] or "none") if problem.counts else None
    message = wording.format(name=spoken(problem.name), counts=counts, given=given, types=types)
    note = _NOTES.get(problem.fault) or (
        _suggestion(problem, environment) if code == "unbound" else None
    )
    return Diagnostic(code, message, problem.node.span, notes=(note,) if note else ())


def _suggestion(problem: Misuse, environment: Environment) -> str | None:
    known: Iterable[str] = problem.known
    if problem.fault is Fault.UNBOUND_NAME:
        if f"{problem.name}()" in environment:
            return f"`{problem.name}` is an operator, so it is written `{problem.name}(...)`"
        known = chain(known, environment.entries)
    word = problem.name[:100]
    names = sorted(
        {spoken(name) for name in known if not name.startswith("Stdlib.")}, key=_preference
    )
    unqualified = {
        name.rpartition(".")[2] if "." not in word else name: name for name in reversed(names)
    }
    near = [name for name in unqualified if abs(len(name) - len(word)) < 4][-_MOST_NAMES_COMPARED:]
    same_letters = [name for name in near if sorted(name.lower()) == sorted(word.lower())]
    best = same_letters[::-1] or get_close_matches(word, near, 1, 0.66)
    return f"did you mean `{unqualified[best[0]]}`?" if best else None


def _preference(name: str) -> tuple[bool, bool, str]:
    return "." in name, not name.startswith("List."), name
