"""OCaml's standard library: `NAME.mli` has a module's types, and `NAME.ml` some of its code.

Nothing is read until it is used, down to the type of each value, so that hm starts fast.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import hm
from hm import tree
from parser.later import checked, later
from parser.ml.formats import FORMAT, format_type
from parser.ml.library.predefined import EXCEPTIONS, TYPES
from parser.ml.literals import SIZED

_FOLDER = Path(__file__).parent
_VALUES = re.compile(r"(?m)^val (\S++(?:\s++(?!:\s)\S++)*+)\s+:\s(.*+(?:\n .*+)*+)")
_COMMENTS = r"(?s)\(\*.*?\*\)"  # without them, the lexer has less to prepare
_RAISES = ("raise", "raise_notrace", "assert", "assert false")  # which OCaml counts as values
_ALL = ("Stdlib", "Pervasives")


@cache
def prelude() -> hm.Environment:
    return _stdlib().with_scoped_types()


@cache
def _stdlib() -> hm.Environment:
    """The library's own types are not scoped: they are older than any program that reads them."""
    values = _values("Stdlib")
    return _built_in().declare_later(values, raises=_RAISES, applies=["@@"], stores=["ref"])


@cache
def _module(name: str) -> hm.Environment:
    if name in _ALL:
        # `include` skips what `since` has unchanged, and every environment has the record `ref`.
        # This `since` declares `ref` in another way, so that `Stdlib` gets the record.
        return _stdlib().include(_stdlib(), name, since=hm.Environment().declare_type(hm.REF))
    before, opened = _declarations(name)
    return hm.Environment().include(opened.declare_later(_values(name)), name, since=before)


@cache
def _declarations(name: str) -> tuple[hm.Environment, hm.Environment]:
    """What a module's values are read in: the environment before it is opened, and after."""
    text = re.sub(_COMMENTS, "", _VALUES.sub("", _text(f"{name}.mli"))).strip()
    if not text:
        return _stdlib(), _stdlib()
    described = tree.ModuleSpec(name, tree.SignatureBody(tuple(_read("PRELUDE", text))))
    before = checked(_stdlib(), name, described).environment
    return before, checked(before, name, tree.Open(tree.ModuleName(name))).environment


@cache
def _built_in() -> hm.Environment:
    environment = hm.Environment().declare_reading(hm.STRING, FORMAT, format_type)
    for constructor in (FORMAT, *[t.constructor for t, _, _ in SIZED.values()]):
        environment = environment.declare_type(constructor)
    for name in (
        "pervasives",
        *[file[:-4] for file in os.listdir(_FOLDER) if file.endswith(".mli")],
    ):
        environment = environment.declare_module(
            module := name[0].upper() + name[1:], later(_module, module)
        )
    return checked(environment, "predefined", TYPES, *EXCEPTIONS).environment


def _values(module: str) -> dict[str, Callable[[], hm.Scheme]]:
    return {
        name.strip('()" \n'): later(_scheme, module, written)
        for names, written in _VALUES.findall(_text(f"{module}.mli"))
        for name in names.split(",")
    }


@cache
def _scheme(module: str, text: str) -> hm.Scheme:
    assumed = tree.Assumption("it", _read("TYPE", text))
    inside = _built_in() if module == "Stdlib" else _declarations(module)[1]
    return checked(inside, module, assumed).bindings[0].scheme


@cache
def source(module: str) -> list[tree.Phrase]:
    """The definitions of those of a module's names that are written in ML."""

    def unplaced(node: tree.Node) -> tree.Node:
        return hm.replace(node, span=None)

    plain = module.rpartition("Labels.")[2].removesuffix("Labels")
    if plain not in (module, "Std", "More"):
        # A labelled function takes its arguments in the same order as the plain one.
        text = "".join(f"let {name} = {plain}.{name} " for name in _values(plain))
        text += f"module Make = {plain}.Make" * module.startswith("MoreLabels.")
    else:
        file = "String.ml" if module == "Bytes" else f"{module}.ml"
        text = _text(file) if _path(file).exists() else ""
    return [hm.transform(phrase, unplaced) for phrase in _read("PROGRAM", text)]


def lacks(name: str, text: str) -> str | None:
    """Say so, if OCaml's library has a name that `text` uses and this one does not."""
    for path in _text("lacking.txt").split():
        module, _, inside = path.rpartition(".")
        opens = rf"\b((open!?|include|=)\s+{module}\b(?!\.)|{module}\.[(\[{{])"
        own = name.removeprefix("Stdlib.")
        if own == path or (module and own.rpartition(".")[2] == inside and re.search(opens, text)):
            return f"`{path}` is in OCaml's library, but not in hm's"
    return None


def _text(file: str) -> str:
    return _path(file).read_text(encoding="utf-8")


def _path(file: str) -> Path:
    return _FOLDER / (file[0].lower() + file[1:])


def _read(goal: str, text: str) -> Any:
    from parser.ml import FRONT_END

    return FRONT_END.read(goal, text)
