"""Errors whose cause is a declaration further up: a signature, or a definition with a weak type."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hm import tree
from hm.base.errors import Diagnostic, Edit, Label
from hm.base.frozen import replace
from hm.diagnostics.phrasing import labels, spoken
from hm.diagnostics.search_scope import CheckedPhrase
from hm.engine.descriptions import values_of
from hm.engine.environment import find_declaration, find_value
from hm.traversal import defined_by, free_names, last, walk
from hm.types.schemes import free_variables
from hm.types.terms import Type, TypeApp, TypeConstructor, parts


def with_abstraction(error: Diagnostic, done: Sequence[CheckedPhrase]) -> Diagnostic:
    """`error` with the signature that made a type abstract, if only one of its sides has that type.

    `done` ends with the phrase that has the error.
    """
    if error.found is None or error.expected is None:
        return error
    found, expected = _constructors(error.found), _constructors(error.expected)
    for made in [c for c in (*found, *expected) if (c in found) != (c in expected)]:
        declared = find_declaration(done[-1].before, made)
        is_concrete = declared and (declared.variants is not None or declared.fields)
        module = last(made.name.rpartition(".")[0])
        signature = next(_signatures(done, module), None) if module and not is_concrete else None
        if signature is not None:
            note = (
                f"the signature of `{module}` makes `{made.name}` abstract, so it differs from "
                "every other type; a signature can say what a type is, as `with type` does"
            )
            # Wrapping the value in something would only hide that its type is abstract.
            fixes = [f for f in error.fixes if not any(map(_adds_code, f.edits))]
            error = replace(error, notes=(*error.notes, note), fixes=tuple(fixes))
            if error.code == "signature" and error.span and signature.span:
                return replace(
                    error, span=signature.span, labels=(Label(error.span, "needed here"),)
                )
            said = labels([(signature, f"this hides what `{made.name}` is")])
            return replace(error, labels=(*said, *error.labels))
    return error


def _adds_code(edit: Edit) -> bool:
    return edit.span[:2] == edit.span[2:] and bool(edit.text.strip("() "))


def _constructors(t: Type) -> list[TypeConstructor]:
    return [part.constructor for part in parts(t) if type(part) is TypeApp]


def _signatures(done: Sequence[CheckedPhrase], module: str) -> Iterator[tree.Signature]:
    """The signatures that the program gives to a module of this name, the latest first."""
    for checked in reversed(done):
        for node in walk(checked.placed()) if type(checked.phrase) is tree.ModuleDefinition else ():
            match node:
                case tree.ModuleDefinition(name, tree.Sealed(_, signature)) if name == module:
                    yield signature
                case tree.Functor(name, signature) if name == module and signature:
                    yield signature


def at_weak_definition(error: Diagnostic, done: Sequence[CheckedPhrase]) -> Diagnostic:
    """An error about a weak type, moved to the definition that the last of `done` takes it from."""
    used = [find_value(done[-1].before, name) for name in free_names(done[-1].phrase)]
    weak = {id(entry) for entry in used if entry and free_variables(entry.scheme)}
    for checked in done[:-1]:
        names = [name for name, entry in values_of(checked.items) if id(entry) in weak]
        if names and type(phrase := checked.placed()) is tree.Definition and error.span:
            binder = next(b for b in defined_by(phrase) if b.name in names)
            cause = f"`{spoken(binder.name)}` is not generalized (the value restriction)"
            message = f"{cause}, and {error.message}"
            return replace(
                error, message=message, span=binder.span, labels=(Label(error.span, "used here"),)
            )
    return error
