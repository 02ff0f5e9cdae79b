"""Classes by passing dictionaries (Wadler and Blott): a checked program, without its classes.

    class Eq a where eq : …              eq = λdictionary. dictionary.eq ()
    instance Eq a => Eq (list a) …       Eq-list = λEq-a. {eq = λ(). …}
    member : Eq a => …                   member = λEq-a. …
    member [1] …                         member (Eq-list (Eq-int ())) [1] …

A dictionary is a record with a function for each method and each superclass. It is built only on
the public evidence of a result, as any compiler's would be. A class that the environment declares
has no methods, so it has no dictionary: its primitives look at the values that they are given.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, cast

from hm import tree
from hm.base.errors import Diagnostic, Error
from hm.base.frozen import fields, replace
from hm.base.trampoline import Task, run
from hm.checking.evidence import Evidence, Origin
from hm.checking.result import Result
from hm.engine.descriptions import Method, find_instance
from hm.engine.environment import find_declaration
from hm.traversal import binders, children, walk
from hm.types.schemes import Predicate, TypeClass
from hm.types.terms import PRODUCT, UNIT, TypeApp, TypeVar, variables

Derive = Callable[[TypeClass, Sequence[str], Sequence[object]], tree.Expression]
"""For a class, its methods and a type's places, a function from their dictionaries to methods."""

_NOTHING = tree.Literal(None, UNIT)
PARTS = "all parts"  # the entry in which a derived dictionary has those of its type's parts


