"""From an s-expression to the core tree: one method for each form."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from pyrsistent import pmap

import hm
from hm import Span, tree
from hm.tree import Expression, Pattern
from parser.plai.annotations import annotation
from parser.plai.data_types import type_case
from parser.plai.macros import Macro, is_word
from parser.plai.quotation import literal, quoted, s_expression
from parser.plai.reader import Atom, Datum, Group, Word, word
from parser.plai.scopes import Poly, Scope, Variable, Variant, wrong

if TYPE_CHECKING:
    from parser.plai.files import File

Task: TypeAlias = Generator[Any, Any, Expression]
_Form: TypeAlias = Callable[["Expressions", Group, Scope], Task]

_FORMS: dict[str, tuple[_Form, str]] = {}
_DECLARING = "define define-values define-type define-type-alias define-syntax define-syntax-rule"
_DECLARING += " define-poly require module+ splice else unquote unquote-splicing : ->"


def _form(names: str, shape: str) -> Callable[[_Form], _Form]:
    """A method that raises `_Misshapen` has the user told the `shape` that it wants."""

    def register(method: _Form) -> _Form:
        _FORMS.update({name: (method, f"({name} {shape})") for name in names.split()})
        return method

    return register


class _Misshapen(Exception):
    pass


def call(name: str, *arguments: Expression, span: Span | None = None) -> tree.Apply:
    """A call of what the prelude has for a form."""
    return tree.Apply(tree.Var(f"{name} form"), arguments, False, span)


def failure(message: str, span: Span | None = None) -> Expression:
    return call("fail", tree.Literal(message, hm.STRING), span=span)


def _constant(value: bool | None) -> Expression:
    return tree.Literal(value, hm.UNIT if value is None else hm.BOOL)


class Expressions:
    def __init__(self, file: File) -> None:
        self.file, self.spend = file, file.project.spend
        self._instances: dict[object, Variable] = {}  # of `define-poly`, now being copied

    def read(self, datum: Datum, scope: Scope) -> Task:
        self.spend(1, datum.span)
        if isinstance(datum, Atom):
            return literal(datum)
        if isinstance(datum, Word):
            return self._name(datum, scope)
        if not datum.items:
            wrong("`()` is not an expression; the empty list is `empty`", datum.span)
        head = datum.items[0]
        meaning = scope.find(head) if isinstance(head, Word) else None
        if isinstance(meaning, Macro):
            return cast("Expression", (yield self.read(meaning.expand(datum, self.spend), scope)))
        if isinstance(meaning, Poly):
            return (yield from self._instance(datum, meaning, scope))
        if isinstance(head, Word) and meaning is None and head.name in _FORMS:
            method, shape = _FORMS[head.name]
            try:
                return (yield from method(self, datum, scope))
            except _Misshapen:
                wrong(f"`{head.name}` is written `{shape}`", datum.span)
        function, *arguments = yield from self._all(datum.items, scope)
        if (
            isinstance(meaning, Variant)
            and len(arguments) == meaning.arity
            and not meaning.assigned
        ):
            return tree.Construct(meaning.name, tuple(arguments), datum.span)
        return tree.Apply(function, tuple(arguments), False, datum.span)

    def _all(self, data: Iterable[Datum], scope: Scope) -> Generator[Any, Any, list[Expression]]:
        found = []
        for datum in data:
            found.append((yield self.read(datum, scope)))
        return found

    def _name(self, name: Word, scope: Scope) -> Expression:
        meaning = scope.find(name)
        if isinstance(meaning, Variable):
            return tree.Var(meaning.name, name.span)
        if name.name == "...." and "plait" in self.file.spellings:
            return failure("reached a `....` placeholder", name.span)
        if meaning or name.name in _FORMS or name.name in _DECLARING.split():
            wrong(f"`{name.name}` is a form, which cannot be used as a value here", name.span)
        return tree.Var(name.name, name.span)

    def type(self, datum: Datum, scope: Scope) -> Generator[Any, Any, tree.Annotation]:
        if scope.own is not None and "plait" not in self.file.spellings:
            # In plai-typed, unlike plait, each annotation has type variables of its own.
            scope = scope._replace(unknowns=pmap(), own={"": self.file.project.unique("")})
        return annotation(datum, scope, self.spend)

    # Functions and bindings

    def parameter(
        self, datum: Datum, scope: Scope, bound: dict[Hashable, Any]
    ) -> Generator[Any, Any, Pattern]:
        """`name` or `[name : type]`. What it binds is added to `bound`, unless it is there."""
        name, written = declared(datum)
        variable = bound.get(name.key) or bound.setdefault(
            name.key, self.file.variable(name, scope)
        )
        pattern = tree.VarPattern(variable.name, name.span)
        return (
            tree.AnnotatedPattern(pattern, (yield self.type(written, scope)), datum.span)
            if written
            else pattern
        )

    def function(
        self, parameters: list[Datum], rest: list[Datum], scope: Scope, span: Span
    ) -> Task:
        bound: dict[Hashable, Any] = {}
        patterns = []
        for each in parameters:
            patterns.append((yield from self.parameter(each, scope, bound)))
        return tree.Lambda(
            tuple(patterns), (yield from self.body(rest, scope.binding(bound), span)), span
        )

    def body(self, rest: list[Datum], scope: Scope, span: Span) -> Task:
        """`expression`, or `: type expression`."""
        match rest:
            case [Word(":"), written, datum]:
                wanted = yield self.type(written, scope)
                return tree.Annotated((yield self.read(datum, scope)), wanted, datum.span)
            case [datum]:
                return cast("Expression", (yield self.read(datum, scope)))
        several = len(rest) > 1 + 2 * is_word(rest[0], ":") if rest else False
        wrong(
            "there must be exactly one expression here" + "; put several in a `begin`" * several,
            span,
        )

    @_form("lambda λ", "(name ...) body")
    def _lambda(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, Group(parameters), *rest]:
                return (yield from self.function(parameters, rest, scope, form.span))
        raise _Misshapen

    @_form("let let* letrec shared", "([name value] ...) body")
    def _let(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [Word(kind), Group(written), datum]:
                pairs = _pairs(written)
            case _:
                raise _Misshapen
        if kind in ("letrec", "shared"):
            definitions = [
                Group([word("define", pair.span), *pair.items], pair.span) for pair in pairs
            ]
            return (yield from self._with(definitions, datum, scope, form.span))
        groups = []
        for group in [[pair] for pair in pairs] if kind == "let*" else [pairs]:
            bound: dict[Hashable, Any] = {}
            parts = []
            for pair in group:
                if not isinstance(name := pair.items[0], Word):
                    raise _Misshapen
                pattern = yield from self.parameter(name, scope, bound)
                value = yield self.read(pair.items[1], self.file.in_definition(scope))
                parts.append((pattern, value, bound[name.key], pair.span))
            groups.append(parts)
            scope = scope.binding(bound)
        body: Expression = yield self.read(datum, scope)
        for parts in reversed(groups):
            bindings = [
                tree.Binding(p, value, None, v.assigned, span) for p, value, v, span in parts
            ]
            body = tree.Let(tuple(bindings), body, False, form.span) if bindings else body
        return body

    @_form("local", "[definition ...] body")
    def _local(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, Group(definitions), datum]:
                return (yield from self._with(definitions, datum, scope, form.span))
        raise _Misshapen

    def _with(self, definitions: Sequence[Datum], datum: Datum, scope: Scope, span: Span) -> Task:
        block = self.file.block(scope)
        block.declare(definitions)
        yield from block.read()
        body: Expression = yield self.read(datum, block.scope)
        for group in reversed(hm.in_dependency_order(block.phrases())):
            assert isinstance(group, tree.Definition)
            body = tree.Let(group.bindings, body, group.recursive, span, lenient=True)
        return body

    @_form("set!", "name value")
    def _set(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, Word() as name, datum]:
                if type(variable := scope.find(name)) is Variable and not variable.imported:
                    variable.assigned = True
                elif variable or name.name in self.file.project.prelude:
                    wrong(f"`{name.name}` is not a variable of this file", name.span, "immutable")
                target = tree.Var(
                    variable.name if isinstance(variable, Variable) else name.name, name.span
                )
                return tree.Assign(target, (yield self.read(datum, scope)), form.span)
        raise _Misshapen

    def _instance(self, form: Group, poly: Poly, scope: Scope) -> Task:
        """A copy with these types put in. Inside it, the same instance is a recursive call."""
        given = form.items[1:]
        if len(given) != len(poly.parameters):
            wrong(
                f"this needs {len(poly.parameters)} types, and has {len(given)}", form.span, "arity"
            )
        types = []
        for each in given:
            types.append(
                hm.transform((yield self.type(each, scope)), lambda n: hm.replace(n, span=None))
            )
        key = poly, *types
        if key in self._instances:
            return tree.Var(self._instances[key].name, form.span)
        own = self._instances[key] = Variable(
            self.file.project.unique(getattr(form.items[0], "name", ""))
        )
        arguments = pmap({p.key: (each, scope) for p, each in zip(poly.parameters, given)})
        try:
            copy = yield self.read(
                poly.body, poly.scope._replace(type_arguments=arguments, own=scope.own)
            )
        finally:
            del self._instances[key]
        binding = tree.Binding(tree.VarPattern(own.name), copy)
        return tree.Let((binding,), tree.Var(own.name), True, form.span, lenient=True)

    # Control

    @_form("if", "test then else")
    def _if(self, form: Group, scope: Scope) -> Task:
        test, then, otherwise = yield from self._exactly(3, form, scope)
        return tree.If(test, then, otherwise, form.span)

    def _exactly(
        self, count: int, form: Group, scope: Scope
    ) -> Generator[Any, Any, list[Expression]]:
        if len(form.items) != count + 1:
            raise _Misshapen
        return (yield from self._all(form.items[1:], scope))

    @_form("cond", "[test answer] ...")
    def _cond(self, form: Group, scope: Scope) -> Task:
        clauses, otherwise = yield from self._clauses(form, form.items[1:], scope)
        parts = []
        for clause in clauses:
            parts.append((yield from self._all(clause.items, scope)))
        for i, (test, answer) in reversed(list(enumerate(parts))):
            otherwise = tree.If(test, answer, otherwise, None if i else form.span)
        return otherwise

    def _clauses(
        self, form: Group, written: list[Datum], scope: Scope
    ) -> Generator[Any, Any, tuple[list[Group], Expression]]:
        """All but an `else`, and what happens if none of them applies."""
        clauses = _pairs(written)
        if clauses and is_word(clauses[-1].items[0], "else"):
            return clauses[:-1], (yield self.read(clauses[-1].items[1], scope))
        return clauses, failure(f"{getattr(form.items[0], 'name', '')}: no matching clause")

    @_form("case", "value [(symbol-or-number ...) answer] ...")
    def _case(self, form: Group, scope: Scope) -> Task:
        if len(form.items) < 2:
            raise _Misshapen
        subject = yield self.read(form.items[1], scope)
        clauses, otherwise = yield from self._clauses(form, form.items[2:], scope)
        cases = []
        for (listed, answer), span in clauses:
            if not isinstance(listed, Group) or any(
                getattr(each, "kind", "number") != "number" or isinstance(each, Group)
                for each in listed.items
            ):
                raise _Misshapen
            guard = call("case", tree.Var("case value"), (yield quoted(listed, self.spend)))
            cases.append(
                tree.Case(
                    tree.VarPattern("case value"), (yield self.read(answer, scope)), guard, span
                )
            )
        return tree.Match(
            subject, (*cases, tree.Case(tree.AnyPattern(), otherwise)), False, form.span
        )

    @_form("type-case", "type value clause ...")
    def _type_case(self, form: Group, scope: Scope) -> Task:
        if len(form.items) < 3:
            raise _Misshapen
        return (yield from type_case(self, form, scope))

    @_form("and or", "test ...")
    def _connective(self, form: Group, scope: Scope) -> Task:
        is_and = is_word(form.items[0], "and")
        result = _constant(is_and)
        for test in reversed((yield from self._all(form.items[1:], scope))):
            result = (
                tree.If(test, result, _constant(False))
                if is_and
                else tree.If(test, _constant(True), result)
            )
        return hm.replace(result, span=form.span)

    @_form("begin", "expression ...")
    def _begin(self, form: Group, scope: Scope) -> Task:
        if len(form.items) < 2:
            raise _Misshapen
        return tree.Sequence(tuple((yield from self._all(form.items[1:], scope))), form.span)

    @_form("when unless", "test expression ...")
    def _when(self, form: Group, scope: Scope) -> Task:
        if len(form.items) < 3:
            raise _Misshapen
        test, *steps = yield from self._all(form.items[1:], scope)
        branches = [tree.Sequence((*steps, _constant(None))), _constant(None)]
        then, otherwise = branches if is_word(form.items[0], "when") else branches[::-1]
        return tree.If(test, then, otherwise, form.span)

    @_form("try", "expression (lambda () handler)")
    def _try(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, datum, Group([Word("lambda" | "λ"), Group([]), handler])]:
                body, answer = yield from self._all([datum, handler], scope)
                case = tree.Case(
                    tree.VarPattern("try value"), answer, call("try", tree.Var("try value"))
                )
                return tree.Try(body, (case,), form.span)
        raise _Misshapen

    @_form("let/cc", "name body")
    def _let_cc(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, Word() as name, datum]:
                receiver = yield from self.function([name], [datum], scope, form.span)
                return call("let/cc", hm.replace(receiver, span=None), span=form.span)
        raise _Misshapen

    @_form("parameterize", "([parameter value] ...) body")
    def _parameterize(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, Group(written), datum]:
                body: Expression = yield self.read(datum, scope)
                for pair in reversed(_pairs(written)):
                    parts = yield from self._all(pair.items, scope)
                    body = call("parameterize", *parts, tree.Lambda((), body), span=form.span)
                return body
        raise _Misshapen

    @_form("test test/exn", "expression expected")
    def _test(self, form: Group, scope: Scope) -> Task:
        return call(
            getattr(form.items[0], "name", ""),
            *(yield from self._exactly(2, form, scope)),
            span=form.span,
        )

    @_form("time", "expression")
    def _time(self, form: Group, scope: Scope) -> Task:
        return tree.Sequence(tuple((yield from self._exactly(1, form, scope))), form.span)

    @_form("has-type", "expression : type")
    def _has_type(self, form: Group, scope: Scope) -> Task:
        match form.items:
            case [_, datum, Word(":"), written]:
                return tree.Annotated(
                    (yield self.read(datum, scope)), (yield self.type(written, scope)), form.span
                )
        raise _Misshapen

    @_form("....", "expression ...")
    def _placeholder(self, form: Group, scope: Scope) -> Task:
        placeholder, *parts = yield from self._all(form.items, scope)
        return tree.Sequence((*parts, placeholder), form.span)

    # Data

    @_form("list vector values", "item ...")
    def _items(self, form: Group, scope: Scope) -> Task:
        items = tuple((yield from self._all(form.items[1:], scope)))
        if not is_word(form.items[0], "values"):
            return tree.Collection(items, is_word(form.items[0], "vector"), form.span)
        return tree.Tuple(items, form.span)

    @_form("quote quasiquote", "datum")
    def _quote(self, form: Group, scope: Scope) -> Task:
        if len(form.items) != 2:
            raise _Misshapen
        datum, backquote = form.items[1], is_word(form.items[0], "quasiquote")
        if not backquote and (isinstance(datum, Word) or self.file.spellings[0] == "plait"):
            made = yield quoted(datum, self.spend)
        else:
            made = yield s_expression(
                datum, backquote, lambda inner: self.read(inner, scope), self.spend
            )
        return cast("Expression", hm.replace(made, span=form.span))


def declared(datum: Datum) -> tuple[Word, Datum | None]:
    match datum:
        case Word() if datum.name != ":":
            return datum, None
        case Group([Word() as name, Word(":"), written]):
            return name, written
    wrong("expected a name, or `[name : type]`", datum.span)


def _pairs(written: list[Datum]) -> list[Group]:
    pairs = [each for each in written if isinstance(each, Group) and len(each.items) == 2]
    if len(pairs) < len(written):
        raise _Misshapen
    return pairs
