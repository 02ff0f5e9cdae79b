"""Side conditions of the typing rules that depend on a program's form and not on its types."""

from __future__ import annotations

from hm import tree
from hm.engine.core.inference import Expected, Feature, Inference, Scope, Step
from hm.engine.core.rules import abstraction
from hm.engine.problems import Fault, Misuse
from hm.traversal import bare, bare_pattern, walk
from hm.types.terms import TypeApp, TypeVar


class Recursion(Feature):
    def check_recursion(self, w: Inference, node: tree.Let | tree.Definition, scope: Scope) -> None:
        """A `let rec` binds only names, and no right-hand side needs them before they exist."""
        for binding in node.bindings:
            if type(pattern := bare_pattern(binding.pattern)) is not tree.VarPattern:
                w.fail(Misuse(pattern, Fault.RECURSIVE_PATTERN))
        for binding in () if node.lenient else node.bindings:
            if type(bare(binding.value)) is not tree.Lambda:
                from hm.engine.features.recursion import early_use

                if use := early_use(w, node, binding.value, scope):
                    w.fail(Misuse(use, Fault.RECURSIVE_VALUE, use.name))


def annotated_abstraction(
    w: Inference, node: tree.Lambda, scope: Scope, expected: Expected
) -> Step:
    stack = list(reversed(node.parameters))
    while stack:
        pattern = stack.pop()
        if isinstance(pattern, tree.TuplePattern):
            stack += reversed(pattern.items)
        elif not (isinstance(pattern, tree.LiteralPattern) or _is_annotated(pattern)):
            w.fail(Misuse(pattern, Fault.PARAMETER_UNANNOTATED))
    return (yield from abstraction(w, node, scope, expected))


class FullAnnotations(Feature):
    """The mode `checked`: each parameter and each recursive result has a full annotation."""

    rules = {tree.Lambda: annotated_abstraction}

    def check_recursion(self, w: Inference, node: tree.Let | tree.Definition, scope: Scope) -> None:
        for binding in node.bindings:
            pattern, body = bare_pattern(binding.pattern), binding.value
            while isinstance(body, tree.Lambda | tree.LabelledFunction):
                body = body.body if isinstance(body, tree.Lambda) else body.function
            is_known = binding.signature or _is_annotated(binding.pattern) or _is_annotated(body)
            if type(pattern) is tree.VarPattern and not is_known:
                w.fail(Misuse(pattern, Fault.RESULT_UNANNOTATED, pattern.name))


def _is_annotated(node: tree.Node) -> bool:
    """Whether `node` has an annotation that leaves nothing to infer."""
    if not isinstance(node, tree.AnnotatedPattern | tree.Annotated):
        return False
    return isinstance(node.annotation, TypeVar | TypeApp) or not any(
        type(part) is tree.TypeUnknown and part.name is None for part in walk(node.annotation)
    )
