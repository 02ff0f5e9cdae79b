"""Standard ML's structures and functors.

A functor `F` is the module `F()`, since a structure may have its name too.
"""

from __future__ import annotations

from typing import Any, TypeAlias

from hm import Span, tree
from parser.sml.declarations import Declarations, Declared
from parser.sml.expressions import as_value
from parser.sml.grammar import Form
from parser.sml.lexer import Name
from parser.sml.patterns import Task, require_distinct
from parser.sml.scopes import Names, Scope, Status
from parser.sml.signatures import signature, specifications

_Module: TypeAlias = tuple[tree.Module, Names]


class Modules(Declarations):
    def declaration(self, form: Form, scope: Scope, place: str) -> Task[Declared]:
        is_allowed = place == "top" or (place == "structure" and form.kind == "structure")
        if not (is_allowed and form.kind in ("structure", "signature", "functor")):
            return (yield from super().declaration(form, scope, place))
        require_distinct(each.parts[0] for each in form.parts[0])
        phrases: list[tree.Phrase] = []
        names = Names()
        for each in form.parts[0]:
            name = each.parts[0].text
            span = form.span if len(form.parts[0]) == 1 else each.span
            if form.kind == "signature":
                described, names.signatures[name] = yield signature(each.parts[1], scope)
                phrases.append(tree.SignatureDefinition(name, described, span))
            elif form.kind == "structure":
                module, names.structures[name] = yield self._ascribed(*each.parts[1:], scope=scope)
                phrases.append(tree.ModuleDefinition(name, module, span))
            else:
                module, names.functors[name] = yield self._functor(each, scope)
                phrases.append(tree.ModuleDefinition(f"{name}()", module, span))
        return phrases, names

    def _module(self, form: Any, scope: Scope) -> Task[_Module]:
        if type(form) is Name:
            return tree.ModuleName(form.text, form.span), scope.structure(form.text)
        span = form.span
        match form.kind, form.parts:
            case "struct", [forms]:
                phrases, names = yield self.declarations(forms, scope, "structure")
                names.fixities.clear()
                return tree.Structure(tuple(phrases), span), names
            case "ascribed", [inner, ascription]:
                return (yield from self._ascribed(ascription, inner, scope=scope))
            case "let", [forms, body]:
                hidden, opened, inside = yield from self.hidden(forms, span, scope, "structure")
                module, names = yield self._module(body, inside)
                return tree.Structure((hidden, opened, tree.Include(module)), span), names
        name, written = form.parts
        written = written if form.kind == "apply" else Form("struct", span, (written,))
        parameter, result = scope.functors.get(name.text, (Names(), Names()))
        argument = _with_values(*(yield self._module(written, scope)), wanted=parameter, span=span)
        functor = tree.ModuleName(f"{name.text}()", name.span)
        return tree.ModuleApply(functor, argument, span, generative=True), result

    def _ascribed(self, ascription: Form | None, form: Any, *, scope: Scope) -> Task[_Module]:
        module, names = yield self._module(form, scope)
        if ascription is None:
            return module, names
        described, wanted = yield signature(ascription.parts[0], scope)
        module = _with_values(module, names, wanted=wanted, span=form.span)
        return tree.Sealed(module, described, form.span, transparent=ascription.kind == ":"), wanted

    def _functor(self, form: Form, scope: Scope) -> Task[tuple[tree.Module, tuple[Names, Names]]]:
        _, *head, ascription, body = form.parts
        if form.kind == "binding":
            name, (described, wanted) = head[0].text, (yield signature(head[1], scope))
            inside = scope.extended(Names(structures={name: wanted}))
        else:  # `functor F (val x : int)` opens its argument
            name = f"argument {next(self.numbers)}"
            described, wanted = yield specifications(head[0], form.span, scope)
            inside = scope.extended(wanted)
        module, names = yield self._ascribed(ascription, body, scope=inside)
        if form.kind != "binding":
            module = tree.Structure((tree.Open(tree.ModuleName(name)), tree.Include(module)))
        return tree.Functor(name, described, module, form.span), (wanted, names)


def _with_values(module: tree.Module, names: Names, *, wanted: Names, span: Span) -> tree.Module:
    """A signature may specify a constructor as a plain value, so the module gets one for it."""
    bindings = [
        tree.Binding(tree.VarPattern(name, span), as_value(Name(name, span), own))
        for name, status in wanted.values.items()
        if status is Status.VARIABLE and (own := names.values.get(name, status)) is not status
    ]
    if not bindings:
        return module
    items = module.items if isinstance(module, tree.Structure) else (tree.Include(module),)
    return tree.Structure((*items, tree.Definition(tuple(bindings))), module.span)
