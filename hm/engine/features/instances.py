"""Classes and instances that a program declares.

Each body, of a default or of an instance's method, is checked as a definition with a signature:
the method's type, with the class's variable or the instance's type put in, under the constraints
that the declaration gives.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from hm import tree
from hm.base.trampoline import Task
from hm.engine.core.generalization import generalize, polymorphic
from hm.engine.core.inference import Bound, Inference, Scope, TypedBinding
from hm.engine.descriptions import (
    ClassDeclaration,
    Entry,
    InstanceDeclaration,
    Item,
    Kind,
    Method,
    instance_key,
    required,
    shape_of,
)
from hm.engine.environment import adding, find_declaration
from hm.engine.features.annotations import class_named, named_variables, predicates
from hm.engine.features.classes import Classes
from hm.engine.features.declarations import read_annotation
from hm.engine.features.type_names import TypeNames
from hm.engine.problems import Fault, Misuse, reject
from hm.traversal import repeated
from hm.types.schemes import Predicate, Scheme, TypeClass, constrained, simplified
from hm.types.terms import Type, TypeApp, TypeVar, Variance, variables


class Context(NamedTuple):
    """An event: an instance holds of `head`, `given` some predicates, and `needs` others.

    It needs one for each superclass, and then one for each field if it is derived.
    """

    node: tree.InstanceDefinition
    head: Predicate
    given: Sequence[Predicate]
    needs: Sequence[Predicate]


def declare_class(
    w: Inference, node: tree.ClassDefinition, scope: Scope, is_forward: bool
) -> Task[Any, list[Item]]:
    """class C α where m : T  ⟹  m : ∀α. C α => T"""
    _require_top_level(w, node)
    earlier = w.environment.classes.get(node.name)
    if earlier and (is_forward or not earlier.is_forward):
        reject(Misuse(node, Fault.DECLARED_TWICE, node.name, detail="class"))
    if (twice := repeated(method.name for method in node.methods)) is not None:
        reject(Misuse(node, Fault.REPEATED, twice))
    default = (
        read_annotation(node.default, w.environment, w.solver.budget) if node.default else None
    )
    if default and variables(default):
        reject(Misuse(node, Fault.UNBOUND_TYPE_VARIABLE, str(variables(default)[0].name)))
    of = TypeClass(node.name, default, tuple([class_named(w, node, s) for s in node.superclasses]))
    defaults = frozenset(_name(w, binding) for binding in node.defaults)
    methods: dict[str, Method] = {}
    declared = ClassDeclaration(of, (), is_forward)
    w.environment = adding(w.environment, [Item(Kind.CLASS, of.name, declared)])
    for each in node.methods:
        scheme, own = yield from _method_scheme(w, each, of, node.variable)
        methods[each.name] = Method(each.name, scheme, own, each.name in defaults)
    items = [
        Item(Kind.CLASS, of.name, ClassDeclaration(of, tuple(methods.values()), is_forward)),
        *[Item(Kind.VALUE, name, Entry(method.scheme)) for name, method in methods.items()],
    ]
    w.environment = adding(w.environment, items)
    if not is_forward:
        w.solver.enter()
        any_type = w.fresh()
        yield from _bodies(w, node.defaults, methods, of(any_type), [of(any_type)], scope)
        w.solver.leave()
    return items


def _method_scheme(
    w: Inference, node: tree.Assumption, of: TypeClass, variable: str
) -> Task[Type, tuple[Scheme, TypeVar]]:
    """A method's scheme, and the variable in it that stands for the type of an instance."""
    written = node.annotation
    written = written if isinstance(written, tree.Forall) else tree.Forall((), written)
    w.solver.enter()
    rigid = {name: w.fresh() for name in named_variables(written.body)}
    body = w.solver.apply((yield w.annotation(written.body, rigid)))
    w.settle()
    own = rigid.get(variable)
    constraints = predicates(w, written.constraints, rigid, body)
    if own is None or own not in variables(body) or any(p.type == own for p in constraints):
        reject(Misuse(node, Fault.METHOD_TYPE, node.name, detail=variable))
    scheme = constrained(w.solver.generalize(body), simplified([of(own), *constraints]))
    w.solver.leave()
    return scheme, own


def declare_instance(
    w: Inference, node: tree.InstanceDefinition, scope: Scope, is_forward: bool
) -> Task[Any, list[Item]]:
    """C's superclasses hold of T given P,  each body has its method's type at T  ⟹  P => C T"""
    _require_top_level(w, node)
    of = class_named(w, node, node.of)
    if isinstance(node.type, str):
        return [_structural(w, node, of, node.type, is_forward)]
    w.solver.enter()
    rigid = {name: w.fresh() for name in named_variables(node.type)}
    written = yield w.annotation(node.type, rigid)
    w.settle()
    t = _head(w, node, of, w.solver.apply(written), is_forward)
    given = predicates(w, node.given, rigid, t)
    if node.derived and not given:
        given = [of(x) for x, use in zip(t.arguments, _uses(t)) if use is not Variance.UNUSED]
    scheme = constrained(Scheme(variables(t), t), simplified(given))
    declared = InstanceDeclaration(instance_key(of, t), scheme, is_forward)
    item = Item(Kind.INSTANCE, str(declared.key), declared)
    w.environment = adding(w.environment, [item])
    if not is_forward:
        needs = [each(t) for each in of.superclasses]
        needs += [of(field) for field in _fields(w, node, t)] if node.derived else []
        w.observer.remark(w, Context(node, of(t), scheme.constraints, needs))
        w.feature(Classes).discharge(w, node, needs, scheme.constraints)
        known = w.environment.classes.get(of.name)
        methods = {method.name: method for method in known.methods} if known else {}
        missing = methods.keys() - {_name(w, binding) for binding in node.bindings}
        for name in () if node.derived else sorted(missing):
            if not methods[name].has_default:
                w.fail(Misuse(node, Fault.METHOD_MISSING, name, detail=of.name))
        yield from _bodies(w, node.bindings, methods, of(t), scheme.constraints, scope)
    w.solver.leave()
    return [item]


