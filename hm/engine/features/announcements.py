"""What a definition's annotations say of its type, before its right-hand side is inferred.

    let (p : point) = {x = 0}
    let rec width n = (corner n).x and corner n : point = …

In both, `point` says which record `x` belongs to, though Algorithm W comes to it only later. OCaml
calls this the approximation of a type. It is only ever expected, never stated as an equation, and
whatever is wrong with an annotation is reported when the rules come to it.
"""

from __future__ import annotations

from typing import cast

from hm import tree
from hm.base.trampoline import Task, run
from hm.engine.core.expectations import Announcement
from hm.engine.core.inference import Expected, Feature, Inference, Rule
from hm.engine.environment import find_type
from hm.engine.features.annotations import TypeReader
from hm.traversal import results
from hm.types.terms import function, product


def announcement(w: Inference, node: tree.Node) -> Expected:
    """A type that `node` must have, or `None` if no annotation in it says anything."""
    return run(_approximation(w, node), w.solver.budget.nesting)


def _approximation(w: Inference, node: tree.Node) -> Task[Expected, Expected]:
    match node:
        case (
            tree.Annotated(_, written) | tree.AnnotatedPattern(_, written) | tree.Forall(_, written)
        ):
            reader = TypeReader(
                lambda name: None if name.module else find_type(w.environment, name.name),
                lambda variable: w.fresh(),
                lambda problem: w.fresh(),
                w.solver.budget,
            )
            return run(reader.meaning(written), w.solver.budget.nesting)
        case tree.Lambda(parameters, body):
            result = yield _approximation(w, body)
            return result and function([w.fresh() for _ in parameters], result)
        case tree.LabelledFunction(tree.Lambda(_, body), label):
            result = yield _approximation(w, body)
            return result and function(w.fresh(), result, label=label)
        case tree.Tuple(items) | tree.TuplePattern(items):
            known = []
            for item in items:
                known.append((yield _approximation(w, item)))
            return product(*[t or w.fresh() for t in known]) if any(known) else None
        case tree.Within():  # it may give a type's name another meaning
            return None
    return (yield _approximation(w, parts[0])) if (parts := results(node)) else None


class Announcements(Feature):
    rules = {Announcement: cast("Rule", announcement)}
