"""The modules that a program uses and does not define, as `ocamldep` finds them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import hm
from hm import Span, tree

_CAPITALIZED = re.compile(r"([A-Z](?<!\w.)[\w']*+)( *\.)?")
# A module stands before a dot, or after one of these. `*)` and `]` end a comment and an attribute.
_BEFORE_A_MODULE = ("open", "open!", "include", "of", "=", "(", "]", "*)")
_Position = tuple[int, ...]
_END: _Position = (1 << 60,)


class Reference(NamedTuple):
    """A module's first use. It `is_passed_on` if it is also aliased, included or an argument."""

    span: Span | None
    is_passed_on: bool


@lru_cache(maxsize=1)  # it is asked whether a file needs any other, and then which
def mentioned(text: str) -> frozenset[str]:
    """The words that may be modules. This is much quicker than `references`, and misses none."""
    pieces = _CAPITALIZED.split(text)
    return frozenset(
        word
        for before, word, dot in zip(pieces[::3], pieces[1::3], pieces[2::3])
        if dot or _leads_to_a_module(before.rstrip())
    )


def _leads_to_a_module(text: str) -> bool:
    is_functor_body = text.endswith("->") and text[:-2].rstrip().endswith(")")
    return is_functor_body or text.endswith(_BEFORE_A_MODULE)


def references(program: hm.Program, names: Iterable[str]) -> dict[str, Reference]:
    """Those of `names` that the program uses. Only the phrases that spell one are walked."""
    wanted, lines = set(names), (program.text or "").split("\n")
    spells = [any(map(line.__contains__, wanted)) for line in lines]
    phrases = [
        p for p in program.phrases if p.span and any(spells[p.span.line - 1 : p.span.end_line])
    ]
    scopes: defaultdict[str, list[tuple[_Position, _Position]]] = defaultdict(list)
    found: dict[str, Reference] = {}
    opened = set()
    for node in hm.walk(tree.Structure(tuple(phrases))):
        for name, start, end in _bound(node):
            scopes[name].append((start, end))
        if type(node) is tree.Open:
            opened.add(id(node.module))
        for path in _paths(node):
            name, dot, _ = path.partition(".")
            at = node.span or Span(0, 0, 0, 0)
            is_module = name in wanted and (dot or type(node) is tree.ModuleName)
            if is_module and not any(start <= at[:2] < end for start, end in scopes.get(name, ())):
                first = found.get(name, Reference(node.span, False))
                is_passed_on = not dot and id(node) not in opened
                found[name] = Reference(first.span or node.span, first.is_passed_on or is_passed_on)
    return found


def _paths(node: tree.Node) -> Sequence[str]:
    if isinstance(node, tree.Record | tree.RecordPattern):
        return [label for label, _ in node.fields]
    if isinstance(node, tree.Select | tree.SetField):
        return [node.label]
    if isinstance(node, tree.Variant):
        return [node.same_as or ""]
    name = getattr(node, "name", None) or ""
    return [name] if name[:1].isupper() and type(node) is not tree.DataType else ()


def _bound(node: tree.Node) -> Iterator[tuple[str, _Position, _Position]]:
    """Each module that `node` binds, with where its scope starts and ends."""
    items: Sequence[tree.Node] = ()
    if isinstance(node, tree.Structure | tree.SignatureBody):
        items = node.items
    elif isinstance(node, tree.Within):
        items = [node.declaration]
    elif isinstance(node, tree.Functor | tree.FunctorSignature) and node.signature:
        items = [tree.ModuleSpec(node.parameter, node.signature, node.signature.span)]
    for item in items:
        if isinstance(item, tree.ModuleDefinition | tree.ModuleSpec) and item.span:
            yield item.name, item.span[2:], node.span[2:] if node.span else _END
