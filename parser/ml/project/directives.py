"""`#use` and `#mod_use`, which put another file's phrases in their place."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

import hm
from hm import Diagnostic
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
