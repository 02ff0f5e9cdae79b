"""`#use` and `#mod_use`, which put another file's phrases in their place."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

import hm
from hm import Diagnostic, tree
from parser.ml.project.dune import module_name


class Use(NamedTuple):
    """The directive that the parser has `skipped`, the file's `path`, and its module if any."""

    skipped: Diagnostic
    path: str
    module: str | None


def uses(program: hm.Program, folder: str) -> Iterator[Use]:
    for each in program.diagnostics:
        if each.code == "directive" and each.span:
            written = (program.text or "")[slice(*hm.advice.offsets(program.text or "", each.span))]
            found = re.fullmatch(r'# *(mod_)?use\s*"(.*)"', written)
            if found and found[2] != "topfind":
                name = module_name(os.path.splitext(os.path.basename(found[2]))[0])
                path = os.path.normpath(os.path.join(folder, found[2]))
                yield Use(each, path, name if found[1] else None)


def unplaced(phrase: tree.Phrase) -> tree.Phrase:
    """A phrase of another file: its spans would mislead, and its names are not this one's."""
    bare = hm.transform(phrase, lambda node: hm.replace(node, span=None))
    if isinstance(bare, tree.Expression):
        bare = tree.Definition((tree.Binding(tree.AnyPattern(), bare),))
    return hm.replace(bare, implicit=True) if isinstance(bare, tree.Definition) else bare


def usable(program: hm.Program, mode: hm.Mode, limits: hm.Limits) -> Iterator[tree.Phrase]:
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
