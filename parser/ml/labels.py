"""ML's labelled and optional parameters and arguments. A label is written with its `~` or `?`."""

from __future__ import annotations

from typing import NamedTuple

from hm import Span, replace, tree
from hm.tree import Annotation, Expression, Pattern
from parser.ml.grammar import forward, rule
from parser.ml.patterns import annotated, named

_Argument = tuple[str, Expression]


class Labelled(NamedTuple):
    """A parameter such as `~by:k` or `?(depth = 1)`."""

    label: str
    pattern: Pattern
    default: Expression | None
    span: Span

    def function(self, body: Expression, span: Span) -> Expression:
        """`fun ?(x = d) -> e` takes an option, and binds `x` to its contents or else to `d`."""
        pattern = self.pattern
        if self.default is not None:
            default = self.default
            if type(pattern) is tree.AnnotatedPattern:
                # In `?(x : t = d)`, the annotation moves to `d`, so that `t` is expected there.
                default = tree.Annotated(default, pattern.annotation, default.span)
                pattern = pattern.pattern
            given = tree.Var(self.label), default
            value = tree.Apply(tree.Var("default value"), given, True, self.span)
            body = tree.Let((tree.Binding(pattern, value, span=self.span),), body, span=span)
            pattern = tree.VarPattern(self.label)
        return tree.LabelledFunction(tree.Lambda((pattern,), body, span), self.label, span)


# Parameters

forward("label_pattern: pattern", "punned_pattern: punned_name")


@rule("punned_name: NAME")
def _punned_name(span: Span, name: tree.Var) -> Pattern:
    return named(span, name)


rule("label_pattern: pattern ':' type", "punned_pattern: punned_name ':' type")(annotated)


@rule(
    *[f'labelled_parameter: "{mark}" punned_name' for mark in "~?"],
    *[f"labelled_parameter: \"{mark}\" '(' punned_pattern ')'" for mark in "~?"],
    "labelled_parameter: \"?\" '(' punned_pattern '=' sequence ')'",
)
def _punned(
    span: Span, mark: tree.Var, pattern: Pattern, default: Expression | None = None
) -> Labelled:
    name = pattern.pattern if isinstance(pattern, tree.AnnotatedPattern) else pattern
    assert isinstance(name, tree.VarPattern)
    return Labelled(mark.name + name.name, pattern, default, span)


@rule(
    "labelled_parameter: LABEL simple_pattern",
    "labelled_parameter: OPTIONAL punned_name",
    "labelled_parameter: OPTIONAL '(' label_pattern ')'",
    "labelled_parameter: OPTIONAL '(' label_pattern '=' sequence ')'",
)
def _parameter(
    span: Span, label: tree.Var, pattern: Pattern, default: Expression | None = None
) -> Labelled:
    return Labelled(label.name, pattern, default, span)


@rule("labelled_parameter: OPTIONAL '_'")
def _ignored(span: Span, label: tree.Var) -> Labelled:
    return Labelled(label.name, tree.AnyPattern(span), None, span)


def with_known_labels(binding: tree.Binding) -> tree.Binding:
    """A recursive function's own calls must know its labels, so its name is annotated with them."""
    labels: list[str] = []
    node: Expression | Annotation = binding.value
    while True:
        if type(node) is tree.Lambda:
            label, node = "", node.body
        elif type(node) is tree.LabelledFunction:
            label, node = node.label, node.function.body
        elif type(node) is tree.TypeName and node.name.endswith("->"):
            label, node = node.name.removesuffix("->"), node.arguments[1]
        elif type(node) is tree.Let or type(node) is tree.Within:
            node = node.body
            continue
        elif type(node) is tree.Annotated:
            node = node.annotation
            continue
        else:
            break
        labels.append(label)
    if binding.signature or not any(labels):
        return binding
    shape: Annotation = tree.TypeUnknown()
    for label in reversed(labels):
        shape = tree.TypeName(f"{label}->", (tree.TypeUnknown(), shape))
    return replace(binding, pattern=annotated(binding.pattern.span, binding.pattern, shape))


# Arguments


@rule("labelled_argument: LABEL argument", "labelled_argument: OPTIONAL argument")
def _argument(span: Span, label: tree.Var, value: Expression) -> _Argument:
    return label.name, value


@rule('labelled_argument: "~" NAME', 'labelled_argument: "?" NAME')
def _punned_argument(span: Span, mark: tree.Var, name: tree.Var) -> _Argument:
    return mark.name + name.name, name


@rule("labelled_argument: \"~\" '(' NAME ':' type ')'")
def _typed_argument(span: Span, mark: tree.Var, name: tree.Var, written: Annotation) -> _Argument:
    return mark.name + name.name, tree.Annotated(name, written, span)


@rule("labelled_arguments: labelled_argument")
def _first(span: Span, argument: _Argument) -> list[_Argument]:
    return [argument]


@rule("labelled_arguments: arguments labelled_argument")
def _after_plain(span: Span, plain: list[Expression], argument: _Argument) -> list[_Argument]:
    return [*[("", each) for each in plain], argument]


@rule(
    "labelled_arguments: labelled_arguments labelled_argument",
    "labelled_arguments: labelled_arguments argument",
)
def _more(span: Span, before: list[_Argument], argument: _Argument | Expression) -> list[_Argument]:
    before.append(argument if isinstance(argument, tuple) else ("", argument))
    return before


@rule("expr: operand labelled_arguments")
def _call(span: Span, function: Expression, arguments: list[_Argument]) -> Expression:
    labels, values = zip(*arguments)
    return tree.LabelledCall(function, values, labels, span)


# Types


@rule("type: NAME ':' product_type '->' type")
def _arrow(span: Span, label: tree.Var, parameter: Annotation, result: Annotation) -> Annotation:
    return tree.TypeName(f"~{label.name}->", (parameter, result), span)


@rule("type: OPTIONAL product_type '->' type", "type: '?' NAME ':' product_type '->' type")
def _optional_arrow(
    span: Span, label: tree.Var, parameter: Annotation, result: Annotation
) -> Annotation:
    return tree.TypeName(f"?{label.name.lstrip('?')}->", (parameter, result), span)
