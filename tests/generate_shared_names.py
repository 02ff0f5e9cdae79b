"""Seeded random ML in which every constructor and label belongs to two types.

Each program would be well typed if every name meant the right type. Whether it does depends on
what is known where the name stands, and so on which of the annotations happen to be written.
"""

import random

DECLARATIONS = """type a = K | L of a  type r = {x : a; mutable n : int}
type 'c box = {v : 'c}  let unbox b = b.v  let keep (y : a) = y
type b = K | L of b  type s = {x : b; mutable n : int}
"""
FIELD = {"r": "a", "s": "b"}


def written(t):
    if isinstance(t, str):
        return t
    if t[0] in ("*", "->"):
        return f"({written(t[1])} {t[0]} {written(t[2])})"
    return f"{written(t[1])} {t[0]}"


class Generator:
    def __init__(self, seed):
        self.random, self.count = random.Random(seed), 0

    def program(self):
        return f"{DECLARATIONS}{self.definition([], 3)[0]}\n"

    def maybe(self, chance):
        return self.random.random() < chance

    def name(self):
        self.count += 1
        return f"v{self.count}"

    def type(self, depth=1):
        if not depth or self.maybe(0.6):
            return self.random.choice(["a", "a", "a", "r", "r", "b", "s", "int"])
        kind = self.random.choice(["*", "->", "list", "option", "box", "ref"])
        return kind, *[self.type(depth - 1) for _ in range(1 + (kind in ("*", "->")))]

    def pattern(self, t, bound, in_let=False):
        """A `let`'s has no constructor or label, which OCaml would choose before the value's."""
        if self.maybe(0.5) or t == "int" or t[0] in ("->", "ref") or (in_let and t[0] != "*"):
            bound.append((text := self.name(), t))
        elif t in ("a", "b"):
            text = "K" if self.maybe(0.5) else f"(L {self.pattern(t, bound)})"
        elif t in ("r", "s"):
            text = f"{{x = {self.pattern(FIELD[t], bound)}; _}}"
        else:
            forms = {"*": "({}, {})", "list": "[{}]", "option": "(Some {})", "box": "{{v = {}}}"}
            text = forms[t[0]].format(*[self.pattern(part, bound, in_let) for part in t[1:]])
        return f"({text} : {written(t)})" if self.maybe(0.3) else text

    def definition(self, scope, depth):
        """A `let` without its body, and the scope after it."""
        if self.maybe(0.3):
            t, bound = self.type(), []
            return f"let {self.pattern(t, bound, True)} = {self.of(t, scope, depth)}", scope + bound
        group = [(self.name(), ("->", self.type(), self.type())) for _ in range(2)]
        group, is_recursive = group[: self.random.randint(1, 2)], self.maybe(0.7)
        bindings = []
        for name, t in group:
            inner = scope + group * is_recursive
            parameter, body = self.pattern(t[1], inner), self.of(t[2], inner, depth)
            forms = [
                f"{name} {parameter} = {body}",
                f"{name} {parameter} : {written(t[2])} = {body}",
                f"{name} : {written(t)} = fun {parameter} -> {body}",
            ]
            bindings.append(self.random.choice(forms))
        return f"let {'rec ' * is_recursive}{' and '.join(bindings)}", scope + group

    def of(self, t, scope, depth):
        """An expression of the type `t`."""
        text = self.compound(t, scope, depth - 1) if depth > 0 and self.maybe(0.7) else None
        text = text or self.built(t, scope, depth - 1)
        return f"({text} : {written(t)})" if self.maybe(0.08) else f"({text})"

    def compound(self, t, scope, depth):
        def of(wanted, inner=scope):
            return self.of(wanted, inner, depth)

        calls = [(name, known) for name, known in scope if known[0] == "->"]
        if calls and self.maybe(0.6):
            name, (_, parameter, result) = self.random.choice(calls)
            call, inner = f"{name} {of(parameter)}", list(scope)
            if result == t:
                return call
            return f"match {call} with {self.pattern(result, inner)} -> {of(t, inner)}"
        other, inner = self.type(), list(scope)
        match self.random.randrange(10):
            case 0:
                return f"if {of(other)} = {of(other)} then {of(t)} else {of(t)}"
            case 1:
                case = f"{self.pattern(other, inner)} -> {of(t, inner)}"
                return f"match {of(other)} with {case} | _ -> {of(t)}"
            case 2:
                text, inner = self.definition(scope, depth)
                return f"{text} in {of(t, inner)}"
            case 3:
                return f"try {of(t)} with _ -> {of(t)}"
            case 4:
                return f"{of(('ref', other))} := {of(other)}; {of(t)}"
            case 5:
                return f"{of(('->', other, t))} {of(other)}"
            case 6:
                return f"{of(('box', t))}.v" if self.maybe(0.5) else f"unbox {of(('box', t))}"
            case 7:
                return f"{of(self.random.choice('rs'))}.n <- 1; {of(t)}"
            case 8 if t in ("a", "b"):
                return f"{of('r' if t == 'a' else 's')}.x"
            case 9 if t in ("r", "s"):
                return f"{{{of(t)} with x = {of(FIELD[t])}}}"
        return f"keep {of(t)}" if t == "a" else None

    def built(self, t, scope, depth):
        def of(wanted, inner=scope):
            return self.of(wanted, inner, depth)

        names = [name for name, known in scope if known == t]
        if names and self.maybe(0.6):
            return self.random.choice(names)
        if t == "int":
            return "1"
        if t in ("a", "b"):
            return "K" if self.maybe(0.7) else f"L {of(t)}"
        if t in ("r", "s"):
            return f"{{x = {of(FIELD[t])}; n = 1}}"
        if t[0] == "->":
            inner = list(scope)
            return f"fun {self.pattern(t[1], inner)} -> {of(t[2], inner)}"
        if t[0] == "list":
            return self.random.choice(["[{}; {}]", "{} :: [{}]"]).format(of(t[1]), of(t[1]))
        forms = {"*": "{}, {}", "option": "Some {}", "box": "{{v = {}}}", "ref": "ref {}"}
        return forms[t[0]].format(*map(of, t[1:]))