def _head(w: Inference, node: tree.Node, of: TypeClass, t: Type, is_forward: bool) -> TypeApp:
    """At most one instance may fit any type, so each is for all the types of one constructor."""
    if type(t) is TypeVar or t.constructor.labels:
        reject(Misuse(node, Fault.INSTANCE_TYPE, of.name, types=(t,)))
    same = w.environment.instances.get(instance_key(of, t))
    is_general = variables(t) == t.arguments
    if same and is_general and (is_forward or not same.is_forward):
        reject(Misuse(node, Fault.INSTANCE_TWICE, of.name, types=(t,)))
    if (same and not is_general) or (of.name, shape_of(t)) in w.environment.instances:
        reject(Misuse(node, Fault.OVERLAP, of.name))
    if not is_general:
        reject(Misuse(node, Fault.INSTANCE_TYPE, of.name, types=(t,)))
    return t


def _structural(
    w: Inference, node: tree.InstanceDefinition, of: TypeClass, shape: str, is_forward: bool
) -> Item:
    """All tuples, or all records, are in the class if their parts are."""
    for (name, _), other in w.environment.instances.items():
        is_completed = other.is_forward and not (is_forward or other.scheme)
        covers = shape_of(other.scheme.body) if other.scheme else other.key[1]
        if name == of.name and covers == shape and not is_completed:
            reject(Misuse(node, Fault.OVERLAP, of.name))
    for each in () if is_forward else of.superclasses:
        if (each.name, shape) not in w.environment.instances:
            w.fail(Misuse(node, Fault.NO_STRUCTURAL, each.name, detail=shape))
    declared = InstanceDeclaration((of.name, shape), None, is_forward)
    return Item(Kind.INSTANCE, str(declared.key), declared)


def _uses(t: TypeApp) -> Sequence[Variance]:
    return t.constructor.variance or [Variance.COVARIANT] * len(t.arguments)


def _fields(w: Inference, node: tree.Node, t: TypeApp) -> list[Type]:
    """The types of the fields of each constructor of `t` in turn, or of its record's."""
    declared = find_declaration(w.environment, t.constructor)
    is_plain = declared and not any(field.scheme.variables for field in declared.fields)
    if not (declared and is_plain and (declared.variants is not None or declared.fields)):
        reject(Misuse(node, Fault.NOT_DERIVABLE, types=(t,)))
    fields = [field for variant in declared.variants or () for field in variant.fields]
    fields += [field.scheme.body for field in declared.fields]
    return [Scheme(declared.meaning.variables, field).at(t.arguments) for field in fields]


def _bodies(
    w: Inference,
    bindings: tuple[tree.Binding, ...],
    methods: Mapping[str, Method],
    head: Predicate,
    given: Sequence[Predicate],
    scope: Scope,
) -> Task[Type, None]:
    typed, seen = [], set()
    for binding in bindings:
        if (name := _name(w, binding)) in seen or name not in methods:
            fault = Fault.REPEATED if name in seen else Fault.NOT_A_METHOD
            reject(Misuse(binding.pattern, fault, name, detail=head.of.name))
        seen.add(name)
        method = methods[name]
        types = [head.type if x == method.variable else w.fresh() for x in method.scheme.variables]
        t = method.scheme.at(types)
        own = [each for each in required(method.scheme, types) if each.type is not head.type]
        bound: Bound = {}
        yield w.pattern(binding.pattern, t, bound)
        yield w.check(binding.value, scope, t)
        restriction = w.restriction(binding.value, scope, polymorphic(w.mode))
        declared = Scheme(variables(t), t, (*given, *own))
        typed.append(TypedBinding(binding.value, t, bound, restriction, declared))
    generalize(w, tree.Definition(bindings), typed, scope)


def _name(w: Inference, binding: tree.Binding) -> str:
    if type(binding.pattern) is not tree.VarPattern or binding.signature:
        reject(Misuse(binding.pattern, Fault.METHOD_PATTERN))
    return binding.pattern.name


def _require_top_level(w: Inference, node: tree.Node) -> None:
    """An instance holds everywhere after it, which one inside a module could not do."""
    names = w.feature(TypeNames)
    if names.prefix or len(names.boundaries) > 1:
        reject(Misuse(node, Fault.NOT_TOP_LEVEL))
