"""Holding a student's file to an interface, item by item."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias, TypeGuard

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.frozen import replace
from hm.base.layout import table
from hm.checking.document import Document, faults_against, outcomes
from hm.checking.phrases import Checked
from hm.diagnostics.phrasing import spoken
from hm.program import Program
from hm.traversal import defined_by, walk

_Name: TypeAlias = tree.TypeName | tree.ModuleName | tree.SignatureName


class Mark(NamedTuple):
    """The `status` of an item is ok, missing, broken (it has an error of its own), or differs."""

    item: str
    status: str
    errors: tuple[Diagnostic, ...] = ()


def marks(document: Document, interface: Program) -> Iterator[Mark]:
    """Each item is matched alone, with just the types and modules that it mentions."""
    done = outcomes(document)
    for index, spec in enumerate(interface.phrases):
        own, needed = _declared(spec), [spec]
        wanted = _mentioned(spec)
        for earlier in reversed(interface.phrases[:index]):
            is_opened = isinstance(earlier, tree.Open | tree.Include)
            if type(earlier) is not tree.Assumption and (
                is_opened or wanted & {*_declared(earlier)}
            ):
                needed.insert(0, earlier)
                wanted |= _mentioned(earlier)
        name = ", ".join(map(spoken, own)) or "include" * isinstance(spec, tree.Include)
        definitions = [_definition(done, each, spec) for each in own]
        if any(
            c and (c.failed or c.has_errors or type(c.phrase) is tree.Broken) for c in definitions
        ):
            yield Mark(name, "broken")
        elif name:
            errors = faults_against(document, replace(interface, phrases=tuple(needed)))
            if not (all(definitions) or errors):  # what could not be read may have been it
                yield Mark(name, "broken")
            else:
                yield Mark(
                    name,
                    "ok" if not errors else "differs" if all(definitions) else "missing",
                    errors,
                )


def names_other_files(interface: Program) -> bool:
    """Whether `interface` names a module that neither it nor its environment has."""
    nodes = [node for spec in interface.phrases for node in walk(spec)]
    named = {n.name.partition(".")[0] for n in nodes if _starts_with_a_module(n)}
    own = {n.name for n in nodes if isinstance(n, tree.ModuleSpec | tree.ModuleDefinition)}
    return any(name not in interface.environment.modules for name in named - own)


def _starts_with_a_module(node: tree.Node) -> TypeGuard[_Name]:
    return isinstance(node, _Name) and (type(node) is tree.ModuleName or "." in node.name)


def _declared(phrase: tree.Phrase) -> list[str]:
    if isinstance(phrase, tree.TypeDefinition):
        return [each.name for each in phrase.types]
    if isinstance(phrase, tree.Definition):
        return [binder.name for binder in defined_by(phrase)]
    if isinstance(phrase, tree.Broken):
        return [*phrase.values]
    return (
        []
        if isinstance(phrase, tree.Expression)
        else [*filter(None, [getattr(phrase, "name", "")])]
    )


def _mentioned(spec: tree.Phrase) -> set[str]:
    return {node.name.partition(".")[0] for node in walk(spec) if isinstance(node, _Name)}


def _definition(done: Sequence[Checked], name: str, spec: tree.Phrase) -> Checked | None:
    """The last phrase that defines `name` as the kind of thing that `spec` is, or tries to."""
    is_value = type(spec) is tree.Assumption
    for checked in reversed(done):
        names = [item.name for item in checked.items if (item.kind == "value") == is_value]
        if checked.failed and not (is_value or type(checked.phrase) is tree.Definition):
            names += _declared(checked.phrase)
        if name in names:
            return checked
    return None


def class_table(files: Sequence[str], rows: Sequence[Sequence[Mark] | None]) -> str:
    """Students by items. A row that is `None` is that of a file which could not be read."""
    items = next(([mark.item for mark in row] for row in rows if row), [])
    lines = [["file", *items, "passed"]]
    for file, row in zip(files, rows):
        cells = [mark.status for mark in row] if row else ["-"] * len(items)
        lines.append([file, *cells, f"{cells.count('ok')} of {len(items)}"])
    return "\n".join(
        table([[cell.replace("\n", "\\n") for cell in line] for line in lines], 1 << 20)
    )
