"""The wording of two types that do not fit."""

from __future__ import annotations

from hm import tree
from hm.base.errors import Diagnostic
from hm.base.text import width
from hm.diagnostics.guesses import Adviser
from hm.diagnostics.phrasing import LARGEST_TYPE, Phrasing, counted, spoken
from hm.traversal import PATTERNS
from hm.types.printing import Names
from hm.types.schemes import CLOSES, LACKS, TypeClass
from hm.types.substitution import Substitution
from hm.types.terms import ARROW, CLOSED, Type, TypeApp, TypeVar, parts_of, same, uncurried

_LONG_TYPE = 30  # characters; past this the part that differs is marked


def mismatch(
    phrasing: Phrasing,
    node: tree.Node,
    found: Type,
    expected: Type,
    clash: tuple[Type, Type],
    parent: tree.Node | None = None,
) -> Diagnostic:
    """`node` has type `found` but needs `expected`. `parent` lets the message say who needs it."""
    left, right = clash
    cycle = [left, right, Substitution({left: right})(right)] if type(left) is TypeVar else []
    has, needs, *unrolled = phrasing.types(found, expected, *cycle)
    message = _headline(phrasing, node, parent, found, expected, has, needs)
    if unrolled:
        if _is_self_application(parent):
            message = f"{phrasing.name(node)} is applied to itself, so its type would be infinite"
        note = (
            f"{unrolled[0]} would have to contain itself, which the occurs check forbids: "
            + " = ".join(
                text.strip("`") for text in unrolled[: 2 + (len(unrolled[2]) <= _LONG_TYPE)]
            )
            + " = ..."
        )
        return Diagnostic(
            "infinite-type", message, node.span, notes=(note,), found=found, expected=expected
        )
    notes = [
        _about_parts(left, right),
        phrasing.program.language.service(Adviser).note(node, found, expected),
    ]
    if max(len(has), len(needs)) > _LONG_TYPE:
        notes.append(_marked_difference(phrasing, found, expected))
    return Diagnostic(
        "mismatch",
        message,
        node.span,
        notes=tuple(filter(None, notes)),
        found=found,
        expected=expected,
    )


def _is_self_application(call: tree.Node | None) -> bool:
    if not (isinstance(call, tree.Apply) and isinstance(call.function, tree.Var)):
        return False
    return any(type(a) is tree.Var and a.name == call.function.name for a in call.arguments)


def no_instance(phrasing: Phrasing, user: tree.Node, of: TypeClass, t: Type) -> Diagnostic:
    """`user` needs `t` to be in a class that it is not in."""
    if of.name == CLOSES:
        message = f"this needs a record or a tuple, but has {phrasing.types(t)[0]}"
        return Diagnostic("mismatch", message, user.span, found=t)
    if of.name.startswith(LACKS):
        message = f"this record would have the field `{of.name.removeprefix(LACKS)}` twice"
        if type(t) is TypeApp and t.constructor.labels:
            return Diagnostic("repeated", message, user.span)
        message = f"{phrasing.name(user)} needs a structural record, but has {phrasing.types(t)[0]}"
        return Diagnostic("mismatch", message, user.span, found=t)
    (shown,) = phrasing.types(t)
    message = f"{phrasing.name(user)} is used at {shown}, which is not in the class `{of.name}`"
    if isinstance(user, tree.InstanceDefinition):
        message = f"this instance needs {shown} to be in the class `{of.name}`, and it is not"
    notes = tuple(filter(None, [class_remark(phrasing, of.name)]))
    return Diagnostic("no-instance", message, user.span, notes=notes, found=t)


def class_remark(phrasing: Phrasing, name: str) -> str | None:
    return phrasing.program.language.service(Adviser).remarks.get(f"class {name}")


