"""Hindley-Milner types for a small functional subset of Python.

usage: python embed_python.py [FILE]
"""

import ast
import sys
from collections.abc import Sequence
from pathlib import Path

import hm
from hm import tree

SAMPLE = """\
def compose(f, g):
    return lambda x: f(g(x))

def map(f, items):
    if items == []:
        return []
    return [f(head(items))] + map(f, tail(items))

def both(items):
    same = lambda x: x
    return map(same, items), same(True)

def broken(n):
    return map(lambda x: x * 2, n - 1)

def countdown(n):
    return [] if n < 0 else [n] + countdown(n - 1)
"""

T = hm.TypeVar("T")
ARITHMETIC = hm.function([hm.INT, hm.INT], hm.INT)
COMPARISON = hm.function([T, T], hm.BOOL)
OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Eq: "==", ast.Lt: "<"}
CONSTANTS = {bool: hm.BOOL, int: hm.INT, str: hm.STRING}
BUILTINS = (
    hm.Environment()
    .declare("+", hm.function([hm.LIST(T), hm.LIST(T)], hm.LIST(T)))  # one type, so lists only
    .declare("-", ARITHMETIC)
    .declare("*", ARITHMETIC)
    .declare("==", COMPARISON)
    .declare("<", COMPARISON)
    .declare("head", hm.function(hm.LIST(T), T))
    .declare("tail", hm.function(hm.LIST(T), hm.LIST(T)))
)


class PythonTypes(hm.Notation):
    syntax = "python"

    def variable(self, index: int, weak: bool) -> str:
        return f"{'_' * weak}T{index + 1}"

    def layout(self, t: hm.TypeApp) -> Sequence[str | hm.Type]:
        name = {"*": "tuple", "string": "str"}.get(t.constructor.name, t.constructor.name)
        listed = [piece for argument in t.arguments for piece in (", ", argument)][1:]
        if name == "->":
            return ["(", *listed[:-2], ") -> ", t.arguments[-1]]
        return [name, "[", *listed, "]"] if listed else [name]


class Translator:
    """From Python's tree to hm's."""

    def __init__(self, source: str) -> None:
        self.lines = source.split("\n")

    def span(self, node: ast.expr | ast.stmt | ast.arg) -> hm.Span:
        def place(line: int, offset: int) -> tuple[int, int]:  # Python counts bytes, from 0
            return line, len(self.lines[line - 1].encode()[:offset].decode()) + 1

        end = place(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return hm.Span(*place(node.lineno, node.col_offset), *end)

    def outside(self, node: ast.expr | ast.stmt) -> hm.Error:
        return hm.Error(hm.Diagnostic("unsupported", "this is outside the subset", self.span(node)))

    def function(self, node: ast.FunctionDef | ast.Lambda, body: tree.Expression) -> tree.Lambda:
        parameters = tuple(tree.VarPattern(a.arg, self.span(a)) for a in node.args.args)
        return tree.Lambda(parameters, body, self.span(node))

    def definition(self, node: ast.stmt) -> tree.Definition:
        match node:
            case ast.FunctionDef(name=name, body=body):
                value: tree.Expression = self.function(node, self.block(body))
            case ast.Assign(targets=[ast.Name(id=name)]):
                value = self.expression(node.value)
            case _:
                raise self.outside(node)
        binding = tree.Binding(tree.VarPattern(name), value)
        return tree.Definition((binding,), isinstance(node, ast.FunctionDef), self.span(node))

    def block(self, statements: list[ast.stmt]) -> tree.Expression:
        first, *rest = statements
        match first:
            case ast.Return(value=ast.expr() as value):
                return self.expression(value)
            case ast.If(test=test, body=then, orelse=otherwise) if otherwise or rest:
                branches = self.block(then + rest), self.block(otherwise + rest)
                return tree.If(self.expression(test), *branches, self.span(first))
            case _ if rest:
                local = self.definition(first)
                return tree.Let(local.bindings, self.block(rest), local.recursive)
        raise self.outside(first)

    def expression(self, node: ast.expr) -> tree.Expression:
        span, inner = self.span(node), self.expression
        match node:
            case ast.Constant(value=value) if type(value) in CONSTANTS:
                return tree.Literal(value, CONSTANTS[type(value)], span)
            case ast.Name(id=name):
                return tree.Var(name, span)
            case ast.Lambda(body=body):
                return self.function(node, inner(body))
            case ast.Call(func=function, args=arguments, keywords=[]):
                return tree.Apply(inner(function), tuple(map(inner, arguments)), span=span)
            case ast.BinOp(a, op, b) | ast.Compare(a, [op], [b]) if type(op) in OPERATORS:
                return tree.Apply(tree.Var(OPERATORS[type(op)]), (inner(a), inner(b)), span=span)
            case ast.IfExp(test=test, body=then, orelse=otherwise):
                return tree.If(inner(test), inner(then), inner(otherwise), span)
            case ast.Tuple(elts=items):
                return tree.Tuple(tuple(map(inner, items)), span)
            case ast.List(elts=items):  # nothing in the subset changes a list
                return tree.Collection(tuple(map(inner, items)), span=span)
        raise self.outside(node)


def check(source: str, file: str) -> None:
    """Print each definition's type. One that has none leaves the environment as it was."""
    environment, translator = BUILTINS, Translator(source)
    for statement in ast.parse(source, file).body:
        try:
            phrases = (translator.definition(statement),)
            result = hm.infer(hm.Program(phrases, environment, PythonTypes(), source))
        except hm.Error as error:
            print(*(hm.render(d, source, file) for d in error.diagnostics), sep="\n")
        else:
            environment = result.environment
            print(*(f"{name}: {text}" for name, text in result.signatures()), sep="\n")


if __name__ == "__main__":
    for path in sys.argv[1:]:
        check(Path(path).read_text(encoding="utf-8"), path)
    if not sys.argv[1:]:
        check(SAMPLE, "sample.py")