class Translation:
    """`copied` is told of each node that is rebuilt, with the one that takes its place."""

    def __init__(self, result: Result, derive: Derive, copied: Callable[[Any, Any], None]) -> None:
        self.result, self._derive, self._copied = result, derive, copied
        phrases = result.program.phrases
        self._own = {p.name for p in phrases if type(p) is tree.ClassDefinition}
        self._bound: list[Predicate] = []  # those that have a dictionary in scope

    def phrases(self) -> list[tree.Phrase]:
        if not self._own:
            return list(self.result.program.phrases)
        found: list[tree.Phrase] = []
        for phrase in self.result.program.phrases:
            found += run(self._phrase(phrase), self.result.limits.nesting)
        return found

    def _phrase(self, node: tree.Phrase) -> Task[Any, list[tree.Phrase]]:
        match node:
            case tree.Forward(tree.ClassDefinition(name) as declared):
                promised = [_default(name, method.name) for method in self._methods(name)]
                return [*map(_forward, promised), self._selectors(declared)]
            case tree.Forward(tree.InstanceDefinition() as declared):
                return [_forward(_instance(each)) for each in self._completions(declared)]
            case tree.ClassDefinition(name):
                defaults = {}
                for binding in node.defaults:
                    (binder,) = binders([binding.pattern])
                    taken = self.result.scheme_of(binder).constraints
                    value = yield from self._taking(taken, binding.value, always=True)
                    defaults[_default(name, binder.name)] = value
                return [self._selectors(node), _define(defaults)]
            case tree.InstanceDefinition():
                return [(yield from self._dictionary(node))] if self._is_passed(node) else []
        scheme = self.result.scheme if node is self.result.program.phrases[-1] else None
        is_open = isinstance(node, tree.Expression)  # then it may be overloaded, and is not run
        taken = scheme.constraints if scheme and is_open else ()
        return [(yield from self._taking(taken, cast("tree.Expression", node)))]

    # Definitions and uses

    def _taking(
        self, predicates: Iterable[Predicate], body: tree.Expression, always: bool = False
    ) -> Task[Any, tree.Expression]:
        """`body` as a function of a dictionary for each of `predicates`."""
        passed, height = self._passed(predicates), len(self._bound)
        self._bound += passed
        translated: tree.Expression = yield self._node(body)
        del self._bound[height:]
        return _function(passed, translated) if passed or always else translated

    def _node(self, node: Any) -> Task[Any, Any]:
        if type(node) is tree.Var:
            return self._use(node)
        if isinstance(node, tree.Sealed | tree.Functor | tree.Case):
            self._refuse_overloaded_names(node)
        if isinstance(node, tree.Let | tree.Definition):
            bindings: list[tree.Binding] = []
            for binding in node.bindings:
                bindings += yield from self._bindings(binding)
            body = {"body": (yield self._node(node.body))} if type(node) is tree.Let else {}
            return replace(node, bindings=tuple(bindings), **body)
        if type(node) is not tuple and not (isinstance(node, tree.Node) and children(node)):
            return node
        parts = []
        for part in fields(node):
            parts.append((yield self._node(part)))
        if type(node) is tuple:
            return tuple(parts)
        self._copied(node, new := type(node)(*parts))
        return new

    def _bindings(self, binding: tree.Binding) -> Task[Any, list[tree.Binding]]:
        """Each overloaded name of a pattern gets its own copy of the value, which has no effect."""
        names = {b: self.result.scheme_of(b).constraints for b in binders([binding.pattern])}
        if not any(map(self._passed, names.values())):
            return [tree.Binding(binding.pattern, (yield self._node(binding.value)))]
        found = []
        for binder, taken in names.items():
            value = yield from self._taking(taken, binding.value)
            if binder is not binding.pattern:
                whole = value.body if self._passed(taken) and type(value) is tree.Lambda else value
                part = tree.Let((tree.Binding(binding.pattern, whole),), tree.Var(binder.name))
                value = _function(self._passed(taken), part) if self._passed(taken) else part
            found.append(tree.Binding(binder, value))
        return found

    def _use(self, node: tree.Var) -> tree.Expression:
        needed = [e for e in self.result.evidence(node) if e.predicate.of.name in self._own]
        given = [run(self._evidence(each), self.result.limits.nesting) for each in needed]
        if any(part is _NOTHING for each in given for part in walk(each)):
            return _NOTHING  # this copy of a pattern's value is for a name that does not use it
        return tree.Apply(node, tuple(given), span=node.span) if given else node

    def _refuse_overloaded_names(self, node: tree.Sealed | tree.Functor | tree.Case) -> None:
        for part in walk(node.pattern if isinstance(node, tree.Case) else node):
            is_overloaded = type(part) is tree.VarPattern and self._passed(
                self.result.scheme_of(part).constraints
            )
            if is_overloaded or type(part) is tree.Constraint:
                message = "a name that a signature or a match makes overloaded cannot be run"
                raise Error(Diagnostic("unsupported", message, part.span))

    def _evidence(self, evidence: Evidence) -> Task[Any, tree.Expression]:
        """The dictionary that `evidence` stands for."""
        of, t = evidence.predicate.of, evidence.predicate.type
        if type(t) is TypeVar and evidence.origin is not Origin.SUPERCLASS:
            is_bound = evidence.predicate in self._bound
            return tree.Var(_parameter(evidence.predicate)) if is_bound else _NOTHING
        premises = []
        for each in evidence.premises:
            if each.predicate.of.name in self._own:
                premises.append((yield self._evidence(each)))
        if evidence.origin is Origin.SUPERCLASS:
            return _entry(premises[0], f"superclass {of.name}")
        if evidence.origin is Origin.INSTANCE:
            return tree.Apply(tree.Var(self._name(evidence.predicate)), tuple(premises))
        return self._structural(of, cast("TypeApp", t), premises)

    # Classes and instances

    def _methods(self, name: str) -> Sequence[Method]:
        return self.result.environment.classes[name].methods

    def _passed(self, predicates: Iterable[Predicate]) -> list[Predicate]:
        return [each for each in predicates if each.of.name in self._own]

    def _is_passed(self, node: tree.InstanceDefinition) -> bool:
        name = node.of if isinstance(node.of, str) else node.of.name
        return name in self._own and not isinstance(node.type, str)

    def _completions(self, forward: tree.InstanceDefinition) -> list[object]:
        """The key of the instance that a forward declaration promises."""
        later = [p for p in self.result.program.phrases if type(p) is tree.InstanceDefinition]
        same = [p for p in later if (p.of, p.type) == (forward.of, forward.type)]
        return [self._key(self.result.context(p)[0]) for p in same if self._is_passed(p)]

    def _key(self, head: Predicate) -> object:
        found = find_instance(
            self.result.environment.instances, head.of, cast("TypeApp", head.type)
        )
        return found and found.key

    def _name(self, head: Predicate) -> str:
        return _instance(self._key(head))

    def _selectors(self, node: tree.ClassDefinition) -> tree.Definition:
        """A method passes its other dictionaries on to its entry in that of its class."""
        selectors = {}
        for method in self._methods(node.name):
            taken = self._passed(method.scheme.constraints)
            (own,) = [each for each in taken if each.type == method.variable]
            others = [tree.Var(_parameter(each)) for each in taken if each is not own]
            entry = _entry(tree.Var(_parameter(own)), method.name, *others)
            selectors[method.name] = _function(taken, entry)
        return _define(selectors)

    def _dictionary(self, node: tree.InstanceDefinition) -> Task[Any, tree.Phrase]:
        head, given = self.result.context(node)
        self._bound = self._passed(given)
        context, name = list(self._bound), self._name(head)
        itself = tree.Apply(tree.Var(name), tuple([tree.Var(_parameter(each)) for each in context]))
        needed = []
        for each in self.result.evidence(node):
            is_passed = each.predicate.of.name in self._own
            needed.append((yield self._evidence(each)) if is_passed else _NOTHING)
        above = head.of.superclasses
        entries = {f"superclass {of.name}": _function([], d) for of, d in zip(above, needed)}
        entries |= self._inherited(head.of, itself)
        for binding in node.bindings:
            (binder,) = binders([binding.pattern])
            constraints = self.result.scheme_of(binder).constraints
            own = [each for each in constraints if each.type not in variables(head.type)]
            entries[binder.name] = yield from self._taking(own, binding.value, always=True)
        self._bound = []
        whole: tree.Expression = tree.Record(tuple(entries.items()))
        if node.derived:
            written = {binder.name for b in node.bindings for binder in binders([b.pattern])}
            places = self._places(cast("TypeApp", head.type))
            whole = self._derived(head.of, whole, written, places, needed[len(above) :])
        return _define({name: _function(context, whole)}, recursive=True)

    def _inherited(self, of: TypeClass, itself: tree.Expression) -> dict[str, tree.Expression]:
        """An entry for each method that has a default, which gets the dictionary `itself`."""
        entries: dict[str, tree.Expression] = {}
        for method in self._methods(of.name):
            taken = self._passed(method.scheme.constraints)
            own = [each for each in taken if each.type != method.variable]
            given = [tree.Var(_parameter(each)) if each in own else itself for each in taken]
            if method.has_default:
                call = tree.Apply(tree.Var(_default(of.name, method.name)), tuple(given))
                entries[method.name] = _function(own, call)
        return entries

    def _places(self, t: TypeApp) -> list[object]:
        """Where each field of a data type is: a constructor with a position, or a label."""
        declared = find_declaration(self.result.environment, t.constructor)
        assert declared is not None
        inside = [(v.name, i) for v in declared.variants or () for i in range(len(v.fields))]
        return [*inside, *declared.by_label]

    def _structural(
        self, of: TypeClass, t: TypeApp, parts: Sequence[tree.Expression]
    ) -> tree.Expression:
        """A superclass's dictionary is made from those of the same parts."""
        entries = {
            f"superclass {above.name}": _function(
                [],
                self._structural(above, t, [_entry(p, f"superclass {above.name}") for p in parts]),
            )
            for above in of.superclasses
            if above.name in self._own
        }
        entries |= self._inherited(of, itself := tree.Apply(tree.Var("this dictionary"), ()))
        places = range(len(parts)) if t.constructor == PRODUCT else [*t.constructor.labels, None]
        whole = self._derived(of, tree.Record(tuple(entries.items())), (), [*places], parts)
        return tree.Let(_define({"this dictionary": _function([], whole)}).bindings, itself, True)

    def _derived(
        self,
        of: TypeClass,
        rest: tree.Expression,
        written: Iterable[str],
        places: Sequence[object],
        parts: Sequence[tree.Expression],
    ) -> tree.Expression:
        """The dictionary `rest`, with the language's own code for the methods not `written`."""
        methods = [method.name for method in self._methods(of.name) if method.name not in written]
        lazy = _function([], tree.Tuple(tuple(parts)))
        return tree.Apply(self._derive(of, methods, places), (rest, lazy))


def _parameter(predicate: Predicate) -> str:
    return f"dictionary {predicate.of.name} {cast('TypeVar', predicate.type).name}"


def _instance(key: object) -> str:
    return f"instance {key}"


def _default(of: str, method: str) -> str:
    return f"default {of} {method}"


def _function(predicates: Iterable[Predicate], body: tree.Expression) -> tree.Expression:
    return tree.Lambda(tuple([tree.VarPattern(_parameter(each)) for each in predicates]), body)


def _entry(dictionary: tree.Expression, name: str, *given: tree.Expression) -> tree.Expression:
    return tree.Apply(tree.Select(dictionary, name), given)


def _forward(name: str) -> tree.Phrase:
    return tree.Forward(tree.Assumption(name, tree.TypeUnknown()))


def _define(values: dict[str, tree.Expression], recursive: bool = False) -> tree.Definition:
    bindings = [tree.Binding(tree.VarPattern(name), value) for name, value in values.items()]
    return tree.Definition(tuple(bindings), recursive, implicit=True)
