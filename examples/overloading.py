"""A small Haskell-like language on hm's public names. Its classes are in its own source text.

usage: python examples/overloading.py      (it needs Lark, which `make test` installs)

Lark parses it, hm orders and checks its definitions, and hm runs it by passing dictionaries.
"""

import operator
from typing import Any

import lark

import hm
from hm import BOOL, FLOAT, INT, function, tree
from hm.runtime import Run

SOURCE = """
main = (member (Node Leaf (1, 2.5)) [Leaf, Node Leaf (1, double 1.25)], largest [3, 9, 4], sum []);

member x xs = case xs of { Nil -> False; Cons y ys -> if eq x y then True else member x ys };
largest xs = case xs of { Cons x Nil -> x; Cons x ys -> max x (largest ys); Nil -> zero };
max x y = if less x y then y else x;
sum :: Num a => list a -> a;
sum xs = case xs of { Nil -> zero; Cons x ys -> add x (sum ys) };
double x = add x x;

data tree a = Leaf | Node (tree a) a;
class Eq a { eq :: a -> a -> bool; differ :: a -> a -> bool; differ x y = not (eq x y) };
class Eq => Ord a { less :: a -> a -> bool };
class Num a default int { zero :: a; add :: a -> a -> a };
instance Eq int { eq = sameInt };
instance Eq float { eq = sameFloat };
instance Ord int { less = lessInt };
instance Num int { zero = 0; add = addInt };
instance Num float { zero = 0.0; add = addFloat };
derive Eq (tree a);
derive Eq tuples;
"""

GRAMMAR = r"""
start: (item ";")*
?item: binding | signature | data | class_ | instance | derive
binding: NAME NAME* "=" expr
signature: NAME "::" context type
context: (constraint ("," constraint)* "=>")?
constraint: UPPER NAME
data: "data" NAME names "=" variant ("|" variant)*
names: NAME*
variant: UPPER simple*
class_: "class" [UPPER "=>"] UPPER NAME ["default" simple] "{" item (";" item)* "}"
instance: "instance" context UPPER simple "{" binding (";" binding)* "}"
derive: "derive" UPPER simple
?type: applied | applied "->" type -> arrow
?applied: simple | NAME simple+ -> named
?simple: NAME -> named | "(" type ")"
?expr: atom | atom atom+ -> call | "if" expr "then" expr "else" expr -> if_
     | "case" expr "of" "{" case (";" case)* "}" -> match
case: pattern "->" expr
?pattern: field | UPPER field+ -> constructed
?field: NAME -> binder | UPPER -> constructed
?atom: NAME -> name | UPPER -> constructor | NUMBER -> number | "(" expr ")"
     | "(" expr ("," expr)+ ")" -> tuple_ | "[" (expr ("," expr)*)? "]" -> list_
NAME: /(?!(if|then|else|case|of|data|class|instance|derive|default)\b)[a-z]\w*/
UPPER: /[A-Z]\w*/
NUMBER: /\d+(\.\d+)?/
%ignore /\s+/
"""
LISTS = {"Nil": "[]", "Cons": "::"}


