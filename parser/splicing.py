"""Putting one file's phrases in another, as a directive such as `use` does."""

from __future__ import annotations

from collections.abc import Iterator

import hm
from hm import Diagnostic, tree


def spliced(
    before: hm.Program, used: hm.Program, path: str, mode: hm.Mode, limits: hm.Limits
) -> tuple[list[tree.Phrase], tuple[Diagnostic, ...]]:
    """The phrases to put in for the file at `path`, and its errors after the phrases `before`."""
    start = hm.Document(before, mode=mode, limits=hm.replace(limits, blame_work=0)).result
    used = hm.replace(used, environment=start.environment)
    if not (errors := own_errors(hm.Document(used, mode=mode, limits=limits), path)):
        return [*map(unplaced, used.phrases)], ()
    return [*map(unplaced, _usable(hm.replace(used, links=hm.Links()), mode, limits))], errors


def own_errors(document: hm.Document, path: str) -> tuple[Diagnostic, ...]:
    """A file's own errors, fit to be reported by another."""
    source = hm.Source(path, document.text)
    own = [d for d in document.diagnostics if d.severity == "error" and d.source is None]
    return tuple([hm.replace(each, source=source) for each in own])


def unplaced(phrase: tree.Phrase) -> tree.Phrase:
    """A phrase of another file: its spans would mislead, and its names are not this one's."""
    bare = hm.transform(phrase, lambda node: hm.replace(node, span=None))
    if isinstance(bare, tree.Expression):
        bare = tree.Definition((tree.Binding(tree.AnyPattern(), bare),))
    return hm.replace(bare, implicit=True) if isinstance(bare, tree.Definition) else bare


def _usable(program: hm.Program, mode: hm.Mode, limits: hm.Limits) -> Iterator[tree.Phrase]:
    """The phrases of a file that has errors, with only the names of those that have no type."""
    environment = program.environment
    for phrase in program.phrases:
        alone = hm.replace(program, phrases=(phrase,), environment=environment, diagnostics=())
        result = hm.Document(alone, mode=mode, limits=hm.replace(limits, blame_work=0)).result
        environment = result.environment
        if not any(each.severity == "error" for each in result.diagnostics):
            yield phrase
        elif isinstance(phrase, tree.Definition):
            nodes = [node for binding in phrase.bindings for node in hm.walk(binding.pattern)]
            yield tree.Broken(tuple([n.name for n in nodes if isinstance(n, tree.VarPattern)]))
        else:
            yield tree.Broken(others=() if isinstance(phrase, tree.Expression) else ("*",))
