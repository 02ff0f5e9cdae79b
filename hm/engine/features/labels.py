"""Labelled and optional arguments, as OCaml types them (Garrigue).

A label is part of a function's type: `by:int -> int` and `int -> int` have different constructors.
A call gives each parameter the first argument that has its label, wherever that is written.

    let box ?(depth = 1) ~side () = depth * side     (* ?depth:int -> side:int -> unit -> int *)
    box ~side:2                                      (* ?depth:int -> unit -> int *)
    box ()                                           (* side:int -> int *)

A parameter that gets no argument stays in the type of the result, unless it is optional and the
call has a plain argument left. Then it is omitted, and the function gets `None` for it.
"""

from __future__ import annotations

import enum
from collections.abc import Sequence
from typing import NamedTuple

from hm import tree
from hm.engine.core.expectations import foresee, solve_foreseen
from hm.engine.core.inference import Expected, Feature, Inference, Scope, Step
from hm.engine.environment import OPTION, find_type
from hm.engine.problems import Fault, Mismatch, Misuse, reject
from hm.traversal import results
from hm.types.terms import Type, TypeApp, TypeVar, function, label_of


class Source(enum.Enum):
    """Where a parameter's value comes from."""

    ARGUMENT = enum.auto()
    SOME = enum.auto()  # an argument such as `~depth:2`, which an optional parameter gets in `Some`
    OMITTED = enum.auto()
    LATER = enum.auto()  # a call of the function that results


class Passing(NamedTuple):
    """An event: how a call fills the parameters, in their order, each with an argument's index.

    The `first` arguments are plain ones, which go to the first parameters as they are.
    """

    node: tree.Node
    parameters: Sequence[tuple[Source, int]]
    first: int = 0


class Omission(NamedTuple):
    """An event: `node` is a function that stands for itself with some `parameters` omitted."""

    node: tree.Node
    parameters: int


def abstraction(
    w: Inference, node: tree.LabelledFunction, scope: Scope, expected: Expected
) -> Step:
    """Γ ⊢ f : S -> T  ⟹  Γ ⊢ ~l f : l:S -> T.   Γ ⊢ f : S option -> T  ⟹  Γ ⊢ ?l f : ?l:S -> T"""
    parameter, result = w.fresh(), w.fresh()
    labelled = function(parameter, result, label=node.label)
    foresee(w, labelled, expected)
    yield w.check(node.function, scope, function(_passed(w, node, node.label, parameter), result))
    return labelled


def application(w: Inference, node: tree.LabelledCall, scope: Scope, expected: Expected) -> Step:
    """Γ ⊢ f : l:S -> T,  Γ ⊢ a : S  ⟹  Γ ⊢ f ~l:a : T, whichever parameter has the label l"""
    operator = yield w.infer(node.function, scope)
    if type(w.resolve(operator)) is TypeVar:
        solve_foreseen(w)
    return (yield from _apply(w, node, operator, dict(enumerate(node.labels)), scope))


def _apply(
    w: Inference,
    node: tree.Apply | tree.LabelledCall,
    operator: Type,
    unused: dict[int, str],
    scope: Scope,
) -> Step:
    """The type of `operator` given the `unused` arguments, which are labels by their indices."""
    first, rest = min(unused, default=0), operator
    labels, has_open_end = _labels(w, operator)
    # A call that gives all the arguments, and labels none of them, gives them in order.
    required = sum(not label.startswith("?") for label in labels)
    is_in_order = not has_open_end and required == len(unused) and not any(unused.values())
    passing: list[tuple[Source, int]] = []
    waiting: list[tuple[str, Type]] = []
    for label in labels:
        if not unused:
            break
        parameter, rest = _parts(w, rest)
        is_optional = label.startswith("?")
        name = "" if is_in_order and not is_optional else label[1:]
        index = next((i for i, written in unused.items() if written[1:] == name), None)
        if index is not None:
            written = unused.pop(index)
            is_wrapped = is_optional and not written.startswith("?")
            passing.append((Source.SOME if is_wrapped else Source.ARGUMENT, index))
            wanted = parameter if is_wrapped else _passed(w, node, label, parameter)
            yield w.check(node.arguments[index], scope, wanted)
        elif is_optional and "" in unused.values():
            passing.append((Source.OMITTED, 0))
        else:
            passing.append((Source.LATER, 0))
            waiting.append((label, parameter))

    for index, label in unused.items():  # the type has no parameter for these, so it must grow one
        argument, parameter, result = node.arguments[index], w.fresh(), w.fresh()
        known = w.resolve(rest)  # the arguments may have settled it, as in `id f ~x:1`
        if label and type(known) is not TypeVar and label_of(known) != label:
            w.fail(Misuse(argument, Fault.UNKNOWN_LABEL, label, types=(operator,), known=labels))
        else:
            w.expect(node.function, rest, function(parameter, result, label=label))
        yield w.check(argument, scope, _passed(w, node, label, parameter))
        passing.append((Source.ARGUMENT, index))
        rest = result

    w.observer.remark(w, Passing(node, passing, first))
    if not first and passing and passing[0][0] is Source.LATER:
        w.values.note_suspended(node)
    for label, parameter in reversed(waiting):
        rest = function(parameter, rest, label=label)
    return rest


