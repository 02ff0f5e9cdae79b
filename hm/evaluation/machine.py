"""The evaluator. Its stack is a list, so recursion is deep and tail calls take no space."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from types import GeneratorType
from typing import cast

from hm import tree
from hm.base.errors import Span
from hm.base.limits import Limits
from hm.engine.rules import spread
from hm.evaluation.host import Call, Control
from hm.evaluation.matching import constant_of, matches
from hm.evaluation.primitives import Primitives
from hm.evaluation.runtime import Runtime
from hm.evaluation.values import (
    Cell,
    Closure,
    Data,
    Halted,
    Knot,
    Primitive,
    Raised,
    Run,
    Scope,
    Stuck,
    Tag,
    Value,
    linked,
    tied,
)
from hm.program import Program
from hm.traversal import defined_by
from hm.types.terms import BOOL


class Machine:
    """Runs a program's phrases in turn. `write` gets what it prints, and whether to stderr."""

    def __init__(
        self, program: Program, limits: Limits, write: Callable[[str, bool], None]
    ) -> None:
        self.limits = limits
        self.scope: Scope = ({}, None)
        self.steps = 0
        self.runtime = program.language.service(Runtime)
        self._primitives = Primitives(program, self.runtime, self.call_each, self.spend, write)
        self._declarations = count(1)

    def phrase(self, node: tree.Phrase) -> tuple[dict[str, Value], Value]:
        """Run `node` for the names that it defines and its value. A failure defines nothing."""
        if isinstance(node, tree.Expression):
            return {}, self._drive(self._whole(node), node.span)
        frame: dict[str, Cell] = {}
        if isinstance(node, tree.Definition):
            self._drive(self._define(node, self.scope, frame), node.span)
        elif isinstance(node, tree.Variant):
            frame[node.name] = Cell(
                Tag(node.name, len(node.fields), next(self._declarations), "exn")
            )
        else:
            for data in node.types:
                family = f"{data.name} {next(self._declarations)}"
                frame |= {
                    v.name: Cell(Tag(v.name, len(v.fields), i, family))
                    for i, v in enumerate(data.variants)
                }
        # Merging frames of like size keeps the chain of top-level frames logarithmic.
        merged, outer = frame, self.scope
        while outer is not None and len(outer[0]) <= len(merged):
            merged, outer = outer[0] | merged, outer[1]
        self.scope = merged, outer
        names = defined_by(node) if isinstance(node, tree.Definition) else []
        return {name.name: frame[name.name].contents for name in names}, None

    def spend(self, steps: int, span: Span | None = None) -> None:
        self.steps += steps
        if self.steps > self.limits.run_steps:
            message = f"the program did not finish in {self.limits.run_steps:,} steps"
            raise Halted("limit", message, span)

    def _whole(self, node: tree.Expression) -> Run:
        return tied((yield self.evaluate(node, self.scope)))

    def _drive(self, task: Run, span: Span | None) -> Value:
        callers: list[Run] = []
        value: Value = None
        exception: Raised | None = None
        while True:
            try:
                thrown, exception = exception, None
                value = task.throw(thrown) if thrown else task.send(value)
                if type(value) is GeneratorType:
                    callers.append(task)
                    task, value = value, None
                    if len(callers) > self.limits.run_depth:
                        raise Halted(
                            "limit", f"the recursion is more than {self.limits.run_depth:,} deep"
                        )
            except StopIteration as finished:
                value = finished.value
                if type(value) is GeneratorType:
                    task, value = value, None
                elif callers:
                    task = callers.pop()
                else:
                    return value
            except Raised as escaping:
                escaping.span = escaping.span or span
                if not callers:
                    raise
                task, exception = callers.pop(), escaping.with_traceback(None)
            except (Stuck, Halted) as failure:
                failure.span = failure.span or span
                raise

    def evaluate(self, node: tree.Expression, scope: Scope) -> object:
        """The value of `node`, or a `Run` that computes it."""
        self.steps += 1
        if type(node) is tree.Var:
            value = self._cell(node, scope).contents
            return value.value if type(value) is Knot else value
        if type(node) is tree.Literal:
            return constant_of(node)
        if self.steps > self.limits.run_steps:
            self.spend(0, node.span)
        return _RULES[type(node)](self, node, scope)

    def _cell(self, node: tree.Var | tree.Construct | tree.ConstructPattern, scope: Scope) -> Cell:
        name, passed = node.name, []
        while scope is not None:
            frame, scope = scope
            if name in frame:
                cell = frame[name]
                break
            passed.append(frame)
        else:
            cell = self._primitives.cell(node)
        distance = 2
        while distance < len(passed):  # a few shortcuts, so that a long chain is not walked again
            passed[distance][name] = cell
            distance *= 4
            self.steps += len(passed) // 50
        return cell

    def _tag(self, scope: Scope, node: tree.Construct | tree.ConstructPattern) -> Tag:
        return cast("Tag", self._cell(node, scope).contents)

    # Functions

    def _lambda(self, node: tree.Lambda, scope: Scope) -> Value:
        return Closure(node, scope)

    def _apply(self, node: tree.Apply, scope: Scope) -> Run:
        function = self.evaluate(node.function, scope)
        if type(function) is GeneratorType:
            function = yield function
        if (
            type(function) is Primitive
            and type(function.code) is Control
            and not function.given
            and len(node.arguments) == len(function.parameters)
        ):
            return function.code(
                *[self._delayed(function, i, node, scope) for i in range(len(node.arguments))]
            )
        arguments = []
        for argument in node.arguments:
            value = self.evaluate(argument, scope)
            arguments.append((yield value) if type(value) is GeneratorType else value)
        if node.curried:
            return self.call_each(function, arguments, node.span)
        return self._call(function, arguments, node.span)

    def _delayed(self, control: Primitive, index: int, call: tree.Apply, scope: Scope) -> Call:
        node = call.arguments[index]

        def force(last: bool = False) -> Run:
            """The `last` operand is a tail call, so its value is not looked at."""
            self.spend(1)
            if last:
                return self.evaluate(node, scope)
            value = yield self.evaluate(node, scope)
            wanted = control.parameters[index] == BOOL
            return _truth(value, f"`{control.name}`", node) if wanted else value

        return force

    def call_each(self, function: Value, arguments: Sequence[Value], span: Span | None) -> object:
        """Apply a curried function."""
        if (
            type(function) is Primitive
            and function.curried
            and len(function.given) + len(arguments) <= len(function.parameters)
        ):
            return self._primitives.apply(function, arguments, span)
        return (
            self._call(function, arguments, span)
            if len(arguments) == 1
            else self._calls(function, arguments, span)
        )

    def _calls(self, function: Value, arguments: Sequence[Value], span: Span | None) -> Run:
        for argument in arguments[:-1]:
            function = yield self._call(function, (argument,), span)
        return self._call(function, arguments[-1:], span)

    def _call(self, function: Value, arguments: Sequence[Value], span: Span | None) -> object:
        if type(function) is Knot:
            function = tied(function)
        if type(function) is Closure and len(function.function.parameters) == len(arguments):
            frame: dict[str, Cell] = {}
            for parameter, argument in zip(function.function.parameters, arguments):
                self._bind(parameter, argument, frame, function.scope)
            return self.evaluate(function.function.body, (frame, function.scope))
        if type(function) is Primitive and len(arguments) == (
            1 if function.curried else len(function.parameters)
        ):
            return self._primitives.apply(function, arguments, span)
        if isinstance(function, Closure | Primitive):
            raise Stuck("{} was called with the wrong number of arguments", function, span)
        raise Stuck("{} was called, but it is not a function", function, span)

    # Bindings

    def _bind(
        self, pattern: tree.Pattern, value: Value, frame: dict[str, Cell], scope: Scope
    ) -> None:
        if type(pattern) is tree.VarPattern:
            frame[pattern.name] = Cell(value)
        elif not matches(pattern, value, frame, partial(self._tag, scope)):
            raise self.runtime.no_match(pattern.span)

    def _define(
        self, node: tree.Let | tree.Definition, scope: Scope, frame: dict[str, Cell]
    ) -> Run:
        if not node.recursive:
            for binding in node.bindings:
                self._bind(
                    binding.pattern, (yield self.evaluate(binding.value, scope)), frame, scope
                )
            return None
        knots = [Knot() for _ in node.bindings]
        for binding, knot in zip(node.bindings, knots):
            knot.value = knot
            self._bind(binding.pattern, knot, frame, scope)
        for binding, knot in zip(node.bindings, knots):
            knot.value = tied((yield self.evaluate(binding.value, (frame, scope))))
        return None

    def _let(self, node: tree.Let, scope: Scope) -> Run:
        frame: dict[str, Cell] = {}
        yield from self._define(node, scope, frame)
        return self.evaluate(node.body, (frame, scope))

    def _assign(self, node: tree.Assign, scope: Scope) -> Run:
        self._cell(node.target, scope).contents = yield self.evaluate(node.value, scope)
        return None

    # Control

    def _if(self, node: tree.If, scope: Scope) -> Run:
        branch = (
            node.then
            if _truth((yield self.evaluate(node.test, scope)), "`if`", node.test)
            else node.otherwise
        )
        return branch and self.evaluate(branch, scope)

    def _sequence(self, node: tree.Sequence, scope: Scope) -> Run:
        for step in node.steps[:-1]:
            yield self.evaluate(step, scope)
        return self.evaluate(node.steps[-1], scope)

    def _annotated(self, node: tree.Annotated, scope: Scope) -> Run:
        yield None  # a generator, so that nested annotations do not recurse
        return self.evaluate(node.expression, scope)

    def _match(self, node: tree.Match, scope: Scope) -> Run:
        return self._choose(
            node.cases,
            (yield self.evaluate(node.subject, scope)),
            scope,
            lambda: self.runtime.no_match(node.span),
        )

    def _try(self, node: tree.Try, scope: Scope) -> Run:
        try:
            return (yield self.evaluate(node.body, scope))
        except Raised as caught:
            value, span = caught.value, caught.span
        return self._choose(node.cases, value, scope, lambda: Raised(value, span))

    def _choose(
        self,
        cases: Sequence[tree.Case],
        value: Value,
        scope: Scope,
        failure: Callable[[], Exception],
    ) -> Run:
        tag_of = partial(self._tag, scope)
        for case in cases:
            self.steps += 2
            frame: dict[str, Cell] = {}
            inner = frame, scope
            if matches(case.pattern, value, frame, tag_of) and (
                case.guard is None
                or _truth((yield self.evaluate(case.guard, inner)), "`when`", case.guard)
            ):
                return self.evaluate(case.body, inner)
        raise failure()

    # Data

    def _all(
        self, nodes: Sequence[tree.Expression], scope: Scope, build: Callable[[list[Value]], Value]
    ) -> Run:
        values = []
        for node in nodes:
            values.append((yield self.evaluate(node, scope)))
        return build(values)

    def _tuple(self, node: tree.Tuple, scope: Scope) -> Run:
        return self._all(node.items, scope, tuple)

    def _collection(self, node: tree.Collection, scope: Scope) -> Run:
        return self._all(node.items, scope, list if node.mutable else linked)

    def _construct(self, node: tree.Construct, scope: Scope) -> Run:
        tag = self._tag(scope, node)
        if len(arguments := spread(node, tag.arity)) != tag.arity:
            raise Stuck(
                "the constructor {} was given the wrong number of arguments", Data(tag), node.span
            )
        return self._all(arguments, scope, lambda fields: Data(tag, tuple(fields)))

    def _record(self, node: tree.Record, scope: Scope) -> Run:
        labels = [label for label, _ in node.fields]
        base = (
            _with_fields((yield self.evaluate(node.base, scope)), labels, node) if node.base else {}
        )
        self.steps += len(base) // 20
        return self._all(
            [value for _, value in node.fields],
            scope,
            lambda values: base | dict(zip(labels, values)),
        )

    def _select(self, node: tree.Select, scope: Scope) -> Run:
        return _with_fields((yield self.evaluate(node.record, scope)), [node.label], node)[
            node.label
        ]


def _truth(value: Value, user: str, node: tree.Expression) -> bool:
    if not isinstance(value := tied(value), bool):
        raise Stuck(f"{user} was given {{}}, but it needs `bool`", value, node.span)
    return value


def _with_fields(value: Value, labels: list[str], node: tree.Expression) -> dict[str, Value]:
    value = tied(value)
    for label in labels:
        if not isinstance(value, dict) or label not in value:
            raise Stuck(f"{{}} has no field `{label}`", value, node.span)
    return cast("dict[str, Value]", value)


_RULES: dict[type, Callable[..., object]] = {
    tree.Lambda: Machine._lambda,
    tree.Apply: Machine._apply,
    tree.Let: Machine._let,
    tree.If: Machine._if,
    tree.Sequence: Machine._sequence,
    tree.Assign: Machine._assign,
    tree.Annotated: Machine._annotated,
    tree.Tuple: Machine._tuple,
    tree.Collection: Machine._collection,
    tree.Construct: Machine._construct,
    tree.Record: Machine._record,
    tree.Select: Machine._select,
    tree.Match: Machine._match,
    tree.Try: Machine._try,
}
