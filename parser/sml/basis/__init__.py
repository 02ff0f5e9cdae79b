"""The part of the Basis that courses use. `basis.sig` has its types, and `basis.sml` its code.

Each file is in sections, which are headed by the structures that share them. The top level is
`Top`. As with ML's library, nothing is read until it is used, down to the type of each value.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import hm
from hm import Span, tree
from parser.front_end import Setting
from parser.later import checked, later
from parser.sml.scopes import Fixity, Names, Scope, Status
from parser.sml.signatures import scheme, specifications
from parser.sml.types import EQUALITY, LARGE, OVERLOADED, WORD

_VALUES = re.compile(r"(?m)^(val|operator) (.+?) : (.*(?:\n .*)*)")
_FIXITIES = {
    Fixity(7, False): "* / div mod",
    Fixity(6, False): "+ - ^",
    Fixity(5, True): ":: @",
    Fixity(4, False): "= <> > >= < <=",
    Fixity(3, False): ":= o",
    Fixity(0, False): "before",
}
_A, _B = hm.TypeVar("a"), hm.TypeVar("b")


@cache
def _sections(file: str) -> dict[str, str]:
    _, *parts = re.split(r"(?m)^\(\* structure (.*) \*\)$", _text(file))
    found: dict[str, str] = {}
    for names, text in zip(parts[::2], parts[1::2]):
        found |= {name: found.get(name, "") + text for name in names.split()}
    return found


def _text(file: str) -> str:
    return Path(__file__).with_name(file).read_text(encoding="utf-8")


def _read(goal: str, text: str) -> Any:
    from parser.sml import FRONT_END

    return FRONT_END.read(goal, text)


@cache
def _specified(structure: str) -> tuple[tree.Signature, Names]:
    """A structure's types and exceptions, and all of its names."""
    text = _sections("basis.sig")[structure]
    forms = _read("SPECIFICATIONS", _VALUES.sub("", text) + ";")
    described, names = hm.trampoline(
        specifications(forms, Span(1, 1, 1, 1), _built_in_scope(structure))
    )
    for kind, listed, _ in _VALUES.findall(text):
        status = Status.VARIABLE if kind == "val" else Status.OPERATOR
        names.values |= dict.fromkeys(listed.split(", "), status)
    return described, names


def _built_in_scope(structure: str) -> Scope:
    lists = {"nil": Status.CONSTANT, "::": Status.CONSTRUCTOR}
    truths = dict.fromkeys(("true", "false"), Status.CONSTANT)
    own = Names(lists | truths | {"ref": Status.CONSTRUCTOR}, {"list": lists, "bool": truths})
    return Scope().extended(own) if structure == "Top" else scope()


@cache
def scope() -> Scope:
    names = Names(
        structures={n: later(_names, n) for n in _sections("basis.sig") if n != "Top"},
        fixities={name: own for own, names in _FIXITIES.items() for name in names.split()},
    )
    return _built_in_scope("Top").extended(_names("Top")).extended(names)


def _names(structure: str) -> Names:
    return _specified(structure)[1]


@cache
def _types() -> hm.Environment:
    """The top level, but for its values."""
    environment = hm.Environment().declare_type(WORD.constructor).declare_type(LARGE.constructor)
    for t in (hm.INT, hm.BOOL, hm.UNIT, hm.CHAR, hm.STRING, hm.REF(_A), hm.ARRAY(_A)):
        environment = environment.declare_instance(EQUALITY(t))
    environment = environment.declare_instance(EQUALITY(hm.LIST(_A)), given=[EQUALITY(_A)])
    for shape in ("tuples", "records"):
        environment = environment.declare_structural(EQUALITY, shape)
    for of, types in OVERLOADED.values():
        for each in types:
            environment = environment.declare_instance(of(each))
    for name in _sections("basis.sig").keys() - {"Top"}:
        environment = environment.declare_module(name, later(_structure, name))
    aliases = (
        tree.DataType("real", alias=hm.FLOAT),
        tree.DataType("scope of", ("a", "b"), alias=_A),  # see `Declarations._values`
    )
    described = _specified("Top")[0]
    assert isinstance(described, tree.SignatureBody)
    return checked(environment, "Top", tree.TypeDefinition(aliases), *described.items).environment


@cache
def prelude() -> hm.Environment:
    integer = OVERLOADED["integer"][0]
    constant = hm.function(hm.INT, _A)
    environment = _types().declare_later(_values("Top"), raises=["raise"])
    return environment.declare("integer constant", constant, constructor=True, given=[integer(_A)])


@cache
def _declarations(structure: str) -> tuple[hm.Environment, hm.Environment]:
    """What a structure's values are read in: the environment before it is opened, and after."""
    if structure == "Top":
        return _types(), _types()
    before = checked(_types(), structure, tree.ModuleSpec(structure, _specified(structure)[0]))
    opened = checked(before.environment, structure, tree.Open(tree.ModuleName(structure)))
    return before.environment, opened.environment


@cache
def _structure(name: str) -> hm.Environment:
    before, opened = _declarations(name)
    # What is unchanged `since` is left out, and `Int.int` must not be, though it is `int`.
    others = tree.TypeDefinition(tuple(map(tree.DataType, _names(name).types)))
    before = checked(before, name, others).environment if others.types else before
    return _types().include(opened.declare_later(_values(name)), name, since=before)


def _values(structure: str) -> dict[str, Callable[[], hm.Scheme]]:
    return {
        name: later(_scheme, structure, kind, written)
        for kind, listed, written in _VALUES.findall(_sections("basis.sig")[structure])
        for name in listed.split(", ")
    }


@cache
def _scheme(structure: str, kind: str, text: str) -> hm.Scheme:
    written = _read("TYPE", text)
    if kind == "operator":  # its operands are passed together, and not as a pair
        pair, result = written.arguments
        written = tree.TypeName("->", (*pair.arguments, result))
    assumed = tree.Assumption("it", scheme(written, is_of_the_basis=True))
    return checked(_declarations(structure)[1], structure, assumed).bindings[0].scheme


@cache
def source(structure: str) -> list[tree.Phrase]:
    """The definitions of those of a structure's names that are written in Standard ML."""
    from parser.sml import FRONT_END
    from parser.sml.programs import Reader

    text = _sections("basis.sml").get(structure or "Top", "")
    reading = Reader(FRONT_END, scope(), prelude()).read(text, Setting())
    phrases = [each for each in reading if not isinstance(each, tree.Settle | hm.Diagnostic)]
    return [hm.transform(each, lambda node: hm.replace(node, span=None)) for each in phrases]


def lacks(name: str, text: str) -> bool:
    """Whether the Basis has a name that `text` uses, and this part of it does not."""
    lacking, name = _text("lacking.txt").split(), name.removesuffix("()")
    opened = re.findall(r"\w+", " ".join(re.findall(r"\bopen((?:\s+[A-Z]\w*)+)", text)))
    return name in lacking or any(f"{each}.{name}" in lacking for each in opened)