def _headline(
    phrasing: Phrasing,
    node: tree.Node,
    parent: tree.Node | None,
    found: Type,
    expected: Type,
    has: str,
    needs: str,
) -> str:
    subject = phrasing.name(node)
    if type(node) in PATTERNS:
        return f"{subject} matches {has}, but the value that it must match has type {needs}"
    opening = f"{subject} has type {has}"
    match parent:
        case tree.Apply(function, arguments, curried) if function is node:
            parameters, result = uncurried(found)
            if type(found) is TypeApp and found.constructor != ARROW:
                return f"{opening}, so it is not a {phrasing.function}, but it is called like one"
            takes = len(parameters) if curried else len(parts_of(found, ARROW)) - 1
            too_many = takes < len(arguments) and type(result) is TypeApp
            if too_many if curried else 0 <= takes != len(arguments):
                wanted, given = counted(takes, "argument"), len(arguments) or "none"
                return f"{opening}, so it takes {wanted}, but it is given {given}"
            return f"{opening}, but it is used as {needs}"
        case tree.Apply(tree.Var(name)) | tree.Construct(name):
            return f"{opening}, but `{spoken(name)}` expects {needs} here"
        case tree.If(test) if test is node:
            return f"{opening}, but the test of {_one(phrasing, 'if')} must be {needs}"
        case tree.If(otherwise=None):
            short = f"{_one(phrasing, 'if')} with no {phrasing.notation.word('else')}"
            return f"{opening}, but {short} must give {needs}"
        case tree.Annotated():
            return f"{opening}, but its annotation says {needs}"
        case tree.Match(matched) if matched is node:
            return f"{opening}, but it is taken apart as {needs}"
    return f"{opening}, but {needs} is expected here"


def _one(phrasing: Phrasing, notion: str) -> str:
    word = phrasing.notation.word(notion)
    return f"{'an' if word.strip('`')[0] in 'aeiou' else 'a'} {word}"


def _about_parts(left: Type, right: Type) -> str | None:
    if type(left) is TypeVar or type(right) is TypeVar:
        return None
    ours, theirs = left.constructor, right.constructor
    if ours.labels and theirs.labels:
        lacking = [
            label
            for record, other in ((left, theirs), (right, ours))
            for label in sorted(set(other.labels) - set(record.constructor.labels))
            if record.arguments[-1] == CLOSED or left.arguments[-1] == right.arguments[-1]
        ]
        return f"only one of the records has the field `{lacking[0]}`" if lacking else None
    if ours.name == theirs.name and ours.stamp != theirs.stamp:
        return f"`{ours.name}` was declared twice, and each declaration makes a new type"
    return None


def _marked_difference(phrasing: Phrasing, found: Type, expected: Type) -> str | None:
    """Both types, one above the other, with the first parts that differ underlined."""
    path = _first_difference(found, expected)
    if not path:
        return None
    names = Names(phrasing.notation)
    lines = ["the part that differs:"]
    for heading, whole in (("found:    ", found), ("expected: ", expected)):
        copy, part = _with_distinct_part(whole, path)
        pieces = list(names.pieces(copy, 2 * LARGEST_TYPE, part))
        under = "".join(("^" if inside else " ") * width(text) for text, inside in pieces)
        lines += (
            heading + "".join(text for text, _ in pieces),
            (" " * len(heading) + under).rstrip(),
        )
    return "\n".join(lines) if lines[2] and lines[4] else None


def _first_difference(found: Type, expected: Type) -> tuple[int, ...] | None:
    stack: list[tuple[Type, Type, tuple[int, ...]]] = [(found, expected, ())]
    for _ in range(10 * LARGEST_TYPE):
        if not stack:
            break
        left, right, path = stack.pop()
        if type(left) is TypeApp and type(right) is TypeApp:
            if not same(left.constructor, right.constructor) or len(left.arguments) != len(
                right.arguments
            ):
                return path
            stack += reversed(
                [
                    (a, b, (*path, i))
                    for i, (a, b) in enumerate(zip(left.arguments, right.arguments))
                ]
            )
    return None


def _with_distinct_part(whole: Type, path: tuple[int, ...]) -> tuple[Type, Type]:
    """A copy of `whole` in which the part at `path` is an object that occurs nowhere else."""
    assert type(whole) is TypeApp
    arguments = list(whole.arguments)
    if not path:
        copy = TypeApp(whole.constructor, whole.arguments)
        return copy, copy
    arguments[path[0]], part = _with_distinct_part(arguments[path[0]], path[1:])
    return TypeApp(whole.constructor, tuple(arguments)), part