def build(form: lark.Tree[Any]) -> Any:
    """The node of `hm.tree` for one of Lark's."""
    at = form.meta
    span = None if at.empty else hm.Span(at.line, at.column, at.end_line, at.end_column)
    parts: list[Any] = [
        build(p) if isinstance(p, lark.Tree) else p and str(p) for p in form.children
    ]
    match form.data, parts:
        case "binding", [name, *parameters, body]:
            for each in reversed(parameters):
                body = tree.Lambda((tree.VarPattern(each),), body, span)
            return tree.Binding(tree.VarPattern(name, span), body, span=span)
        case "signature", [name, constraints, written]:
            names = {n.name or "" for n in hm.walk(written) if isinstance(n, tree.TypeUnknown)}
            return tree.Assumption(
                name, tree.Forall((*sorted(names),), written, span, constraints), span
            )
        case "data", [name, variables, *variants]:
            return tree.TypeDefinition((tree.DataType(name, variables, tuple(variants)),), span)
        case "class_", [above, name, variable, default, *items]:
            methods = tuple(item for item in items if isinstance(item, tree.Assumption))
            bodies = tuple(item for item in items if isinstance(item, tree.Binding))
            supers = (above,) if above else ()
            return tree.ClassDefinition(name, variable, methods, bodies, supers, span, default)
        case "instance", [given, name, written, *bindings]:
            return tree.InstanceDefinition(name, written, tuple(bindings), given, span)
        case "derive", [name, written]:
            of = "tuples" if written.name == "tuples" else written
            return tree.InstanceDefinition(name, of, span=span, derived=True)
        case "named", [name, *arguments] if len(name) > 1 or arguments:
            return tree.TypeName(name, tuple(arguments), span)
        case "call", [tree.Construct(name), *arguments]:
            return tree.Construct(name, tuple(arguments), span)
        case "constructor", ["True" | "False" as name]:
            return tree.Literal(name == "True", BOOL, span)
        case "number", [text]:
            value = float(text) if "." in text else int(text)
            return tree.Literal(value, FLOAT if "." in text else INT, span)
        case "named", [name]:
            return tree.TypeUnknown(name, span)
        case "arrow", _:
            return tree.TypeName("->", tuple(parts), span)
        case "constraint", [of, variable]:
            return tree.Constraint(of, variable, span)
        case "variant", [name, *fields]:
            return tree.Variant(name, tuple(fields), span)
        case "call", [callee, *arguments]:
            return tree.Apply(callee, tuple(arguments), True, span)
        case "if_", [test, then, otherwise]:
            return tree.If(test, then, otherwise, span)
        case "match", [subject, *cases]:
            return tree.Match(subject, tuple(cases), span=span)
        case "case", [pattern, body]:
            return tree.Case(pattern, body, span=span)
        case "constructed", [name, *fields]:
            return tree.ConstructPattern(LISTS.get(name, name), tuple(fields), span)
        case "constructor", [name]:
            return tree.Construct(LISTS.get(name, name), (), span)
        case "binder" | "name", [name]:
            return (tree.Var if form.data == "name" else tree.VarPattern)(name, span)
        case "tuple_" | "list_", _:
            return (tree.Tuple if form.data == "tuple_" else tree.Collection)(
                tuple(parts), span=span
            )
    return tuple(parts)


def same_parts(parts: Any, one: Any, other: Any) -> Run:
    """`eq` for a derived instance: the same constructor, and parts that are equal in turn."""
    if getattr(one, "tag", None) != getattr(other, "tag", None):
        return False
    for (x, eq), (y, _) in zip(parts(one), parts(other)):
        if not (yield eq(x, y)):
            return False
    return True


PRELUDE = hm.Environment().declare("not", function(BOOL, BOOL))
LIBRARY: dict[str, object] = {"not": operator.not_, "derived eq": same_parts}
for kind, t in (("Int", INT), ("Float", FLOAT)):
    for verb, code, gives in (("add", "add", t), ("same", "eq", BOOL), ("less", "lt", BOOL)):
        PRELUDE = PRELUDE.declare(verb + kind, function(t, function(t, gives)))
        LIBRARY[verb + kind] = getattr(operator, code)
PARSER = lark.Lark(GRAMMAR, propagate_positions=True)


def check(source: str) -> hm.Result:
    """The types of a program whose definitions are in any order. Its value is that of `main`."""
    items = build(PARSER.parse(source))
    signatures = {i.name: i.annotation for i in items if isinstance(i, tree.Assumption)}
    phrases: list[tree.Phrase] = []
    for item in items:
        if isinstance(item, tree.Binding) and isinstance(item.pattern, tree.VarPattern):
            signed = hm.replace(item, signature=signatures.get(item.pattern.name))
            phrases.append(tree.Definition((signed,), span=item.span))
        elif not isinstance(item, tree.Assumption):
            phrases.append(item)
    ordered = hm.in_dependency_order([*phrases, tree.Var("main")])
    return hm.Document(hm.Program(tuple(ordered), PRELUDE, text=source)).result


if __name__ == "__main__":
    print(result := check(SOURCE))
    for diagnostic in result.diagnostics:
        print(hm.render(diagnostic, SOURCE, "main"))
    print("main =", hm.runtime.run(result, LIBRARY).text)
