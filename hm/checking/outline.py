"""What a program declares, as a tree for an editor to show."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hm import tree
from hm.base.errors import Span
from hm.checking.mentions import mention
from hm.diagnostics.phrasing import spoken
from hm.traversal import OF_MODULES, bare, binders, children

_DEEPEST = 100
_KINDS: dict[type, str] = {
    tree.DataType: "type",
    tree.Variant: "constructor",
    tree.Field: "field",
    tree.Assumption: "value",
    tree.ModuleDefinition: "module",
    tree.ModuleSpec: "module",
    tree.SignatureDefinition: "signature",
}


class Heading(NamedTuple):
    """A declaration at `span`, whose `name` is written at `name_span`.

    Its `kind` is function, value, type, constructor, field, module or signature.
    """

    name: str
    kind: str
    span: Span
    name_span: Span
    inside: tuple[Heading, ...] = ()


def outline(nodes: Iterable[tree.Node], text: str, depth: int = 0) -> Iterator[Heading]:
    for node in nodes if depth < _DEEPEST else ():
        if kind := _KINDS.get(type(node)):
            inside = tuple(outline(_parts(node), text, depth + 1))
            name = getattr(node, "name", None) or getattr(node, "label", "")
            if node.span and " " not in name and (own := mention(text, node, name)):
                whole = Span(*min(node.span, own[-1])[:2], *node.span[2:])
                yield Heading(spoken(name), kind, whole, own[-1], inside)
        elif type(node) is tree.Definition and node.span and not node.implicit:
            for binding in node.bindings:
                whole = (node.bindings[1:] and binding.span) or node.span
                kind = "function" if type(bare(binding.value)) is tree.Lambda else "value"
                for binder in binders([binding.pattern]):
                    if binder.span and whole.contains(binder.span):
                        yield Heading(spoken(binder.name), kind, whole, binder.span)
        elif type(node) in OF_MODULES or type(node) is tree.TypeDefinition:
            yield from outline(_parts(node), text, depth + 1)


def _parts(node: tree.Node) -> list[tree.Node]:
    """A module lists its own items, and not those of the signatures that it mentions."""
    match node:
        case tree.Sealed(inner) | tree.Functor(body=inner) | tree.With(inner):
            return [inner]
    return children(node)