def _labels(w: Inference, t: Type) -> tuple[list[str], bool]:
    """The label of each parameter, "" for a plain one, and whether the result is still unknown."""
    labels = []
    while (label := label_of(t := w.resolve(t))) is not None:
        labels.append(label)
        t = _parts(w, t)[1]
    w.solver.budget.walked(len(labels))
    return labels, type(t) is TypeVar


def _parts(w: Inference, arrow: Type) -> tuple[Type, Type]:
    known = w.resolve(arrow)
    assert type(known) is TypeApp
    return known.arguments[0], known.arguments[1]


def _passed(w: Inference, node: tree.Node, label: str, parameter: Type) -> Type:
    """What is passed for a parameter. For `?depth:int` it is an `int option`."""
    if not label.startswith("?"):
        return parameter
    option = find_type(w.environment, OPTION) or reject(Misuse(node, Fault.UNBOUND_TYPE, OPTION))
    return option.meaning.at([parameter])


class Labels(Feature):
    rules = {tree.LabelledFunction: abstraction, tree.LabelledCall: application}

    def call(
        self, w: Inference, node: tree.Apply, operator: Type, done: int, scope: Scope
    ) -> Step | None:
        if not (label_of(w.resolve(operator)) and (node.curried or len(node.arguments) == 1)):
            return None
        return _apply(w, node, operator, dict.fromkeys(range(done, len(node.arguments)), ""), scope)

    def reconcile(self, w: Inference, mismatch: Mismatch) -> bool:
        """Where a plain function is expected, as by `List.map`, optional parameters are omitted."""
        found, expected = w.resolve(mismatch.found), w.resolve(mismatch.expected)
        if label_of(expected) != "" or not _has_a_known_type(mismatch.node):
            return False
        count = 0
        while (label_of(found) or "").startswith("?"):
            found, count = w.resolve(_parts(w, found)[1]), count + 1
        is_plain = label_of(found) == ""
        if not (count and (is_plain or type(found) is TypeVar)):
            return False
        ends = [_labels(w, _parts(w, t)[1]) for t in [expected, found][: 1 + is_plain]]
        if all(has_open_end or any(labels) for labels, has_open_end in ends):
            return False  # neither result is sure to take no labels, so the omission may be unmeant
        w.observer.remark(w, Omission(mismatch.node, count))
        w.expect(mismatch.node, found, expected)
        return True


def may_omit(w: Inference, found: Type) -> bool:
    """Whether `found` starts with an optional parameter. If so, what is expected of it matters now:
    in `(Some f : (int -> int) option)`, `f` stands for itself with that parameter omitted.
    """
    is_optional = (label_of(w.resolve(found)) or "").startswith("?")
    if is_optional:
        solve_foreseen(w)
    return is_optional


def _has_a_known_type(node: tree.Node) -> bool:
    """Whether `node` is a form whose type does not depend on what is expected of it."""
    stack = [node]
    while stack:
        part = stack.pop()
        if isinstance(part, tree.If | tree.Sequence | tree.Within) and results(part):
            stack += results(part)
        elif not isinstance(
            part, tree.Var | tree.Apply | tree.LabelledCall | tree.Select | tree.Annotated
        ):
            return False
    return True
