"""Taking values apart: matching a pattern, and comparing two values."""

from __future__ import annotations

from collections.abc import Callable

from hm import tree
from hm.evaluation.values import (
    Cell,
    Char,
    Closure,
    Data,
    MutablePair,
    Primitive,
    Stuck,
    Tag,
    Thunk,
    Unforced,
    Value,
    fields_of,
    tied,
)
from hm.traversal import last, patterns_of
from hm.types.terms import CHAR


def constant_of(node: tree.Literal | tree.LiteralPattern) -> Value:
    return Char(node.value) if type(node.value) is str and node.type == CHAR else node.value


def matches(
    pattern: tree.Pattern,
    value: Value,
    bound: dict[str, Cell],
    tag_of: Callable[[tree.ConstructPattern], Tag],
) -> bool:
    """Whether `value` matches. If it does, `bound` has gained the pattern's names."""
    work = [(pattern, value)]
    choices: list[tuple[int, tree.Pattern, Value]] = []  # the right side of each `|` being tried
    while work:
        node, value = work.pop()
        while choices and choices[-1][0] > len(work):
            choices.pop()
        if isinstance(node, tree.VarPattern):
            bound[node.name] = Cell(value)
        elif isinstance(node, tree.OrPattern):
            choices.append((len(work), node.right, value))
            work.append((node.left, value))
        elif (parts := _parts(node, value, tag_of)) is not None:
            work += parts
        elif choices:
            height, right, value = choices.pop()
            work[height:] = [(right, value)]
        else:
            return False
    return True


def _parts(
    node: tree.Pattern, value: Value, tag_of: Callable[[tree.ConstructPattern], Tag]
) -> list[tuple[tree.Pattern, Value]] | None:
    """What else must match if `node` is to, or `None` if it does not."""
    if isinstance(node, tree.AnyPattern):
        return []
    if isinstance(node, tree.AnnotatedPattern):
        return [(node.pattern, value)]
    if isinstance(node, tree.AsPattern):
        return [(node.pattern, value), (node.alias, value)]
    value = tied(value)
    if isinstance(node, tree.ConstructPattern):
        tag = tag_of(node)
        if (
            isinstance(value, Data)
            and value.tag.family == tag.family
            and len(patterns_of(node, tag.arity)) == tag.arity
        ):
            if value.tag != tag:
                return None
            fields = value.fields
            if fields and type(thunk := fields[0]) is Thunk:
                if thunk.compute:
                    raise Unforced(thunk)
                fields = (thunk.value,)
            return list(zip(patterns_of(node, tag.arity), fields))
    elif isinstance(node, tree.LiteralPattern):
        if type(value) is type(constant_of(node)):
            low, high = sorted((str(node.value), node.last)) if node.last else ("", "")
            return [] if (low <= str(value) <= high if node.last else value == node.value) else None
    elif isinstance(node, tree.TuplePattern):
        if isinstance(value, tuple) and len(value) == len(node.items):
            return list(zip(node.items, value))
    elif isinstance(node, tree.ArrayPattern):
        if isinstance(value, list):
            return list(zip(node.items, value)) if len(value) == len(node.items) else None
    elif isinstance(node, tree.RecordPattern) and all(
        last(label) in fields_of(value) for label, _ in node.fields
    ):
        return [(field, fields_of(value)[last(label)]) for label, field in node.fields]
    raise Stuck("this pattern was given {}, which is not of its type", value, node.span)


class Incomparable(Exception):
    """A comparison has reached two functions."""


def compare(left: Value, right: Value, spend: Callable[[int], None]) -> float:
    """The structural order: -1, 0 or 1, or NaN if a NaN decides it."""
    pairs = [(left, right)]
    while pairs:
        left, right = map(tied, pairs.pop())
        if isinstance(left, Closure | Primitive) and isinstance(right, Closure | Primitive):
            raise Incomparable
        (kind, key, ours), (other_kind, other_key, theirs) = _view(left), _view(right)
        if kind != other_kind:
            raise Stuck("a comparison was given {} and a value of another type", left)
        if key != other_key:
            return -1 if key < other_key else 1 if key > other_key else float("nan")
        spend(1 + len(ours) + (len(left) // 100 if isinstance(left, str) else 0))
        pairs += reversed(list(zip(ours, theirs)))
    return 0


def _view(value: Value) -> tuple[object, tuple[float | str, ...], list[Value] | tuple[Value, ...]]:
    """A value's kind, what orders it among that kind, and its parts."""
    match value:
        case float():
            # A new object, since a tuple takes NaN to equal itself.
            return (float, (value + 0.0,), ())
        case bytearray():
            return bytearray, (value.decode("latin-1"),), ()
        case int() | str():
            return type(value), (value,), ()
        case Data(tag, fields):
            return tag.family, (bool(fields), tag.rank, tag.name), fields
        case tuple():
            return len(value), (), value
        case list():
            return list, (len(value),), value
        case dict():
            return list(value), (), list(value.values())
        case Cell(contents) | Thunk(None, contents):
            return Cell, (), (contents,)
        case MutablePair(left, right):
            return MutablePair, (), (left, right)
    return type(value), (id(value),), ()
