"""Side conditions of the typing rules that depend on a program's form and not on its types."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hm import tree
from hm.engine.annotations import is_complete
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse
from hm.traversal import bare, binders, children, uses
from hm.types.unification import SMALL_WALK

if TYPE_CHECKING:
    from hm.engine.inference import Inference


def check_parameters(w: Inference, node: tree.Lambda) -> None:
    """In the mode `checked`, every parameter has a full annotation."""
    if w.mode is not Mode.CHECKED:
        return
    stack = list(reversed(node.parameters))
    while stack:
        pattern = stack.pop()
        if isinstance(pattern, tree.TuplePattern):
            stack += reversed(pattern.items)
        elif not (isinstance(pattern, tree.LiteralPattern) or _is_annotated(pattern)):
            w.fail(Misuse(pattern, Fault.PARAMETER_UNANNOTATED))


def check_recursion(w: Inference, node: tree.Let | tree.Definition) -> None:
    """A `let rec` binds only names, and no right-hand side needs them before they exist."""
    names = set()
    for binding in node.bindings:
        pattern = binding.pattern
        while type(pattern) is tree.AnnotatedPattern:
            pattern = pattern.pattern
        if type(pattern) is not tree.VarPattern:
            w.fail(Misuse(pattern, Fault.RECURSIVE_PATTERN))
            continue
        names.add(pattern.name)
        if w.mode is Mode.CHECKED and not _result_is_annotated(binding):
            w.fail(Misuse(pattern, Fault.RESULT_UNANNOTATED, pattern.name))
    for binding in node.bindings:
        if type(bare(binding.value)) is not tree.Lambda and (
            use := _early_use(w, binding.value, names)
        ):
            w.fail(Misuse(use, Fault.RECURSIVE_VALUE, use.name))


def _is_annotated(node: tree.Node) -> bool:
    return isinstance(node, tree.AnnotatedPattern | tree.Annotated) and is_complete(node.annotation)


def _result_is_annotated(binding: tree.Binding) -> bool:
    body = binding.value
    while type(body) is tree.Lambda:
        body = body.body
    return binding.signature is not None or _is_annotated(binding.pattern) or _is_annotated(body)


def _early_use(w: Inference, value: tree.Expression, names: set[str]) -> tree.Var | None:
    """A use of a recursive name that is neither inside a function nor stored by a constructor."""
    binder_of = {id(use): binder for use, binder in uses(value)}
    recursive = {id(use) for use, binder in uses(value) if binder is None and use.name in names}
    tainted: set[int] = set()  # local names whose values mention a recursive name

    def first_use(node: tree.Node) -> tree.Var | None:
        inside = [use for use, _ in uses(node)]
        w.solver.budget.spend(max(0, 5 * len(inside) - SMALL_WALK))
        return next(
            (u for u in inside if id(u) in recursive or id(binder_of[id(u)]) in tainted), None
        )

    w.solver.budget.spend(max(0, 10 * len(binder_of) - SMALL_WALK))
    stack = [(value, False)] if recursive else []
    while stack:
        node, stored = stack.pop()
        inside = [c for c in children(node) if isinstance(c, tree.Expression)]
        if isinstance(node, tree.Lambda):
            continue
        if isinstance(node, tree.Var) and (stored or id(node) not in recursive):
            continue
        if isinstance(node, tree.Construct | tree.Tuple | tree.Collection) or (
            isinstance(node, tree.Record) and node.base is None
        ):
            stack += [(part, True) for part in inside]
        elif isinstance(node, tree.Annotated | tree.Sequence):
            stack += [(part, stored) for part in inside]
        elif isinstance(node, tree.Let):
            for binding in node.bindings:
                if first_use(binding.value):
                    tainted.update(map(id, binders([binding.pattern])))
            stack += [(node.body, stored), *[(binding.value, False) for binding in node.bindings]]
        elif use := first_use(node):
            return use
    return None
