"""Side conditions of the typing rules that depend on a program's form and not on its types."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hm import tree
from hm.engine.annotations import is_complete
from hm.engine.modes import Mode
from hm.engine.problems import Fault, Misuse
from hm.traversal import bare

if TYPE_CHECKING:
    from hm.engine.inference import Inference


_CHECKED = Mode.CHECKED  # an enumeration is slow to give a member, and every function asks


def check_parameters(w: Inference, node: tree.Lambda) -> None:
    """In the mode `checked`, every parameter has a full annotation."""
    if w.mode is not _CHECKED:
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
        if w.mode is _CHECKED and not _result_is_annotated(binding):
            w.fail(Misuse(pattern, Fault.RESULT_UNANNOTATED, pattern.name))
    for binding in () if node.lenient else node.bindings:
        if type(bare(binding.value)) is not tree.Lambda:
            from hm.engine.recursion import early_use

            if use := early_use(w, binding.value, names):
                w.fail(Misuse(use, Fault.RECURSIVE_VALUE, use.name))


def _is_annotated(node: tree.Node) -> bool:
    return isinstance(node, tree.AnnotatedPattern | tree.Annotated) and is_complete(node.annotation)


def _result_is_annotated(binding: tree.Binding) -> bool:
    body = binding.value
    while type(body) is tree.Lambda:
        body = body.body
    return binding.signature is not None or _is_annotated(binding.pattern) or _is_annotated(body)
