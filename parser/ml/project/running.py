"""What must run before a program: the files that it uses, each as a module."""

from __future__ import annotations

import os
from collections.abc import Generator
from typing import Any

import hm
from hm import tree
from parser.ml.project.build import UNCHECKED, Build, Unit
from parser.ml.project.search import File
from parser.splicing import unplaced


def prerequisites(build: Build, root: Unit) -> hm.Program:
    """Its `diagnostics` are the errors in implementations that only a run has to read."""
    anything = tree.Structure((tree.ModuleDefinition("*", tree.Structure(())),))
    phrases: list[tree.Phrase] = [tree.ModuleDefinition(UNCHECKED, anything)]
    errors: dict[str, tuple[hm.Diagnostic, ...]] = {}
    seen = {os.path.abspath(root.path)}

    def add(file: File) -> Generator[Any, Any, None]:
        path = file.implementation or file.visible
        if os.path.abspath(path) in seen:
            return
        seen.add(os.path.abspath(path))
        visible: Unit = yield build.checked(file.visible)
        unit: Unit = yield build.checked(path)
        errors.update(unit.errors)
        for needed in unit.needs:
            yield add(needed)
        body: tree.Module = tree.Structure(tuple(map(unplaced, unit.program.phrases)))
        if visible is not unit:  # so that `open` sees only what the interface lists
            listed = tree.SignatureBody(tuple(map(unplaced, visible.program.phrases)))
            body = tree.Sealed(body, listed)
        aliases = tree.Open(tree.Structure((*visible.aliases, *unit.aliases)))
        whole = tree.Structure((aliases, tree.Include(body)))
        phrases.append(tree.ModuleDefinition(visible.module, whole))

    for file in root.needs:
        hm.trampoline(add(file))
    found = tuple([error for each in errors.values() for error in each])
    return hm.Program((*phrases, *root.aliases), build.shared, diagnostics=found)
