"""From text to hm's core tree, in any of the syntaxes that hm reads."""

from __future__ import annotations

from collections.abc import Sequence

import hm
from parser.front_end import Loader, Setting
from parser.project import Project
from parser.reading import Named, linked, read
from parser.registry import Syntax, front_end, syntax_of
from parser.source import ParseError, decode
from parser.written_types import (
    parse_assumption,
    parse_equations,
    parse_scheme,
    parse_substitution,
    parse_type,
)

__all__ = [
    "ParseError",
    "Project",
    "Syntax",
    "decode",
    "parse",
    "parse_assumption",
    "parse_equations",
    "parse_interface",
    "parse_scheme",
    "parse_substitution",
    "parse_type",
    "prelude",
    "syntax_of",
]


def parse(
    source: str | bytes,
    syntax: Syntax | str | None = None,
    *,
    after: hm.Environment | None = None,
    first_line: int = 1,
    limits: hm.Limits | None = None,
    assuming: Sequence[hm.tree.Assumption] = (),
    file: str = "",
    load: Loader | None = None,
) -> hm.Program:
    """The program that `source` writes, or `ParseError`.

    With no `syntax`, it is the one in which the text parses and its names are bound, EOPL first.
    With `after`, the text carries on from that environment, as at a prompt: then an EOPL `let`
    needs no `in`. Spans count lines from `first_line`. `assuming` gives types to free names.

    A program that uses another file gets it from `load`, and reads none without. `load` is given
    that file's path, joined to the folder of this one's, which is `file`. A `Project` is a loader
    that several programs can share.
    """
    text, limits = decode(source, limits=limits), limits or hm.Limits()
    if not isinstance(load, Project):
        load = Project(load, limits=limits)
    elif after is None and not assuming and syntax and syntax == syntax_of(file):
        known = load.build(syntax).known(file, text)
        if known and not any(each.severity == "error" for each in known.diagnostics):
            return known
    load.ask_for(file)
    setting = Setting(after, first_line, limits, file, load)
    with hm.collector_paused():
        try:
            return linked(read(text, syntax, setting, assuming), setting)
        except ParseError as error:
            error.program = error.program and linked(error.program, setting)
            raise


def parse_interface(
    source: str | bytes,
    syntax: Syntax | str,
    *,
    file: str = "",
    of: hm.Program | None = None,
) -> hm.Program:
    """The items that a program in `syntax` must have, for `hm.Links`. They are the text of an
    `.mli` in ML, specifications in Standard ML, and elsewhere lines `name : type`.

    It can name the modules of other files if it is `of` a program that can see them.
    """
    front, text = front_end(syntax), decode(source)
    setting = Setting(file=file)
    program = front.assembled(front.interface(text, setting), text, setting)
    if of is not None and type(of.language) is Named:
        program = front.linked_interface(program, of.language.setting)
    return hm.replace(program, file=file)


def prelude(syntax: Syntax | str) -> hm.Environment:
    """The names that a program in `syntax` starts with."""
    return front_end(syntax).prelude()
