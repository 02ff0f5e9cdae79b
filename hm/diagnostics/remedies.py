"""What can be done about the value restriction: eta-expansion, or another mode."""

from __future__ import annotations

from itertools import count, islice

from hm import tree
from hm.base.errors import Diagnostic, Edit, Fix
from hm.base.frozen import replace
from hm.base.text import excerpt
from hm.diagnostics.guesses import Adviser
from hm.diagnostics.origins import Observation
from hm.diagnostics.phrasing import Phrasing
from hm.diagnostics.site import Site
from hm.engine.modes import Mode, Restriction
from hm.traversal import bare, children, free_names
from hm.types.terms import ARROW, parts_of, uncurried

_DEEPEST = 12  # expressions inside one another, counting the bodies of the functions called


def remedies(
    site: Site, phrasing: Phrasing, error: Diagnostic, binding: tree.Binding, why: Restriction
) -> Diagnostic:
    """`error` with each remedy that a trial accepts. Its fix is still to be tried on the text."""
    value, adviser = binding.value, phrasing.program.language.service(Adviser)
    notes, fixes = [], []
    is_by_form = why in (Restriction.NOT_A_VALUE, Restriction.NOT_COVARIANT)
    if is_by_form and (names := _parameters_if_expanded(site, value)) is not None:
        source = excerpt(phrasing.text, value.span) if phrasing.text and value.span else None
        if not _makes_no_cell(site, phrasing, value, _DEEPEST):
            notes.append(
                "a function around it would type-check, but it would then run at each call, and "
                "make a new cell each time if it makes one"
            )
        elif value.span and source and (written := adviser.expanded(source, names)):
            message = "make it a value by naming its argument (eta-expansion)"
            fixes.append(Fix(message, (Edit(value.span, written),)))
        else:
            notes.append("naming its argument (eta-expansion) would make it a value")
    return replace(error, notes=tuple(notes), fixes=tuple(fixes))


def other_mode(site: Site, phrasing: Phrasing) -> str | None:
    """The first later mode that is sound and accepts what this one rejects, as a note."""
    later = list(Mode)[list(Mode).index(site.mode) + 1 :]
    for mode in (Mode.POLY, Mode.RELAXED):
        if mode in later and not site.attempt(mode=mode).problems:
            remarks = phrasing.program.language.service(Adviser).remarks
            return remarks.get(f"--mode {mode}", f"`--mode {mode}` is sound too, and accepts this")
    return None


def _parameters_if_expanded(site: Site, value: tree.Expression) -> list[str] | None:
    """Unused names for the parameters of `value`, if it is a function and checks once expanded."""
    t = Observation(site).type_of(value)
    if t is None or not (signature := parts_of(t, ARROW)):
        return None
    taken = free_names(value)
    names = list(
        islice((n for i in count() if (n := f"y{i or ''}") not in taken), len(signature) - 1)
    )
    call = tree.Apply(replace(value), tuple(map(tree.Var, names)))
    expanded = tree.Lambda(tuple(map(tree.VarPattern, names)), call)
    return None if site.attempt(replacing=(value, expanded)).problems else names


def _makes_no_cell(site: Site, phrasing: Phrasing, node: tree.Node, depth: int) -> bool:
    """Whether evaluating `node` surely has no effect, so that it may as well run at each call."""
    if isinstance(node, tree.Lambda | tree.Var | tree.Literal | tree.Pattern | tree.Annotation):
        return True
    parts, is_plain = (
        children(node),
        isinstance(node, _PLAIN) and not getattr(node, "assigned", False),
    )
    if isinstance(node, tree.Apply) and isinstance(called := node.function, tree.Var):
        given, binder = len(node.arguments) if node.curried else 1, site.binder_of.get(id(called))
        if binder is None:  # a primitive does nothing until it has all of its arguments
            scheme = phrasing.program.environment.get(called.name)
            is_plain = (
                scheme is not None and node.curried and given < len(uncurried(scheme.body)[0])
            )
        elif type(owner := site.owner(binder)) is tree.Binding and owner.pattern is binder:
            body = bare(owner.value)
            while given and type(body) is tree.Lambda:
                body, given = bare(body.body), given - 1
            parts, is_plain = [*parts, body], not given
    elif isinstance(node, tree.Collection):
        is_plain = not node.mutable
    return (
        is_plain and depth > 0 and all(_makes_no_cell(site, phrasing, p, depth - 1) for p in parts)
    )


_PLAIN = (
    tree.If,
    tree.Let,
    tree.Binding,
    tree.Match,
    tree.Case,
    tree.Tuple,
    tree.Construct,
    tree.Annotated,
)
