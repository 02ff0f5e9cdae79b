"""What there is to say about a place in a checked program."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hm import tree
from hm.base.errors import Span
from hm.base.limits import Limits
from hm.checking.phrases import Checked
from hm.checking.typings import Typings
from hm.diagnostics.phrasing import Phrasing, reason, spoken
from hm.engine.descriptions import Entry, Item, Structure, Value
from hm.engine.environment import Environment, find_value
from hm.engine.modes import Mode
from hm.program import Program
from hm.traversal import defined_by, innermost, last, uses, walk
from hm.types.notation import Notation
from hm.types.printing import Names
from hm.types.schemes import free_variables, substituted

_LARGEST_TYPE = 200


class Hint(NamedTuple):
    """`text` says the type of what is at `span`."""

    span: Span
    text: str


def hover(
    done: Sequence[Checked],
    program: Program,
    final: Environment,
    mode: Mode,
    limits: Limits,
    place: Span,
) -> Hint | None:
    """A name's scheme and this instance of it, or why it has none; any other node's type."""
    for checked in done:
        if not (checked.span and checked.span.contains(place)):
            continue
        node = innermost([checked.phrase], place.shifted(-checked.shift))
        typings = Typings([(checked.phrase, checked.before)], final, mode, limits)
        if node and node.span and id(node) in typings.types:
            lines = _described(node, checked, typings, Phrasing(program), mode)
            return Hint(node.span.shifted(checked.shift), "\n".join(lines))
    return None


def _described(
    node: tree.Node, checked: Checked, typings: Typings, phrasing: Phrasing, mode: Mode
) -> Iterator[str]:
    t = typings.types[id(node)]
    if not isinstance(node, tree.Var | tree.VarPattern):
        yield Names(phrasing.notation).show(t, _LARGEST_TYPE)
        return
    binder = next((b for use, b in uses(checked.phrase) if use is node), node)
    entry = find_value(checked.before, node.name) if binder is None else None
    held = entry.restriction if entry else typings.held.get(id(binder))
    scheme, name = typings.scheme(node), spoken(node.name)
    is_top = entry is not None or (
        type(checked.phrase) is tree.Definition
        and any(binder is b for b in defined_by(checked.phrase))
    )
    names = Names(phrasing.notation, free_variables(scheme) if is_top and held else ())
    yield f"{name} : {names.show(scheme, _LARGEST_TYPE)}"
    if checked.is_doubtful and t.newest >= 0:
        yield "this may be too general: it rests on a name whose type is not known"
    if scheme.variables and isinstance(node, tree.Var):
        yield f"here: {Names(phrasing.notation).show(t, _LARGEST_TYPE)}"
    unsolved = free_variables(entry.scheme) if entry else free_variables(scheme)
    if held and (unsolved or entry is None):
        yield f"not generalized: {reason(held, mode, 'its definition', phrasing)}"


def hints(
    done: Sequence[Checked], notation: Notation, final: Environment, lines: range
) -> Iterator[Hint]:
    """The type of each top-level name, in modules too, that is defined on `lines`."""
    for checked in done:
        if checked.span and checked.span.line < lines.stop and checked.span.end_line >= lines.start:
            for binder, entry in _defined(checked.phrase, checked.items):
                if binder.span and binder.span.line + checked.shift in lines and not entry.doubtful:
                    text = Names(notation).signature(substituted(entry.scheme, final.current))
                    yield Hint(binder.span.shifted(checked.shift), text)


def _defined(phrase: tree.Phrase, items: Sequence[Item]) -> Iterator[tuple[tree.VarPattern, Value]]:
    if isinstance(phrase, tree.Definition) and not phrase.implicit:
        entries = {item.name: item.meaning for item in items if isinstance(item.meaning, Entry)}
        yield from ((b, entries[b.name]) for b in defined_by(phrase) if b.name in entries)
    elif isinstance(phrase, tree.ModuleDefinition) and isinstance(phrase.module, tree.Structure):
        own = [
            i.meaning for i in items if i.name == phrase.name and isinstance(i.meaning, Structure)
        ]
        for module in own:
            found = {
                b.name: (b, e)
                for inner in phrase.module.items
                for b, e in _defined(inner, module.items)
            }
            yield from found.values()


def definition(done: Sequence[Checked], place: Span) -> Span | None:
    """Where the name, constructor or type at `place` is defined."""
    index = next((i for i, c in enumerate(done) if c.span and c.span.contains(place)), None)
    if index is None:
        return None
    own, earlier = done[index], done[: index + 1]
    around = [n for n in walk(own.phrase) if n.span and n.span.shifted(own.shift).contains(place)]
    named = [
        n
        for n in around
        if isinstance(n, tree.Var | tree.Construct | tree.ConstructPattern | tree.TypeName)
    ]
    if not named:
        return None
    node = max(named, key=lambda n: (n.span and n.span[:2], type(n) is tree.Var))
    binder: tree.Node | None = None
    if isinstance(node, tree.Var):
        binder = next(b for use, b in uses(own.phrase) if use is node)
        binder = binder or next(b for use, b in uses(*[c.phrase for c in earlier]) if use is node)
    kind = tree.DataType if isinstance(node, tree.TypeName) else tree.Variant
    for checked in reversed(earlier if binder or not isinstance(node, tree.Var) else ()):
        for each in walk(checked.phrase):
            if each is binder or (
                not binder and type(each) is kind and getattr(each, "name", "") == last(node.name)
            ):
                return each.span and each.span.shifted(checked.shift)
    return None
