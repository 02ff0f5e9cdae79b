"""A recursive scope: a file, a submodule or a `local`. Its names are declared, then it is read."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import hm
from hm import Span, tree
from parser.plai.data_types import generated, type_head, variant_parts
from parser.plai.expressions import declared
from parser.plai.macros import Macro, read_macro
from parser.plai.reader import Datum, Group, Word, word
from parser.plai.scopes import Meaning, Poly, Scope, Variable, Variant, wrong
from parser.source import ParseError

if TYPE_CHECKING:
    from parser.plai.files import File

_Reading: TypeAlias = Generator[Any, Any, None]
_MOST_ERRORS = 20


class Block:
    """At the `top`, a form that is wrong is left out and its error is kept. Elsewhere it raises."""

    def __init__(self, file: File, scope: Scope, top: bool) -> None:
        self.file, self.scope, self.top = file, scope, top
        self.names: dict[Hashable, Meaning] = {}
        self.type_names: dict[str, str] = {}
        self.types: list[tree.DataType] = []
        self._waiting: list[tuple[Callable[[], _Reading], list[Variable], Span]] = []
        self._phrases: list[tuple[tree.Phrase, list[Variable]]] = []

    def declare(self, forms: Sequence[Datum]) -> None:
        """Macros come first, since a use of one can be a definition."""
        stack = sorted(forms, key=lambda form: not self._head(form).startswith("define-syntax"))
        stack.reverse()
        while stack:
            form = stack.pop()
            with self._guarded([], form.span):
                stack += reversed(self._declare(form))

    def read(self) -> _Reading:
        for reading, variables, span in self._waiting:
            if self.top:
                with self._guarded(variables, span):
                    hm.trampoline(reading(), self.file.project.setting.limits)
            else:
                yield reading()

    def phrases(self) -> list[tree.Phrase]:
        """Only once everything in their scope is read is it known which variables are assigned."""
        return [
            hm.replace(phrase, bindings=(hm.replace(phrase.bindings[0], assigned=True),))
            if isinstance(phrase, tree.Definition) and any(v.assigned for v in variables)
            else phrase
            for phrase, variables in self._phrases
        ]

    @contextmanager
    def _guarded(self, variables: list[Variable], span: Span) -> Iterator[None]:
        try:
            yield
        except hm.Error as error:
            errors = self.file.errors
            if not self.top or error.diagnostics[0].code == "limit":
                raise ParseError(
                    *[d if d.span else hm.replace(d, span=span) for d in error.diagnostics]
                ) from None
            errors += error.diagnostics[: _MOST_ERRORS - len(errors)]
            unknown = ("*",) * (not variables and error.diagnostics[0].code != "type-case")
            self._phrases.append(
                (tree.Broken(tuple([v.name for v in variables]), unknown, span), [])
            )

    def _head(self, form: Datum) -> str:
        match form:
            case Group([Word() as head, *_]) if self.scope.find(head) is None:
                return head.name
        return ""

    def _declare(self, form: Datum) -> Sequence[Datum]:
        """Gives any forms that stand in the place of this one."""
        head = self._head(form)
        match form:
            case Group([Word() as name, *_]) if isinstance(macro := self.scope.find(name), Macro):
                return [macro.expand(form, self.file.project.spend)]
            case Group([_, *inside]) if head == "splice":
                return inside
            case Group([_, Word("define-poly") | Group([Word("define-poly"), *_]), *_]) if (
                head == "define-syntax"
            ):
                pass  # the book's macro needs more than `syntax-rules`, so hm has it built in
            case Group() if head in ("define-syntax", "define-syntax-rule"):
                name, macro = read_macro(form, self.scope)
                self._bind(name, macro)
                macro.scope = self.scope
            case Group([_, Group([Word() as name, *parameters]), *rest]) if head == "define":
                self._definition(
                    form, [name], partial(self._function, name, parameters, rest, form.span)
                )
            case Group([_, Word() as name, *rest]) if head == "define":
                self._definition(form, [name], partial(self._values, [name], rest, form.span))
            case Group([_, Group([_, *_] as names), value]) if head == "define-values":
                self._definition(
                    form,
                    [declared(n)[0] for n in names],
                    partial(self._values, names, [value], form.span),
                )
            case Group([Word() as name, Word(":"), written]) if "plait" in self.file.spellings:
                checked = Group(
                    [word("has-type", form.span), name, word(":", form.span), written], form.span
                )
                self._definition(form, [], partial(self._values, [], [checked], form.span))
            case _ if head in ("define", "define-values"):
                wrong(
                    "a definition is `(define name value)` or `(define (name parameter ...) body)`",
                    form.span,
                )
            case _ if not self.top:
                wrong("only definitions of values can be local", form.span)
            case _:
                self._declare_at_top(head, form)
        return ()

    def _declare_at_top(self, head: str, form: Datum) -> None:
        match form:
            case Group([_, written, *variants]) if head == "define-type":
                self._data_type(written, variants, form.span)
            case Group([_, written, alias]) if head == "define-type-alias":
                self._waiting.append(
                    (partial(self._alias, self.type_name(written, form.span), alias), [], form.span)
                )
            case Group([_, Group([Word() as name, *names]), body]) if head == "define-poly":
                self._bind(name, Poly([declared(each)[0] for each in names], body, self.scope))
            case Group([_, *specs]) if head == "require":
                for spec in specs:
                    self.file.require(spec, self)
            case Group([_, Word(submodule), *inside]) if head == "module+":
                self.file.submodules.setdefault(submodule, []).extend(inside)
            case _ if head in ("module", "include"):
                wrong(f"`{head}` is not supported", form.span, "unsupported")
            case _ if head in ("define-type", "define-type-alias", "define-poly", "module+"):
                wrong(f"this `{head}` lacks a part", form.span)
            case _ if head != "trace":
                self._waiting.append((partial(self._expression, form), [], form.span))

    def _bind(self, name: Word, meaning: Meaning) -> None:
        if name.key in self.names:
            wrong(f"`{name.name}` is defined twice", name.span, "repeated")
        self.names[name.key] = meaning
        if self.top:
            self.scope.top[name.key] = meaning
        else:
            self.scope = self.scope.binding({name.key: meaning})

    def _new(self, name: Word) -> Variable:
        self._bind(name, variable := self.file.variable(name, self.scope, self))
        return variable

    # Values

    def _definition(
        self, form: Datum, names: list[Word], parts: Callable[[Scope], Generator[Any, Any, Any]]
    ) -> None:
        variables = list(map(self._new, names))

        def reading() -> _Reading:
            pattern, value = yield from parts(self.file.in_definition(self.scope))
            binding = tree.Binding(pattern, value, None, False, form.span)
            self._phrases.append((tree.Definition((binding,), False, form.span, True), variables))

        self._waiting.append((reading, variables, form.span))

    def _function(
        self, name: Word, parameters: list[Datum], rest: list[Datum], span: Span, scope: Scope
    ) -> Generator[Any, Any, Any]:
        forms = self.file.forms
        return (yield from forms.parameter(name, scope, self.names)), (
            yield from forms.function(parameters, rest, scope, span)
        )

    def _values(
        self, names: Sequence[Datum], rest: list[Datum], span: Span, scope: Scope
    ) -> Generator[Any, Any, Any]:
        patterns = []
        for name in names:
            patterns.append((yield from self.file.forms.parameter(name, scope, self.names)))
        whole = (
            tree.TuplePattern(tuple(patterns), span)
            if patterns[1:]
            else patterns[0]
            if patterns
            else tree.AnyPattern()
        )
        return whole, (yield from self.file.forms.body(rest, scope, span))

    def _expression(self, datum: Datum) -> _Reading:
        self._phrases.append(
            ((yield self.file.forms.read(datum, self.file.in_definition(self.scope))), [])
        )

    def assume(self, name: Word, written: Datum, span: Span) -> Variable:
        variable = Variable(self.file.project.unique(name.name))

        def reading() -> _Reading:
            annotation = yield self.file.forms.type(written, self.scope)
            self._phrases.append((tree.Assumption(variable.name, annotation, span), []))

        self._waiting.append((reading, [variable], span))
        return variable

    # Types

    def type_name(self, written: Datum, span: Span) -> tree.DataType:
        name, parameters = type_head(written)
        if name.name in self.type_names:
            wrong(f"the type `{name.name}` is defined twice", name.span, "repeated")
        is_plain = self.file.is_main(self) and name.name not in ("->", "*")
        inner = name.name if is_plain else self.file.project.unique(name.name)
        self.type_names[name.name] = self.scope.types[name.name] = inner
        return tree.DataType(inner, parameters, span=span)

    def _alias(self, head: tree.DataType, written: Datum) -> _Reading:
        self.types.append(hm.replace(head, alias=(yield self.file.forms.type(written, self.scope))))

    def _data_type(self, written: Datum, variants: list[Datum], span: Span) -> None:
        head, parts = self.type_name(written, span), list(map(variant_parts, variants))
        family: list[Variant] = []
        names = []
        for name, fields in parts:
            family.append(
                Variant(self.file.variable(name, self.scope, self).name, False, len(fields), family)
            )
            self._bind(name, family[-1])
            derived = [f"{name.name}?", *[f"{name.name}-{label.name}" for label, _ in fields]]
            names.append(
                [family[-1].name, *[self._new(word(each, name.span)).name for each in derived]]
            )

        def reading() -> _Reading:
            made = []
            for variant, (name, fields) in zip(family, parts):
                types = []
                for _, annotation in fields:
                    written = yield self.file.forms.type(annotation, self.scope)
                    types.append(hm.transform(written, partial(self._field_variable, head)))
                made.append(tree.Variant(variant.name, tuple(types), name.span))
            self.types.append(data := hm.replace(head, variants=tuple(made), empty=not made))
            self.file.generated += [
                d for each, own in zip(made, names) for d in generated(data, each, own)
            ]

        self._waiting.append((reading, [], span))

    def _field_variable(self, data: tree.DataType, node: tree.Node) -> tree.Node:
        """A type variable that is no parameter of its type is one unknown for the whole program."""
        if isinstance(node, tree.TypeUnknown) and node.name not in data.parameters:
            return hm.replace(node, name=f"{node.name} {data.name}", local=True)
        return node
