"""The wording of warnings: about matches, weak types, and labels that no record declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.diagnostics.phrasing import Phrasing, reason, spoken
from hm.engine.features.settling import Frozen
from hm.program import Program
from hm.traversal import declarations, walk
from hm.types.constants import constant
from hm.types.notation import Notation

_LONGEST_EXAMPLE = 60


class Head(NamedTuple):
    """The outermost shape of a value. A record's `key` is its labels, a literal's its value."""

    kind: str  # constructor, tuple, array, record, char, literal or other
    key: object
    arity: int


def not_exhaustive(
    node: tree.Node, missing: list[Head | None], has_guards: bool, notation: Notation
) -> Diagnostic:
    what = "match" if isinstance(node, tree.Match) else "pattern"
    misses = "misses a value that starts like" if missing[_LONGEST_EXAMPLE:] else "misses"
    example = _example(iter(missing[:_LONGEST_EXAMPLE]), notation)
    message = f"this {what} is not exhaustive: it {misses} `{example}`"
    notes = ("a case with a guard does not count, since the guard may fail",) * has_guards
    return Diagnostic("not-exhaustive", message, node.span, notes=notes, severity="warning")


def unreachable(pattern: tree.Pattern) -> Diagnostic:
    message = "this case is unreachable: the cases before it take every value that it matches"
    return Diagnostic("unreachable", message, pattern.span, severity="warning")


def not_refuted(pattern: tree.Pattern) -> Diagnostic:
    return Diagnostic(
        "not-refuted", "this case claims that no value reaches it, but one can", pattern.span
    )


def _example(heads: Iterator[Head | None], notation: Notation) -> str:
    """The pattern that `heads` spell."""
    head = next(heads, None)
    if head is None or head.kind == "other":
        return notation.pattern("constant", "_", ())
    if head.kind in ("literal", "char"):
        return notation.pattern("constant", constant(head.key, is_char=head.kind == "char"), ())
    parts = [_example(heads, notation) for _ in range(min(head.arity, _LONGEST_EXAMPLE))]
    if isinstance(head.key, tuple):
        parts = [notation.pattern("field", label, [part]) for label, part in zip(head.key, parts)]
    return notation.pattern(head.kind, spoken(str(head.key)), parts)


def structural_labels(
    program: Program, phrases: Iterable[tree.Phrase], used: Iterable[tuple[Span | None, str]]
) -> list[Diagnostic]:
    """Where a program declares records, a label that none of them owns is likely a slip."""
    declared = (node for phrase in phrases for node in declarations(phrase))
    kinds = tree.TypeDefinition | tree.Variant
    parts = (part for node in declared if isinstance(node, kinds) for part in walk(node))
    if len(program.environment.labels) == 1 and not any(type(n) is tree.Field for n in parts):
        return []
    from hm.diagnostics.guesses import Adviser  # most programs that get a warning never need it

    remark = program.language.service(Adviser).remarks.get("undeclared-label")
    first = {label: span for span, label in reversed(list(used))}
    return [
        Diagnostic(
            "undeclared-label",
            f"no declared record has a field `{label}`, so this record is structural",
            span,
            notes=(remark,) if remark else (),
            severity="warning",
        )
        for label, span in reversed(first.items())
    ]


def frozen(event: Frozen, phrasing: Phrasing) -> Diagnostic:
    name, (shown,) = spoken(event.name.name), phrasing.types(event.scheme.body)
    why = "its type holds a variable of a definition that is not a value (the value restriction)"
    if event.restriction:
        why = reason(event.restriction, None, "its definition", phrasing)
    notes = (
        "only a function, a constant, a name, or a constructor applied to such values is "
        "generalized; anything else could make a cell, which must not be used at two types",
        "give it a type annotation, or if it is a function, name its argument",
    )
    message = f"`{name}` is not polymorphic, and gets the type {shown}, since {why}"
    return Diagnostic("weak", message, event.name.span, notes=notes, severity="warning")
