"""Standard ML's signatures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import hm
from hm import Span, tree
from parser.sml.declarations import Declared, data_type, data_types, exceptions, type_names
from parser.sml.grammar import Form
from parser.sml.lexer import Name
from parser.sml.patterns import Task, require_distinct
from parser.sml.scopes import Names, Scope, Status
from parser.sml.types import EQUALITY, OVERLOADED


def signature(form: Any, scope: Scope) -> Task[tuple[tree.Signature, Names]]:
    if type(form) is Name:
        return tree.SignatureName(form.text, form.span), scope.signatures.get(form.text, Names())
    if form.kind == "sig":
        return (yield from specifications(form.parts[0], form.span, scope))
    inner, names = yield signature(form.parts[0], scope)
    return tree.With(
        inner, data_type(Form("alias", form.span, form.parts[1:])), span=form.span
    ), names


def specifications(
    forms: Sequence[Form] | None, span: Span, scope: Scope
) -> Task[tuple[tree.Signature, Names]]:
    items: list[tree.Phrase] = []
    names = Names()
    values = [each for form in forms or () if form.kind == "val" for each in form.parts[0]]
    require_distinct(each.parts[0] for each in values)
    for form in forms or ():
        if form.kind.startswith("sharing"):  # it is about all that is specified before it
            paths, before = tuple([p.text for p in form.parts[0]]), tree.SignatureBody(tuple(items))
            shared = tree.Sharing(before, paths, form.kind == "sharing", form.span)
            items = [tree.Include(shared, form.span)]
        else:
            new, declared = yield from _specification(form, scope)
            items += new
            names.add(declared)
            scope = scope.extended(declared)
    return tree.SignatureBody(tuple(items), span), names


def _specification(form: Form, scope: Scope) -> Task[Declared]:
    items: list[tree.Phrase] = []
    names = Names()
    match form.kind, form.parts:
        case "val", [descriptions]:
            for name, written in [each.parts for each in descriptions]:
                items.append(tree.Assumption(name.text, scheme(written), name.span))
                names.values[name.text] = Status.VARIABLE
        case "type" | "eqtype", [descriptions]:
            deriving = (EQUALITY,) * (form.kind == "eqtype")
            types = tuple([hm.replace(data_type(each), deriving=deriving) for each in descriptions])
            return [tree.TypeDefinition(types, form.span, recursive=False)], type_names(types)
        case "datatype" | "replication", _:
            return data_types(form, scope)
        case "exception", [descriptions]:
            return exceptions(descriptions, scope)
        case "structure", [descriptions]:
            for each in descriptions:
                described, names.structures[each.parts[0].text] = yield signature(
                    each.parts[1], scope
                )
                items.append(tree.ModuleSpec(each.parts[0].text, described, each.span))
        case "include", [included]:
            for each in included if isinstance(included, list) else [included]:
                described, own = yield signature(each, scope)
                items.append(tree.Include(described, form.span))
                names.add(own)
    return items, names


def scheme(written: tree.Annotation, is_of_the_basis: bool = False) -> tree.Forall:
    """`''a` admits equality. In the Basis, `'number` and the like are overloaded."""
    nodes = () if isinstance(written, hm.Type) else hm.walk(written)
    names = dict.fromkeys(n.name for n in nodes if isinstance(n, tree.TypeUnknown) and n.name)
    constraints = [tree.Constraint(EQUALITY, name) for name in names if name.startswith("''")]
    overloaded = [name for name in names if is_of_the_basis and name[1:] in OVERLOADED]
    constraints += [tree.Constraint(OVERLOADED[name[1:]][0], name) for name in overloaded]
    return tree.Forall(tuple(names), written, constraints=tuple(constraints))
