"""Checking a tree that a caller has built, so that a slip gets a `TypeError`, not a wrong type."""

from __future__ import annotations

import re
from collections.abc import Sized
from functools import cache
from itertools import repeat
from types import UnionType
from typing import Any, NoReturn, Union, cast, get_args, get_origin, get_type_hints

from hm import tree
from hm.base.errors import Span
from hm.types.terms import Type, TypeConstructor

_NAMES = {
    tree.Expression: "an expression node",
    tree.Pattern: "a pattern node, such as `tree.VarPattern(name)`",
    tree.Annotation: "an hm.Type or a node for one, such as `tree.TypeName(name)`",
    tree.Phrase: "an hm.Program or a phrase of `hm.tree`",
    Type: "an hm.Type",
}


def validate(phrase: object) -> None:
    stack: list[tuple[object, object, str]] = [(phrase, tree.Phrase, "")]
    seen = set()
    while stack:
        value, wanted, where = stack.pop()
        parts = get_args(wanted)
        if get_origin(wanted) is tuple:
            if type(value) not in (tuple, list) or (
                parts[-1] is not ... and len(cast("Any", value)) != len(parts)
            ):
                _refuse(value, "a tuple" if parts[-1] is ... else f"a tuple of {len(parts)}", where)
            stack += zip(
                cast("Any", value), repeat(parts[0]) if parts[-1] is ... else parts, repeat(where)
            )
        elif not isinstance(value, _classes(wanted)):
            _refuse(value, _name(wanted), where)
        elif isinstance(value, tree.Node) and id(value) not in seen:
            seen.add(id(value))
            if getattr(tree, type(value).__name__, None) is not type(value):
                name = type(value).__name__
                raise TypeError(
                    f"expected a node of `hm.tree` itself{where}, not a subclass, {name}"
                )
            _check_form(value)
            for field, hint in _hints(type(value).__name__).items():
                place = f" for `{field}` of a tree.{type(value).__name__}"
                if (type(value), field) == (tree.Sequence, "steps") and not getattr(value, field):
                    _refuse((), "at least one", place)
                stack.append((getattr(value, field), hint, place))


def _check_form(node: tree.Node) -> None:
    if type(node) is tree.InstanceDefinition and isinstance(node.type, str):
        is_bare = not (node.bindings or node.given)
        if node.type not in ("tuples", "records") or not is_bare:
            raise TypeError('expected a type for an instance, or "tuples" or "records" and no more')
    if type(node) is tree.LabelledFunction and not re.match("[~?].", str(node.label)):
        raise TypeError(f"expected a label such as `~by` or `?by`, not {node.label!r}")
    if type(node) is tree.LabelledCall:
        counts = {len(each) for each in (node.labels, node.arguments) if isinstance(each, Sized)}
        if len(counts) > 1 or 0 in counts:
            raise TypeError("expected a tree.LabelledCall with one label for each argument")


@cache
def _hints(kind: str) -> dict[str, object]:
    return {
        name: hint for name, hint in get_type_hints(getattr(tree, kind)).items() if name[0] != "_"
    }


@cache
def _classes(wanted: Any) -> Any:
    if wanted is bool:
        return int, type(None)
    return get_args(wanted) if get_origin(wanted) in (Union, UnionType) else wanted


def _name(wanted: Any) -> str:
    options = set(get_args(wanted) or [wanted]) - {type(None)}
    for union, name in _NAMES.items():
        if options - {tree.Forall} == set(get_args(union)):
            return name
    return " or ".join(sorted(f"a {each.__name__}" for each in options))


def _refuse(value: object, wanted: str, where: str) -> NoReturn:
    advice = ""
    if isinstance(value, Span):
        advice = "; pass a span by keyword"
    elif isinstance(value, TypeConstructor):
        advice = "; apply the constructor to its arguments"
    elif not where:
        advice = "; `parser.parse` reads text, and `hm.Program` takes several phrases"
    raise TypeError(f"expected {wanted}{where}, not {type(value).__name__}{advice}")
