"""ML's structures, signatures and functors."""

from __future__ import annotations

from hm import Span, replace, tree
from hm.tree import Annotation, Module, Phrase, Signature
from parser.ml.declarations import declared
from parser.ml.grammar import forward, lists, rule

_Parameter = tuple[str, Signature | None, Span]
_Equation = tuple[tree.DataType | tree.ModuleDefinition, bool]

forward(
    "module_expr: module_call",
    "module_call: module_argument",
    "module_argument: '(' module_expr ')'",
)
forward("module_type: constrained", "constrained: '(' module_type ')'")
forward("module_name: CONSTRUCTOR", "signature_name: CONSTRUCTOR", "signature_name: type_name")
forward(
    *[f"definition: {each}" for each in ("module_definition", "primitive", "shared")],
    "spec: shared",
)
forward(
    *[
        f"shared: {each}"
        for each in ("type_definition", "exception_definition", "open_module", "BROKEN")
    ]
)
forward("spec: primitive", "specs: specs ';;'", "start: library", "library: library ';;'")
lists("functor_parameters", "functor_parameter")
lists("with_equations", "with_equation", "'and'")
lists("strings", "CONSTANT")


@rule("module_name: '_'")
def _unnamed(span: Span) -> tree.Construct:
    return tree.Construct("_", (), span)


# Modules


@rule("module_call: CONSTRUCTOR")
def _named(span: Span, name: tree.Construct) -> Module:
    return tree.ModuleName(name.name, span)


@rule("module_call: struct_ready 'end'", "module_call: struct_phrases 'end'")
def _structure(span: Span, items: list[Phrase]) -> Module:
    return tree.Structure(tuple(items), span)


@rule("module_argument: '(' module_expr ':' module_type ')'")
def _sealed(span: Span | None, module: Module, signature: Signature) -> Module:
    return tree.Sealed(module, signature, span)


@rule("module_call: module_call module_argument", "module_call: module_call '(' ')'")
def _apply(span: Span, functor: Module, argument: Module | None = None) -> Module:
    return tree.ModuleApply(functor, argument, span)


@rule("functor_parameter: '(' module_name ':' module_type ')'", "functor_parameter: '(' ')'")
def _parameter(
    span: Span, name: tree.Construct | None = None, signature: Signature | None = None
) -> _Parameter:
    return declared(name) if name else "_", signature, span


@rule("module_expr: 'functor' functor_parameters '->' module_expr")
def _functor(span: Span, parameters: list[_Parameter], body: Module) -> Module:
    for name, signature, start in reversed(parameters):
        body = tree.Functor(name, signature, body, Span(*start[:2], *span[2:]))
    return body


forward("module_body: '=' module_expr")


@rule("module_body: ':' module_type '=' module_expr")
def _sealed_body(span: Span, signature: Signature, module: Module) -> Module:
    return _sealed(module.span, module, signature)


@rule("module_body: functor_parameter module_body")
def _functor_body(span: Span, parameter: _Parameter, body: Module) -> Module:
    return _functor(span, [parameter], body)


@rule("module_definition: 'module' module_name module_body")
def _definition(span: Span, name: tree.Construct, module: Module) -> tree.ModuleDefinition:
    return tree.ModuleDefinition(declared(name), module, span)


@rule("open_module: 'open' module_expr")
def _open(span: Span, module: Module) -> Phrase:
    return tree.Open(module, span)


@rule("definition: 'include' module_expr", "spec: 'include' module_type")
def _include(span: Span, source: Module | Signature) -> Phrase:
    return tree.Include(source, span)


# Signatures


@rule("constrained: signature_name")
def _signature_name(span: Span, name: tree.Construct | tree.Var) -> Signature:
    return tree.SignatureName(name.name, span)


@rule("specs: 'sig'", "library: 'PRELUDE'")
def _no_specs(span: Span) -> list[Phrase]:
    return []


@rule("specs: specs spec", "library: library spec")
def _more_specs(span: Span, items: list[Phrase], item: Phrase) -> list[Phrase]:
    items.append(item)
    return items


@rule("constrained: specs 'end'")
def _signature(span: Span, items: list[Phrase]) -> Signature:
    return tree.SignatureBody(tuple(items), span)


@rule("constrained: 'module' 'type' 'of' module_expr")
def _signature_of(span: Span, module: Module) -> Signature:
    return tree.SignatureOf(module, span)


@rule("module_type: 'functor' functor_parameters '->' module_type")
def _functor_signature(span: Span, parameters: list[_Parameter], result: Signature) -> Signature:
    for name, signature, _ in reversed(parameters):
        result = tree.FunctorSignature(name, signature, result, span)
    return result


@rule("constrained: constrained 'with' with_equations")
def _with(span: Span, signature: Signature, equations: list[_Equation]) -> Signature:
    for equation, removes in equations:
        signature = tree.With(signature, equation, removes, span)
    return signature


for _sign in ('"="', '":="'):

    @rule(f"with_equation: 'type' type_head {_sign} type")
    def _type_equation(
        span: Span, head: tree.DataType, sign: tree.Var, alias: Annotation
    ) -> _Equation:
        return replace(head, alias=alias, span=span), sign.name == ":="

    @rule(f"with_equation: 'module' CONSTRUCTOR {_sign} module_path")
    def _module_equation(
        span: Span, name: tree.Construct, sign: tree.Var, other: Module
    ) -> _Equation:
        return tree.ModuleDefinition(name.name, other, span), sign.name == ":="


@rule(
    "spec: 'val' value_name ':' type",
    "spec: 'val' value_name ':' scheme",
    "primitive: 'external' value_name ':' type '=' strings",
)
def _value(
    span: Span, name: tree.Var, written: Annotation | tree.Forall, code: object = None
) -> Phrase:
    return tree.Assumption(
        name.name, written.body if isinstance(written, tree.Forall) else written, span
    )


forward("module_spec: ':' module_type")


@rule("module_spec: functor_parameter module_spec")
def _functor_spec(span: Span, parameter: _Parameter, result: Signature) -> Signature:
    return _functor_signature(span, [parameter], result)


@rule("spec: 'module' module_name module_spec")
def _module_spec(span: Span, name: tree.Construct, signature: Signature) -> Phrase:
    return tree.ModuleSpec(declared(name), signature, span)


@rule("spec: 'module' module_name '=' CONSTRUCTOR")
def _alias(span: Span, name: tree.Construct, other: tree.Construct) -> tree.ModuleDefinition:
    return _definition(span, name, tree.ModuleName(other.name, other.span))


@rule("shared: 'module' 'type' signature_name '=' module_type")
def _signature_definition(
    span: Span, name: tree.Construct | tree.Var, signature: Signature
) -> Phrase:
    return tree.SignatureDefinition(declared(name), signature, span)
