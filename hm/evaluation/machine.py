"""The evaluator. Its stack is a list, so recursion is deep and tail calls take no space."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from types import GeneratorType
from typing import cast

from hm import tree
from hm.base.errors import Diagnostic, Span
from hm.base.limits import Limits
from hm.diagnostics.phrasing import spoken
from hm.engine.environment import may_be_unchecked
from hm.evaluation import labels
from hm.evaluation.choices import Choices
from hm.evaluation.host import Control, Host, Operand
from hm.evaluation.matching import constant_of, matches
from hm.evaluation.modules import Modules, extended, keys
from hm.evaluation.prelude import Prelude
from hm.evaluation.primitives import Primitives
from hm.evaluation.runtime import Runtime
from hm.evaluation.values import (
    Cell,
    Closure,
    Data,
    Frame,
    Halted,
    Knot,
    Primitive,
    Raised,
    Run,
    Scope,
    Stuck,
    Tag,
    Thunk,
    Unforced,
    Value,
    fields_of,
    linked,
    record_of,
    tied,
)
from hm.program import Program
from hm.traversal import arguments_of, bare, last
from hm.types.terms import BOOL


class Machine:
    """Runs a program's phrases in turn. `write` gets what it prints, and whether to stderr."""

    def __init__(
        self,
        program: Program,
        limits: Limits,
        write: Callable[[str, bool], None],
        library: Mapping[str, object],
    ) -> None:
        self.limits = limits
        self.scope: Scope = ({}, None)
        self.steps = 0
        self.promised: dict[str, Knot] = {}  # the names that a later phrase is to define
        self.has_unchecked = program.environment.has_doubts  # whether any module that runs is so
        self.runtime = program.language.service(Runtime)
        self.tests: list[Diagnostic | None] = []  # those that have run, and how each failed
        host = Host(
            self.spend, write, lambda f, given: self.call_each(f, given, None), self._tested
        )
        self._primitives = Primitives(
            program, self.runtime, host, self.call_each, self.call, library
        )
        self._prelude = Prelude(program.environment, self._primitives, self)
        self.choices = Choices(program.environment, limits)
        self._passings, self._omissions = self.choices.passings, self.choices.omissions
        self._modules = Modules(self)

    def phrase(self, node: tree.Phrase) -> tuple[dict[str, Value], Value]:
        """Run `node` for the names that it defines and its value. A failure defines nothing."""
        if isinstance(node, tree.Expression):
            return {}, self._drive(self._whole(node), node.span)
        frame = cast("Frame", self._drive(self._modules.declare(node, self.scope), node.span))
        for name in frame.keys() & self.promised.keys() if type(node) is not tree.Forward else ():
            self.promised.pop(name).value = frame[name].contents
        self.scope = extended(self.scope, frame)
        return {name: cell.contents for name, cell in frame.items() if name[0] != "#"}, None

    def library(self, phrases: Iterable[tree.Phrase], scope: Scope) -> Frame:
        """Run the source of a module of the prelude."""
        return cast("Frame", self._drive(self._modules.items(phrases, scope), None))

    def _tested(self, failure: str | None, span: Span | None) -> None:
        self.tests.append(None if failure is None else Diagnostic("test", failure, span))

    def assumed(self, name: str) -> Value:
        """What stands for a name that has a type and no definition."""
        return Halted("unsupported", f"`{spoken(name)}` is only assumed, so it cannot be run")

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
        if self._omissions and id(node) in self._omissions:
            return self._omitting(node, scope)
        if type(node) is tree.Var:
            value = self.cell(node.name, node, scope).contents
            if type(value) is Halted:  # it has a type, but no code
                raise Halted(value.code, value.message, node.span)
            return value.value if type(value) is Knot else value
        if type(node) is tree.Literal:
            return constant_of(node)
        if self.steps > self.limits.run_steps:
            self.spend(0, node.span)
        return _RULES[type(node)](self, node, scope)

    def cell(
        self, path: str, node: tree.Node, scope: Scope, mark: str = "", any_case: bool = False
    ) -> Cell:
        """What `path` names. A `mark` says that it is a constructor or a module."""
        name, *inside = keys(path, mark, any_case)
        start, passed = scope, []
        while scope is not None:
            frame, scope = scope
            if name in frame:
                cell = frame[name]
                break
            passed.append(frame)
        else:
            if (given := self._prelude.get(name, name if mark else path)) is None:
                return self._by_any_case(path, node, start, mark, any_case)
            cell, inside = given[0], inside * given[1]
        distance = 2
        while distance < len(passed):  # a few shortcuts, so that a long chain is not walked again
            passed[distance][name] = cell
            distance *= 4
            self.steps += len(passed) // 50
        try:
            for key in inside:
                cell = cast("Frame", cell.contents)[key]
        except (KeyError, TypeError):
            return self._by_any_case(path, node, start, mark, any_case)
        return cell

    def _by_any_case(self, path: str, node: tree.Node, scope: Scope, mark: str, was: bool) -> Cell:
        if was:
            raise self._unbound(path, node)
        return self.cell(path, node, scope, mark, any_case=True)

    def _unbound(self, path: str, node: tree.Node) -> Halted:
        is_sure = may_be_unchecked(self.choices.environment, path)
        if is_sure or self.has_unchecked:  # an inner `open` or alias can bring such a name in too
            verb = "is" if is_sure else "seems to be"
            message = f"`{path}` {verb} from an unchecked module, so it cannot be run"
            return Halted("unsupported", message, node.span)
        kind = "module" if isinstance(node, tree.Module) else "constructor"
        kind = "name" if isinstance(node, tree.Var) else kind
        return Halted("unbound", f"the {kind} `{path}` is not defined", node.span)

    def _tag(self, scope: Scope, node: tree.Construct | tree.ConstructPattern) -> Tag:
        return self.choices.tag(node) or cast(
            "Tag", self.cell(node.name, node, scope, "#").contents
        )

    # Functions

    def _lambda(self, node: tree.Lambda, scope: Scope) -> Value:
        return Closure(node, scope)

    def _labelled_function(self, node: tree.LabelledFunction, scope: Scope) -> Value:
        return Closure(node.function, scope)

    def _labelled_call(self, node: tree.Apply | tree.LabelledCall, scope: Scope) -> Run:
        function, values = (yield self.evaluate(node.function, scope)), []
        for argument in node.arguments:
            values.append((yield self.evaluate(argument, scope)))
        if passing := self._passings.get(id(node)):
            values = labels.in_order(passing, values, self.runtime)
        running = labels.applied(partial(self.call_each, span=node.span), function, values)
        in_library = type(function) is Closure and function.function.span is None
        return _placed(running, node.span) if in_library and node.span else running

    def _omitting(self, node: tree.Expression, scope: Scope) -> Run:
        if type(node) is tree.Var:
            function = self.cell(node.name, node, scope).contents
        else:
            function = yield _RULES[type(node)](self, node, scope)
        values = labels.omitting(self._omissions[id(node)], self.runtime)
        return labels.applied(partial(self.call_each, span=node.span), function, values)

    def _apply(self, node: tree.Apply, scope: Scope) -> Run:
        if self._passings and id(node) in self._passings:
            return self._labelled_call(node, scope)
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
            running = self.call_each(function, arguments, node.span)
            in_library = type(function) is Closure and function.function.span is None
            return _placed(running, node.span) if in_library and node.span else running
        return self.call(function, arguments, node.span)

    def _delayed(self, control: Primitive, index: int, call: tree.Apply, scope: Scope) -> Operand:
        node = call.arguments[index]

        def force(last: bool = False) -> Run:
            """The `last` operand is a tail call, so its value is not looked at."""
            self.spend(1)
            if last:
                return self.evaluate(node, scope)
            value = yield self.evaluate(node, scope)
            wanted = control.parameters[index] == BOOL
            return _truth(value, f"`{control.name}`", node) if wanted else value

        return Operand(force, node.span)

    def call_each(self, function: Value, arguments: Sequence[Value], span: Span | None) -> object:
        """Apply a curried function."""
        if (
            type(function) is Primitive
            and function.curried
            and len(function.given) + len(arguments) <= len(function.parameters)
        ):
            return self._primitives.apply(function, arguments, span)
        return (
            self.call(function, arguments, span)
            if len(arguments) == 1
            else self._calls(function, arguments, span)
        )

    def _calls(self, function: Value, arguments: Sequence[Value], span: Span | None) -> Run:
        for argument in arguments[:-1]:
            function = yield self.call(function, (argument,), span)
        return self.call(function, arguments[-1:], span)

    def call(self, function: Value, arguments: Sequence[Value], span: Span | None) -> object:
        if type(function) is Knot:
            function = tied(function)
        if type(function) is Closure and len(function.function.parameters) == len(arguments):
            frame: Frame = {}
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

    def _bind(self, pattern: tree.Pattern, value: Value, frame: Frame, scope: Scope) -> None:
        if type(pattern) is tree.VarPattern:
            frame[pattern.name] = Cell(value)
            return
        while True:
            try:
                if matches(pattern, value, frame, partial(self._tag, scope)):
                    return
                raise self.runtime.no_match(pattern.span)
            except Unforced as needed:
                self._drive(self._force(needed.thunk), pattern.span)

    def _force(self, thunk: Thunk) -> Run:
        if thunk.running or thunk.compute is None:
            raise Halted("failure", "a delayed value is needed to compute itself")
        thunk.running = True
        try:
            thunk.value, thunk.compute = (yield thunk.compute()), None
        finally:
            thunk.running = False
        return None

    def define(self, node: tree.Let | tree.Definition, scope: Scope, frame: Frame) -> Run:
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
        functions_first = sorted(
            zip(node.bindings, knots), key=lambda each: type(bare(each[0].value)) is not tree.Lambda
        )
        for binding, knot in functions_first:
            knot.value = tied((yield self.evaluate(binding.value, (frame, scope))))
        return None

    def _let(self, node: tree.Let, scope: Scope) -> Run:
        frame: Frame = {}
        yield from self.define(node, scope, frame)
        return self.evaluate(node.body, (frame, scope))

    def _assign(self, node: tree.Assign, scope: Scope) -> Run:
        self.cell(node.target.name, node.target, scope).contents = yield self.evaluate(
            node.value, scope
        )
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
        try:
            value = yield self.evaluate(node.subject, scope)
        except Raised as caught:
            if not node.handlers:
                raise
            return self._choose(
                node.handlers, caught.value, scope, partial(Raised, caught.value, caught.span)
            )
        return self._choose(node.cases, value, scope, lambda: self.runtime.no_match(node.span))

    def _within(self, node: tree.Within, scope: Scope) -> Run:
        frame = yield self._modules.declare(node.declaration, scope)
        return self.evaluate(node.body, (dict(cast("Frame", frame)), scope))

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
            frame: Frame = {}
            inner = frame, scope
            while True:
                try:
                    matched = matches(case.pattern, value, frame, tag_of)
                    break
                except Unforced as needed:
                    thunk = needed.thunk
                yield self._force(thunk)
            if matched and (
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
        if len(arguments := arguments_of(node, tag.arity)) != tag.arity:
            raise Stuck(
                "the constructor {} was given the wrong number of arguments", Data(tag), node.span
            )
        if tag.delays:
            return self._all(
                (),
                scope,
                lambda _: Data(tag, (Thunk(partial(self.evaluate, arguments[0], scope)),)),
            )
        return self._all(arguments, scope, lambda fields: Data(tag, tuple(fields)))

    def _record(self, node: tree.Record, scope: Scope) -> Run:
        labels = [last(label) for label, _ in node.fields]
        base = (
            _with_fields((yield self.evaluate(node.base, scope)), labels, node) if node.base else {}
        )
        self.steps += len(base) // 20
        order = base or self.choices.labels(node) or sorted(labels)

        start = dict.fromkeys(order) | base
        values = [value for _, value in node.fields]
        return self._all(values, scope, lambda made: record_of(start | dict(zip(labels, made))))

    def _extend(self, node: tree.Extend, scope: Scope) -> Run:
        fields = {}
        for label, value in node.fields:
            fields[label] = yield self.evaluate(value, scope)
        base = tied((yield self.evaluate(node.base, scope)))
        if not isinstance(base, dict | Cell):
            raise Stuck("{} is not a record", base, node.base.span)
        return record_of(dict(sorted((fields_of(base) | fields).items())))

    def _remove(self, node: tree.Remove, scope: Scope) -> Run:
        fields = _with_fields((yield self.evaluate(node.record, scope)), [node.label], node)
        return record_of({label: value for label, value in fields.items() if label != node.label})

    def _hole(self, node: tree.Hole, scope: Scope) -> Run:
        raise Halted("hole", "the run has reached a hole", node.span)

    def _select(self, node: tree.Select, scope: Scope) -> Run:
        label = last(node.label)
        return _with_fields((yield self.evaluate(node.record, scope)), [label], node)[label]

    def _set_field(self, node: tree.SetField, scope: Scope) -> Run:
        record, label = tied((yield self.evaluate(node.record, scope))), last(node.label)
        value = _with_fields(record, [label], node)[label] = yield self.evaluate(node.value, scope)
        if type(record) is Cell:
            record.contents = value
        return None


def _placed(running: object, span: Span) -> Run:
    """The library's source has no spans, so what goes wrong in it is placed at the call."""
    try:
        return (yield running)
    except Raised as failure:
        failure.span = failure.span or span
        raise


def _truth(value: Value, user: str, node: tree.Expression) -> bool:
    if not isinstance(value := tied(value), bool):
        raise Stuck(f"{user} was given {{}}, but it needs `bool`", value, node.span)
    return value


def _with_fields(value: Value, labels: list[str], node: tree.Expression) -> dict[str, Value]:
    fields = fields_of(tied(value))
    for label in labels:
        if label not in fields:
            raise Stuck(f"{{}} has no field `{label}`", value, node.span)
    return fields


_RULES: dict[type, Callable[..., object]] = {
    tree.Lambda: Machine._lambda,
    tree.Apply: Machine._apply,
    tree.LabelledFunction: Machine._labelled_function,
    tree.LabelledCall: Machine._labelled_call,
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
    tree.SetField: Machine._set_field,
    tree.Extend: Machine._extend,
    tree.Remove: Machine._remove,
    tree.Hole: Machine._hole,
    tree.Within: Machine._within,
}
