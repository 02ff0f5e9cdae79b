"""A small language on hm's public names: overloading, imports, holes, definitions in any order.

usage: python examples/overloading.py
It prints each function once for each type at which it is used, as a compiler would emit it.
"""

import re
from collections.abc import Iterator

import hm
from hm import BOOL, FLOAT, INT, LIST, function, tree

SOURCES = {
    "shapes": """
        area side = square side
        square x = x * x
    """,
    "main": """
        import shapes
        floor = double (shapes.area 2.5)
        tiles = if same [count] [6] then double count else shapes.square 3
        count = double three
        three = one + one * (one + one)
        same a b = a == b
        double x = x + x
        margin n = ? * n + floor
    """,
}

Num, Eq, a = hm.TypeClass("Num", default=INT), hm.TypeClass("Eq"), hm.TypeVar("a")
PRELUDE = (
    hm.Environment()
    .declare_instance(Num(INT))
    .declare_instance(Num(FLOAT))
    .declare_instance(Eq(INT))
    .declare_instance(Eq(BOOL))
    .declare_instance(Eq(LIST(a)), given=[Eq(a)])
    .declare("+", function([a, a], a), given=[Num(a)])
    .declare("*", function([a, a], a), given=[Num(a)])
    .declare("==", function([a, a], BOOL), given=[Eq(a)])
    .declare("one", a, given=[Num(a)])
)
OPERATORS = ["==", "+", "*"]  # loosest first


class Line:
    """Parses one definition: `name parameters = expression`."""

    def __init__(self, text: str, number: int) -> None:
        self.tokens = [
            (found[0], hm.Span(number, found.start() + 1, number, found.end() + 1))
            for found in re.finditer(r"[\w.]+|==|\S|$", text)
        ]
        self.last = self.tokens[0][1]

    def take(self, *wanted: str) -> str:
        word, self.last = self.tokens[0]
        if not word or (wanted and word not in wanted):
            raise hm.Error(hm.Diagnostic("syntax", f"unexpected `{word or 'end'}`", self.last))
        return self.tokens.pop(0)[0]

    def since(self, start: hm.Span) -> hm.Span:
        return hm.Span(*start[:2], *self.last[2:])

    def definition(self) -> tree.Definition:
        start, names = self.last, []
        while self.tokens[0][0] != "=":
            names.append(tree.VarPattern(self.take(), span=self.last))
        self.take("=")
        value = self.expression()
        for parameter in reversed(names[1:]):
            value = tree.Lambda((parameter,), value)
        return tree.Definition((tree.Binding(names[0], value),), span=self.since(start))

    def expression(self, level: int = 0) -> tree.Expression:
        start = self.tokens[0][1]
        if level == len(OPERATORS):
            left = self.atom()
            while self.tokens[0][0] not in ("", ")", "]", "then", "else", *OPERATORS):
                left = tree.Apply(left, (self.atom(),), span=self.since(start))
            return left
        left = self.expression(level + 1)
        while self.tokens[0][0] == OPERATORS[level]:
            operator = tree.Var(self.take(), span=self.last)
            left = tree.Apply(operator, (left, self.expression(level + 1)), span=self.since(start))
        return left

    def before(self, closer: str) -> tree.Expression:
        inside = self.expression()
        self.take(closer)
        return inside

    def atom(self) -> tree.Expression:
        word, start = self.take(), self.last
        if word == "if":
            parts = self.before("then"), self.before("else"), self.expression()
            return tree.If(*parts, span=self.since(start))
        if word == "(":
            return self.before(")")
        if word == "[":
            return tree.Collection((self.before("]"),), span=self.since(start))
        if word[0].isdigit():
            return tree.Literal(word, FLOAT if "." in word else INT, span=start)
        return tree.Hole(span=start) if word == "?" else tree.Var(word, span=start)


def check(module: str, results: dict[str, hm.Result]) -> hm.Result:
    """Check a module after those that it imports, and print its types and errors."""
    environment, definitions = PRELUDE, []
    for number, line in enumerate(SOURCES[module].split("\n"), 1):
        match line.split():
            case ["import", name]:
                imported = results.get(name) or check(name, results)
                environment = environment.include(imported.environment, name, since=PRELUDE)
            case [_, *_]:
                definitions.append(Line(line, number).definition())
    phrases = tuple(hm.in_dependency_order(definitions))
    program = hm.Program(phrases, environment, text=SOURCES[module])
    result = results[module] = hm.Document(program).result
    for bound, written in result.signatures():
        print(f"{module}.{bound} : {written}")
    for diagnostic in result.diagnostics:
        print(hm.render(diagnostic, program.text, module))
    return result


class Specializer:
    """Emits a copy of each definition for each type at which something uses it."""

    def __init__(self, results: dict[str, hm.Result]) -> None:
        self.results = results
        self.bindings = {
            f"{module}.{node.pattern.name}": node
            for module, result in results.items()
            for phrase in result.program.phrases
            for node in hm.walk(phrase)
            if isinstance(node, tree.Binding) and isinstance(node.pattern, tree.VarPattern)
        }
        self.wanted: list[tuple[str, hm.Type]] = []

    def emit(self, root: str) -> Iterator[str]:
        self.wanted += [
            (f"{root}.{name}", scheme.body)
            for name, scheme in self.results[root].bindings
            if not scheme.variables
        ]
        for name, t in self.wanted:  # which grows as it is walked
            module, value = name.split(".")[0], self.bindings[name].value
            sigma = hm.unify(self.results[module].type_of(value), t)
            yield f"{name}<{t}> = {self.text(value, module, sigma)}"

    def text(self, node: tree.Expression, module: str, sigma: hm.Substitution) -> str:
        def each(*parts: tree.Expression) -> list[str]:
            return [self.text(part, module, sigma) for part in parts]

        match node:
            case tree.Var():
                return self.use(node, module, sigma)
            case tree.Lambda((tree.VarPattern(name),), body):
                return f"λ{name}. {each(body)[0]}"
            case tree.Apply(operator, operands):
                return f"{each(operator)[0]}({', '.join(each(*operands))})"
            case tree.If(test, then, otherwise) if otherwise:
                return "if {} then {} else {}".format(*each(test, then, otherwise))
            case tree.Collection(items):
                return f"[{', '.join(each(*items))}]"
        return str(node.value) if isinstance(node, tree.Literal) else "?"

    def use(self, node: tree.Var, module: str, sigma: hm.Substitution) -> str:
        result = self.results[module]
        if node.name in PRELUDE:
            (taken,) = result.instances(node)
            return f"{self.dictionary(taken.predicate.of(sigma(taken.predicate.type)))}.{node.name}"
        binder = result.binder_of(node)
        name = f"{module}.{node.name}" if binder else node.name
        if binder and (name not in self.bindings or self.bindings[name].pattern is not binder):
            return node.name  # a parameter
        copy = name, sigma(result.type_of(node))
        self.wanted += [copy] * (copy not in self.wanted)
        return f"{name}<{copy[1]}>"

    def dictionary(self, predicate: hm.Predicate) -> str:
        premises = ", ".join(map(self.dictionary, PRELUDE.instance(predicate).premises))
        name = predicate.type.constructor.name if isinstance(predicate.type, hm.TypeApp) else "?"
        return f"{predicate.of.name}_{name}" + f"({premises})" * bool(premises)


if __name__ == "__main__":
    checked: dict[str, hm.Result] = {}
    check("main", checked)
    print("", *Specializer(checked).emit("main"), sep="\n")
