"""The declarations of Standard ML's core language."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

import hm
from hm import Span, tree
from parser.sml.expressions import Clause, Expressions
from parser.sml.grammar import Form
from parser.sml.infixes import between, fixity, no_operand
from parser.sml.lexer import Name
from parser.sml.patterns import Patterns, Task, require_distinct
from parser.sml.scopes import Fixity, Names, Scope, Status
from parser.sml.types import EQUALITY, apart
from parser.source import ParseError, refusal

Declared: TypeAlias = tuple[list[tree.Phrase], Names]
DECLARING = """val fun datatype type exception structure signature functor local abstype open infix
    infixr nonfix""".split()
_DEEPEST_RECOVERY = 20
_FOR_GOOD = ("true", "false", "nil", "::", "ref", "=")


class Declarations(Expressions):
    """`place` is where a declaration stands: in a "let", in a "structure", or at the "top"."""

    def __init__(self, text: str) -> None:
        super().__init__("IntInf" in text or "LargeInt" in text)
        self._has_type_variables = "'" in text
        self.numbers = count(1)  # for the modules that no program can name
        self._depth = 0  # of the calls of `recovering`, which use Python's stack
        self.errors: list[hm.Diagnostic] = []  # of the declarations that have been left out

    def declarations(
        self, forms: Sequence[Form] | None, scope: Scope, place: str
    ) -> Task[Declared]:
        phrases: list[tree.Phrase] = []
        names = Names()
        for form in forms or ():
            recovers = place != "let" and self._depth < _DEEPEST_RECOVERY
            read = self.recovering if recovers else self.declaration
            new, declared = yield read(form, scope, place)
            is_again = place == "structure" and _is_declared_again(new, declared, names)
            # Unlike OCaml, Standard ML lets a structure declare a type or an exception twice.
            phrases += [tree.Include(tree.Structure(tuple(new)), form.span)] if is_again else new
            names.add(declared)
            scope = scope.extended(declared)
        return phrases, names

    def recovering(self, form: Form, scope: Scope, place: str) -> Declared:
        """A declaration, or else what it seems to define."""
        self._depth += 1
        try:
            return hm.trampoline(self.declaration(form, scope, place))
        except ParseError as error:
            self.errors += error.diagnostics
            words = [part.text for part in _flat(form) if type(part) is Name]
            return [broken(form.kind, words, form.span)], Names()
        finally:
            self._depth -= 1

    def declaration(self, form: Form, scope: Scope, place: str) -> Task[Declared]:
        span = form.span
        match form.kind, form.parts:
            case "it", [expression]:
                return [(yield self.expression(expression, scope))], Names()
            case "broken", [lost]:
                return [lost], Names()
            case "val" | "fun", _:
                return (yield from self._values(form, scope))
            case "type", [bindings]:
                aliases = tuple(map(data_type, bindings))
                return [tree.TypeDefinition(aliases, span, recursive=False)], type_names(aliases)
            case "datatype" | "replication", _:
                return data_types(form, scope)
            case "exception", [bindings]:
                return exceptions(bindings, scope)
            case "abstype", [bindings, abbreviations, body]:
                data = Form("datatype", span, (bindings, abbreviations))
                phrases, names = yield from self._local([data], body, span, scope, place)
                hidden = phrases[0]
                assert isinstance(hidden, tree.ModuleDefinition)
                shown = [
                    _alias_of(hidden.name, each) for each in (*bindings, *(abbreviations or ()))
                ]
                phrases.insert(1, tree.TypeDefinition(tuple(shown), span, recursive=False))
                return phrases, names
            case "local", [first, second]:
                return (yield from self._local(first, second, span, scope, place))
            case "open", [paths]:
                names, kind = Names(), tree.Open if place == "top" else tree.Include
                for path in paths:
                    names.add(scope.structure(path.text))
                return [kind(tree.ModuleName(path.text, path.span), span) for path in paths], names
            case "infix" | "infixr", [level, operators]:
                if level and level.value not in range(10):
                    raise refusal("syntax", "a precedence is one digit", level.span)
                own = Fixity(level.value if level else 0, form.kind == "infixr")
                return [], Names(fixities=dict.fromkeys([each.text for each in operators], own))
            case "nonfix", [operators]:
                return [], Names(fixities=dict.fromkeys(each.text for each in operators))
            case ";", _:
                return [], Names()
        raise refusal("syntax", f"a {form.kind} cannot be declared here", span)

    def hidden(
        self, forms: Sequence[Form] | None, span: Span, scope: Scope, place: str
    ) -> Task[tuple[tree.ModuleDefinition, tree.Open, Scope]]:
        """Declarations as a module that only the `open` that is given with it can name."""
        phrases, names = yield self.declarations(
            forms, scope, "let" if place == "let" else "structure"
        )
        name = f"local {next(self.numbers)}"
        module = tree.ModuleDefinition(name, tree.Structure(tuple(phrases), span), span)
        return module, tree.Open(tree.ModuleName(name)), scope.extended(names)

    def _local(
        self,
        first: list[Form] | None,
        second: list[Form] | None,
        span: Span,
        scope: Scope,
        place: str,
    ) -> Task[Declared]:
        module, opened, inside = yield from self.hidden(first, span, scope, place)
        phrases, names = yield self.declarations(
            second, inside, "let" if place == "let" else "structure"
        )
        return [module, tree.Include(tree.Structure((opened, *phrases), span), span)], names

    def _values(self, form: Form, scope: Scope) -> Task[Declared]:
        written, forms = form.parts
        require_distinct(Name(each.name, each.span) for each in written or ())
        scoped = self._scoped_here(written or [], forms, scope)
        scope = scope._replace(variables=scope.variables.union(scoped)) if scoped else scope
        is_recursive = form.kind == "fun" or any(each.parts[0] for each in forms)
        read = self._functions if form.kind == "fun" else self._bindings
        bindings, names = yield from read(forms, scope, is_recursive)
        for name in names:
            if name.text in _FOR_GOOD:
                raise refusal("syntax", f"`{name.text}` cannot be declared again", name.span)
        if scoped:  # an annotation that says nothing of the value brings its variables in
            variables = tree.TypeName("*", tuple(scoped.values()))
            blank = tree.TypeName("scope of", (tree.TypeUnknown(), variables))
            value = tree.Annotated(bindings[0].value, blank, bindings[0].value.span)
            bindings[0] = hm.replace(bindings[0], value=value)
        declared = Names(dict.fromkeys([name.text for name in names], Status.VARIABLE))
        return [tree.Definition(tuple(bindings), is_recursive, form.span)], declared

    def _scoped_here(
        self, written: list[tree.TypeUnknown], forms: list[Form], scope: Scope
    ) -> dict[str, tree.TypeUnknown]:
        """A type variable belongs to the outermost declaration that has it outside inner ones."""
        found: dict[str, tree.TypeUnknown] = {}
        for each in (*written, *_unguarded(forms)) if self._has_type_variables else ():
            if each.name and each.name not in scope.variables and each.name not in found:
                classes = (EQUALITY,) * each.name.startswith("''")
                found[each.name] = hm.replace(each, rigid=True, classes=classes)
        return found

    def _bindings(
        self, forms: list[Form], scope: Scope, is_recursive: bool
    ) -> Task[tuple[list[tree.Binding], list[Name]]]:
        reader, bindings = Patterns(scope), []
        patterns = yield from reader.each([form.parts[1] for form in forms])
        inside = scope.binding(name.text for name in reader.names) if is_recursive else scope
        for form, pattern in zip(forms, patterns):
            value = yield self.expression(form.parts[2], inside)
            if is_recursive and not _is_function(value):
                raise refusal("let-rec", "`val rec` can define only a `fn`", value.span)
            bindings.append(tree.Binding(pattern, value, span=form.span))
        return bindings, reader.names

    def _functions(
        self, forms: list[Form], scope: Scope, is_recursive: bool
    ) -> Task[tuple[list[tree.Binding], list[Name]]]:
        functions = [_clauses(form.parts[0], scope) for form in forms]
        inside, bindings = scope.binding(name.text for name, _ in functions), []
        for form, (name, clauses) in zip(forms, functions):
            value = yield from self.function(clauses, between(clauses[0].patterns[0], form), inside)
            bindings.append(
                tree.Binding(tree.VarPattern(name.text, name.span), value, span=form.span)
            )
        return bindings, [name for name, _ in functions]


def broken(kind: str, words: list[str], span: Span) -> tree.Broken:
    """What a declaration that cannot be read seems to define."""
    if kind in ("val", "fun"):
        return tree.Broken(tuple(words[:1]), (), span)
    if kind in ("local", "open", "abstype"):
        return tree.Broken((), ("*",), span)
    return tree.Broken((), tuple(words) if kind in DECLARING else (), span)


def _flat(form: Form) -> Iterator[object]:
    stack: list[object] = [form]
    while stack:
        yield (part := stack.pop())
        if isinstance(part, Form | list):
            stack += reversed(part.parts if isinstance(part, Form) else part)


def _is_function(value: tree.Expression) -> bool:
    while isinstance(value, tree.Annotated):
        value = value.expression
    return isinstance(value, tree.Lambda)


def _is_declared_again(phrases: list[tree.Phrase], new: Names, earlier: Names) -> bool:
    exceptions = [p.name for p in phrases if isinstance(p, tree.Variant)]
    return not (
        earlier.values.keys().isdisjoint(exceptions)
        and earlier.types.keys().isdisjoint(new.types)
        and earlier.structures.keys().isdisjoint(new.structures)
    )


def _unguarded(forms: list[Form]) -> Iterator[tree.TypeUnknown]:
    stack: list[object] = list(reversed(forms))
    while stack:
        match part := stack.pop():
            case Form(kind, _, parts):
                stack += () if kind in ("val", "fun", "data", "alias") else reversed(parts)
            case list():
                stack += reversed(part)
            case tree.TypeName() | tree.RecordType() | tree.TypeUnknown():
                yield from (node for node in hm.walk(part) if isinstance(node, tree.TypeUnknown))


def _clauses(forms: list[Form], scope: Scope) -> tuple[Name, list[Clause]]:
    heads = [_head(form.parts[0], scope) for form in forms]
    (name, parameters), clauses = heads[0], []
    for form, (own, patterns) in zip(forms, heads):
        if own.text != name.text:
            message = f"this clause defines `{own.text}`, but the first one defines `{name.text}`"
            raise refusal("syntax", message, own.span)
        if len(patterns) != len(parameters):
            message = (
                f"this clause has {len(patterns)} patterns, but the first has {len(parameters)}"
            )
            note = "a constructor and its argument are one pattern only inside parentheses"
            raise refusal("syntax", message, between(patterns[0], patterns[-1]), note)
        clauses.append(Clause(patterns, form.parts[2], form.parts[1], form.span))
    return name, clauses


def _head(atoms: list[Any], scope: Scope) -> tuple[Name, list[Any]]:
    """The name and the patterns of `f x y`, `x ++ y` or `(x ++ y) z`."""
    first, *rest = atoms
    if len(atoms) == 3 and fixity(atoms[1], scope):
        return atoms[1], [Form("tuple", between(first, atoms[2]), ([first, atoms[2]],))]
    match first:
        case Form("tuple", span, [[Form("row", _, [[left, name, right]])]]) if fixity(name, scope):
            first, rest = (
                name._replace(is_nonfix=True),
                [Form("tuple", span, ([left, right],)), *rest],
            )
    if type(first) is not Name or "." in first.text:
        raise refusal("syntax", "a clause of `fun` starts with the function's name", first.span)
    if fixity(first, scope):
        raise no_operand(first)
    for atom in rest:
        if fixity(atom, scope):
            message = f"a pattern with `{atom.text}` in it needs parentheses here"
            raise refusal("syntax", message, atom.span)
    if not rest:
        raise refusal(
            "syntax", "`fun` needs a parameter; a plain value is declared by `val`", first.span
        )
    return first, rest


# Types and exceptions, which signatures have too


def data_type(form: Form) -> tree.DataType:
    """An alias, an abstract type, or a data type, which admits equality if its fields do."""
    written, name, definition = form.parts
    parameters = tuple([each.name for each in written or ()])
    if form.kind == "alias":
        return tree.DataType(apart(name.text), parameters, alias=definition, span=form.span)
    # The order of constructors has no meaning, so a signature may have them in another.
    variants = tuple(sorted(map(_variant, definition), key=lambda variant: variant.name))
    return tree.DataType(
        apart(name.text), parameters, variants, span=form.span, deriving=(EQUALITY,)
    )


def _variant(form: Form) -> tree.Variant:
    name, argument = form.parts
    if name.text in (*_FOR_GOOD, "it") or "." in name.text:
        raise refusal("syntax", f"`{name.text}` cannot be declared here", name.span)
    return tree.Variant(name.text, (argument,) if argument else (), form.span)


def _status(variant: tree.Variant) -> Status:
    return Status.CONSTRUCTOR if variant.fields else Status.CONSTANT


def type_names(types: Sequence[tree.DataType]) -> Names:
    each = {t.name: {v.name: _status(v) for v in t.variants} for t in types}
    return Names({name: s for own in each.values() for name, s in own.items()}, each)


def data_types(form: Form, scope: Scope) -> Declared:
    if form.kind == "replication":
        name, original = (apart(each.text) for each in form.parts)
        same = tree.DataType(name, span=form.span, same_as=original)
        own = scope.constructors(original)
        return [tree.TypeDefinition((same,), form.span)], Names(dict(own), {name: own})
    require_distinct(variant.parts[0] for each in form.parts[0] for variant in each.parts[2])
    types = tuple([data_type(each) for part in form.parts for each in part or ()])
    return [tree.TypeDefinition(types, form.span)], type_names(types)


def _alias_of(module: str, form: Form) -> tree.DataType:
    own = data_type(form)
    original = tree.TypeName(f"{module}.{own.name}", tuple(map(tree.TypeUnknown, own.parameters)))
    return tree.DataType(own.name, own.parameters, alias=original, span=form.span)


def exceptions(forms: list[Form], scope: Scope) -> Declared:
    def localized(node: tree.Node) -> tree.Node:
        is_in_scope = isinstance(node, tree.TypeUnknown) and node.name in scope.variables
        return hm.replace(node, local=True) if is_in_scope else node

    require_distinct(form.parts[0] for form in forms)
    phrases: list[tree.Phrase] = []
    names = Names()
    for form in forms:
        name, other = form.parts
        if form.kind == "same":
            phrases.append(tree.Variant(name.text, span=form.span, same_as=other.text))
            names.values[name.text] = scope.status(other.text)
        else:
            phrases.append(variant := hm.transform(_variant(form), localized))
            names.values[name.text] = _status(variant)
    return phrases, names
