"""Which definition each name in a text refers to, for an editor to go to it or to rename it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from pyrsistent import PMap, pmap

from hm import tree
from hm.base.errors import Span
from hm.base.text import offsets
from hm.base.trampoline import Task, trampoline
from hm.checking.mentions import between, mention, steps
from hm.engine import descriptions
from hm.engine.descriptions import DataConstructor, Functor, Signature, Structure, TypeDeclaration
from hm.engine.environment import find_module
from hm.program import Program
from hm.traversal import OF_MODULES, children, last

_Key: TypeAlias = tuple[str, str]  # a kind of name, and a name
_Scope: TypeAlias = PMap[_Key, "Meaning"]
_Names: TypeAlias = dict[_Key, "Meaning"]
_KINDS = ("value", "type", "constructor", "field", "module", "signature")  # as in `Tables`


class Symbol(NamedTuple):
    """What a name refers to, by where it is defined. One of a library has no `span`."""

    kind: str
    name: str
    file: str = ""
    span: Span | None = None


@dataclass
class Members:
    """What a module or a signature has. A functor has only a `parameter` and a `result`."""

    names: _Names = field(default_factory=dict)
    parameter: Members | None = None
    result: Members | None = None


class Meaning(NamedTuple):
    """A constructor or a field also has its `family`: its type's name, and its siblings'."""

    symbol: Symbol
    members: Members | None = None
    family: frozenset[str] = frozenset()


class Index:
    """Each of a program's `uses` of a symbol, with its definition among them.

    `links` are pairs that must have one name, such as a value and its entry in a signature.
    `outside` gives the index of another file. `meant` gives what inference took a node's
    constructor or fields to be, and is asked only `about` those names.
    """

    def __init__(
        self,
        program: Program,
        outside: Callable[[str], Index | None],
        meant: Callable[[tree.Node], object],
        about: Iterable[str],
    ) -> None:
        self.uses: dict[tuple[Span, str], Symbol] = {}  # by their places and kinds
        self.labels: set[Span] = set()  # of the variables that are their own labels, as in `~x`
        self.links: list[tuple[Symbol, Symbol]] = []
        self._program, self._file, self._text = program, program.file, program.text or ""
        self._meant, self._about = meant, {*about}
        self._namesakes: defaultdict[_Key, list[Meaning]] = defaultdict(list)
        self._library: dict[str, Members] = {}
        own = [phrase for phrase in program.phrases if phrase.span or type(phrase) in OF_MODULES]
        self.members = Members(trampoline(self._items(own, pmap(self._imports(outside)))))
        if program.links.interface and (described := outside(program.links.interface.file)):
            self.members = self._sealed(self.members, described.members)

    def at(self, line: int, column: int) -> tuple[Span, Symbol] | None:
        """The name that is at a position, or ends there. In a field such as `{x}`, the variable."""
        here = [(s, x) for (s, _), x in self.uses.items() if s[:2] <= (line, column) <= s[2:]]
        return max(here, key=lambda use: (use[0][:2], use[1].kind == "value"), default=None)

    def _imports(self, outside: Callable[[str], Index | None]) -> _Names:
        names: _Names = {}
        for path, file in self._program.links.files:
            if other := outside(file) if file else None:
                for key, meanings in other._namesakes.items():
                    self._namesakes[key] += meanings
                into, (library, _, name) = names, path.rpartition(".")
                if library:
                    whole = Meaning(Symbol("module", library), Members())
                    into = (names.setdefault(("module", library), whole).members or Members()).names
                module = Meaning(Symbol("module", name, other._file), other.members)
                into |= {("module", name): module} if name else other.members.names
        return names

    # Definitions and uses

    def _define(self, kind: str, name: str, node: tree.Node, **more: Any) -> _Names:
        spans = mention(self._text, node, name)
        symbol = Symbol(kind, name, self._file if spans else "", spans[-1] if spans else None)
        if spans:
            self.uses[spans[-1], kind] = symbol
        if (meaning := Meaning(symbol, **more)).family and name in self._about:
            self._namesakes[kind, name].append(meaning)
        return {(kind, name): meaning}

    def _use(
        self, kind: str, path: str, node: tree.Node, scope: _Scope, spans: Sequence[Span] = ()
    ) -> Members:
        names = [path] if (kind, path) in scope else steps(path)
        places = list[Span | None](spans or mention(self._text, node, path))[-len(names) :]
        where: _Scope | _Names = scope
        for i, (name, span) in enumerate(zip(names, places or [None] * len(names)), 1):
            key = kind if i == len(names) else "module", name
            found = where.get(key) or self._of_the_library(*key, is_top=i == 1)
            if len(others := self._namesakes.get(key, ())) > bool(found.symbol.span):
                found = _of_family(self._meant(node), [found, *reversed(others)])
            if span:
                self.uses.setdefault((span, key[0]), found.symbol)
            where = (found.members or Members()).names
        return found.members or Members()

    def _of_the_library(self, kind: str, name: str, is_top: bool) -> Meaning:
        if kind == "module" and is_top and name not in self._library:
            self._library[name] = _members(find_module(self._program.environment, name), name)
        return Meaning(Symbol(kind, name), self._library.get(name) if is_top else None)

    def _sealed(self, given: Members, wanted: Members) -> Members:
        """`given` with only what is `wanted`. Each name is linked to its entry there."""
        if given.parameter and wanted.parameter:
            self._sealed(wanted.parameter, given.parameter)
        result = given.result and wanted.result and self._sealed(given.result, wanted.result)
        names = dict(wanted.names)
        for key in filter(given.names.__contains__, wanted.names):
            own, spec = given.names[key], wanted.names[key]
            self.links.append((own.symbol, spec.symbol))
            if own.members and spec.members and own.members is not spec.members:
                own = own._replace(members=self._sealed(own.members, spec.members))
            names[key] = own
        return Members(names, wanted.parameter, result)

    # Expressions, patterns and types

    def _node(self, node: tree.Node, scope: _Scope) -> Task[Any, _Names]:
        """Note the names in `node`, and give those that it binds, as a pattern does."""
        match node:
            case tree.VarPattern(name):
                return self._define("value", name, node)
            case tree.Var(name):
                self._use("value", name, node, scope)
            case tree.Construct(name) | tree.ConstructPattern(name):
                self._use("constructor", name, node, scope)
            case tree.TypeName(name) if node.module is None and name[-1:] not in ">*":
                self._use("type", name, node, scope)
            case tree.Select(_, label) | tree.SetField(_, label):
                self._use("field", label, node, scope)
            case tree.Record(fields) | tree.RecordPattern(fields) if node.span:
                self._fields(node, fields, scope, offsets(self._text, node.span)[0])
            case tree.Let(_, body):
                yield self._node(body, scope.update((yield self._bindings(node, scope))))
                return {}
            case tree.Within(declaration, body):
                yield self._node(body, scope.update((yield self._phrase(declaration, scope))))
                return {}
            case tree.LabelledFunction(function, label):
                self._note_label(label, function.parameters[0])
            case tree.LabelledCall(_, arguments, labels):
                for label, argument in zip(labels, arguments):
                    self._note_label(label, argument)
            case tree.ModuleApply():
                yield self._module(node, scope)
                return {}
        bound: _Names = {}
        for part in children(node):
            is_in_scope = isinstance(node, tree.Lambda | tree.Case) and bound
            new: _Names = yield self._node(part, scope.update(bound) if is_in_scope else scope)
            if type(node) is tree.OrPattern:
                self.links += [(bound[key].symbol, new[key].symbol) for key in new if key in bound]
            bound |= new
        return bound if isinstance(node, tree.Pattern) else {}

    def _note_label(self, label: str, node: tree.Node) -> None:
        if label and (spans := mention(self._text, node, label[1:])):
            start, end = offsets(self._text, spans[0])
            self.labels.update(spans if self._text[start - 1 : end] == label else ())

    def _fields(
        self, node: tree.Node, fields: Iterable[tuple[str, tree.Node]], scope: _Scope, start: int
    ) -> None:
        if (base := getattr(node, "base", None)) and base.span:
            start = offsets(self._text, base.span)[1]
        for label, value in fields:
            end = offsets(self._text, value.span)[1] if value.span else start
            if spans := between(self._text, label, start, end):
                self._use("field", label, node, scope, spans)
            start = end

    def _bindings(self, node: tree.Let | tree.Definition, scope: _Scope) -> Task[Any, _Names]:
        bound: _Names = {}
        for binding in node.bindings:
            bound |= yield self._node(binding.pattern, scope)
        for binding in node.bindings:
            for part in children(binding)[1:]:
                yield self._node(part, scope.update(bound) if node.recursive else scope)
            if type(binding.pattern) is tree.VarPattern:
                self._clauses(binding.value, bound["value", binding.pattern.name].symbol)
        return bound

    def _clauses(self, value: tree.Expression, function: Symbol) -> None:
        """A function that is defined by clauses has its name in each of them."""
        while isinstance(value, tree.Lambda | tree.Annotated):
            value = value.body if isinstance(value, tree.Lambda) else value.expression
        heads = [
            between(self._text, function.name, *offsets(self._text, head))
            for case in (value.cases if isinstance(value, tree.Match) else ())
            if case.span and case.pattern.span
            for head in [Span(*case.span[:2], *case.pattern.span[2:])]
        ]
        for (span,) in filter(None, heads) if heads[:1] == [[function.span]] else ():
            self.uses[span, "value"] = function

    # Phrases and modules

    def _items(self, phrases: Iterable[tree.Phrase], scope: _Scope) -> Task[Any, _Names]:
        names: _Names = {}
        for phrase in phrases:
            scope = scope.update(new := (yield self._phrase(phrase, scope)))
            names |= {} if type(phrase) is tree.Open else new
        return names

    def _phrase(self, node: tree.Node, scope: _Scope) -> Task[Any, _Names]:
        match node:
            case tree.Definition():
                return (yield from self._bindings(node, scope))
            case tree.TypeDefinition(types):
                names = {k: m for t in types for k, m in self._define("type", t.name, t).items()}
                for each in types:
                    inside = scope.update(names) if node.recursive else scope
                    names |= yield self._data(each, inside)
                return names
            case tree.Variant():
                return (yield from self._data(node, scope))
            case tree.Assumption(name):
                yield self._node(node, scope)
                return self._define("value", name, node)
            case tree.Broken(values):
                return {k: m for n in values for k, m in self._define("value", n, node).items()}
            case tree.ModuleDefinition(name, inner) | tree.ModuleSpec(name, inner):
                return self._define(
                    "module", name, node, members=(yield self._module(inner, scope))
                )
            case tree.SignatureDefinition(name, inner):
                members = yield self._module(inner, scope)
                return self._define("signature", name, node, members=members)
            case tree.Open(source) | tree.Include(source):
                opened: Members = yield self._module(source, scope)
                return opened.names
        if type(node) is not tree.Settle:
            yield self._node(node, scope)
        return {}

    def _data(self, node: tree.DataType | tree.Variant, scope: _Scope) -> Task[Any, _Names]:
        """The constructors and fields that a type or an exception declares."""
        yield self._node(node, scope)
        if node.same_as:
            self._use(
                "type" if type(node) is tree.DataType else "constructor", node.same_as, node, scope
            )
        variants = node.variants if isinstance(node, tree.DataType) else (node,)
        records = [(v.name, v.record) for v in variants]
        records += [(node.name, node.fields)] if isinstance(node, tree.DataType) else []
        names: _Names = {}
        family = frozenset([f"type {node.name}", *[v.name for v in variants]])
        for variant in variants:
            names |= self._define("constructor", variant.name, variant, family=family)
        for name, fields in records:
            family = frozenset([f"type {name}", *[each.label for each in fields]])
            for each in fields:
                names |= self._define("field", each.label, each, family=family)
        return names

    def _module(self, node: tree.Node | None, scope: _Scope) -> Task[Any, Members]:
        match node:
            case tree.ModuleName(path) | tree.SignatureName(path):
                kind = "module" if type(node) is tree.ModuleName else "signature"
                return self._use(kind, path, node, scope)
            case tree.Structure(items) | tree.SignatureBody(items):
                return Members((yield self._items(items, scope)))
            case tree.Functor(name, wanted, body) | tree.FunctorSignature(name, wanted, body):
                parameter = yield self._module(wanted, scope)
                inside = scope.update(self._define("module", name, node, members=parameter))
                return Members({}, parameter, (yield self._module(body, inside)))
            case tree.Sealed(inner, described):
                given = yield self._module(inner, scope)
                return self._sealed(given, (yield self._module(described, scope)))
            case tree.ModuleApply(functor, argument):
                called: Members = yield self._module(functor, scope)
                self._sealed((yield self._module(argument, scope)), called.parameter or Members())
                return called.result or Members()
            case tree.With(inner) | tree.Sharing(inner) | tree.SignatureOf(inner):
                whole: Members = yield self._module(inner, scope)
                if isinstance(node, tree.With):
                    own: _Scope = pmap(whole.names)
                    equation = node.equation
                    is_type = isinstance(equation, tree.DataType)
                    self._use("type" if is_type else "module", equation.name, equation, own)
                    for part in children(equation):
                        yield (self._node if is_type else self._module)(part, scope)
                return whole
        return Members()


def _of_family(described: object, candidates: list[Meaning]) -> Meaning:
    """The first of `candidates` that belongs to the type which inference has chosen."""
    owner = described.owner if isinstance(described, DataConstructor) else described
    if not (isinstance(owner, TypeDeclaration) and owner.constructor):
        return candidates[0]
    own = [v.name for v in owner.variants or ()] or list(owner.by_label)
    family = {f"type {last(owner.constructor.name)}", *own}
    return next((each for each in candidates if each.family == family), candidates[0])


def _members(module: descriptions.Description | None, path: str) -> Members:
    """Those of a module that has no text."""
    if isinstance(module, Signature):
        return _members(module.module, path)
    if isinstance(module, Functor):
        parameter = _members(module.parameter.meaning if module.parameter else None, path)
        return Members({}, parameter, _members(module.result, path))
    names: _Names = {}
    aliases = {item.name for item in getattr(module, "items", ()) if item.alias}
    for kind, table in (
        zip(_KINDS, list[Any](module.tables)) if isinstance(module, Structure) else ()
    ):
        for name, meaning in table.items():
            has_members = kind in ("module", "signature") and name not in aliases
            inner = _members(meaning, f"{path}.{name}") if has_members else None
            names[kind, name] = Meaning(Symbol(kind, f"{path}.{name}"), inner)
    return Members(names)
