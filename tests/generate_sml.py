"""Random Standard ML programs. Each is built to a type, and now and then a part has another one.

Few parameters are annotated, so the principal types are often more general than the planned ones.
Every program ends when it is run, since the only recursion is on the tail of a list.
"""

import random

CONSTANTS = {
    "int": ["0", "1", "~2", "7"],
    "real": ["1.5", "~0.25", "2.0"],
    "string": ['""', '"a"', '"b\\n"'],
    "bool": ["true", "false"],
}
WRITTEN = {
    "list": "{} list",
    "option": "{} option",
    "ref": "{} ref",
    "tree": "{} tree",
    "pair": "({} * {})",
    "record": "{{a : {}, b : {}}}",
    "fn": "({} -> {})",
}
BUILT = {"option": "(SOME {})", "ref": "(ref {})", "tree": "(node (leaf, {}))", "list": "[{}]"}
BUILT |= {"pair": "({}, {})", "record": "{{b = {1}, a = {0}}}"}
DECLARATIONS = "datatype 'a tree = leaf | node of 'a tree * 'a  exception Stop of int\n"


class Generator:
    def __init__(self, seed):
        self.random, self.count = random.Random(seed), 0
        self.noise = self.random.choice([0, 0, 0.02])

    def name(self):
        self.count += 1
        return f"x{self.count}"

    def type(self, depth=2):
        if depth == 0 or self.random.random() < 0.45:
            return self.random.choice(list(CONSTANTS))
        kind = self.random.choice(list(WRITTEN))
        return (kind, *[self.type(depth - 1) for _ in range(WRITTEN[kind].count("{}"))])

    def written(self, t):
        if self.random.random() < 0.06:
            return self.random.choice(["'a", "'a", "''b"])
        return t if t in CONSTANTS else WRITTEN[t[0]].format(*map(self.written, t[1:]))

    def pattern(self, t, scope):
        """A pattern that cannot fail. Its names are added to `scope`."""
        roll = self.random.random()
        if t[0] in ("pair", "record", "ref") and roll < 0.5:
            first = self.pattern(t[1], scope)
            if t[0] == "record" and roll < 0.15:
                return f"{{a = {first}, ...}}"
            return BUILT[t[0]].format(first, *[self.pattern(each, scope) for each in t[2:]])
        scope.append((name := self.name(), t))
        return f"({name} : {self.written(t)})" if roll > 0.8 else name

    def expression(self, t, scope, depth):
        dice = self.random
        t = self.type() if dice.random() < self.noise else t
        names = [name for name, own in scope if own == t]
        if names and dice.random() < (0.9 if depth <= 0 else 0.3):
            return dice.choice(names)
        if depth <= 0 or dice.random() < 0.3:
            return self.built(t, scope, depth)
        other, inner = self.type(1), list(scope)

        def of(wanted, where=scope):
            return self.expression(wanted, where, depth - 1)

        calls = [(name, own[1]) for name, own in scope if own[0] == "fn" and own[2] == t]
        match dice.randrange(11):
            case 0:
                return f"(if {of('bool')} then {of(t)} else {of(t)})"
            case 1 | 2:
                return f"let {self.declaration(inner, depth - 1)} in {of(t, inner)} end"
            case 3:
                some = self.pattern(other, inner)
                rules = f"NONE => {of(t)} | SOME {some} => {of(t, inner)}"
                return f"(case {of(('option', other))} of {rules})"
            case 4:
                selector, kind = dice.choice([("#1", "pair"), ("#a", "record")])
                return f"({selector} {of((kind, t, other))})"
            case 5:
                return f"({of(('ref', other))} := {of(other)}; ! {of(('ref', t))})"
            case 6:
                return f"((raise Stop {of('int')}) handle Stop _ => {of(t)})"
            case 7:
                return f"(foldl {of(('fn', ('pair', other, t), t))} {of(t)} {of(('list', other))})"
            case 8:
                name = self.name()
                value = dice.choice(["fn x => x", "(fn x => x) (fn x => x)", "#1 (fn x => x, 1)"])
                return f"let val {name} = {value} in {name} {of(other)}; {name} {of(t)} end"
        function, argument = dice.choice(calls) if calls else (of(("fn", other, t)), other)
        return f"({function} {of(argument)})"

    def built(self, t, scope, depth):
        def infix(operators, operand):
            left, right = (self.expression(operand, scope, depth - 1) for _ in range(2))
            return f"({left} {self.random.choice(operators.split())} {right})"

        if t in CONSTANTS and depth <= 0:
            return self.random.choice(CONSTANTS[t])
        if t == "bool":
            ordered = self.random.choice(["int", "real", "string"])
            ways = [("= <>", self.type(1)), ("< >=", ordered), ("andalso orelse", t)]
            return infix(*self.random.choice(ways))
        if t in CONSTANTS:
            return infix({"int": "+ - *", "real": "+ - *", "string": "^"}[t], t)
        if t[0] == "fn":
            inner = list(scope)
            return f"(fn {self.pattern(t[1], inner)} => {self.expression(t[2], inner, depth - 1)})"
        if t[0] in ("list", "option", "tree") and self.random.random() < 0.25:
            return {"list": "[]", "option": "NONE", "tree": "leaf"}[t[0]]
        return BUILT[t[0]].format(*[self.expression(each, scope, depth - 1) for each in t[1:]])

    def declaration(self, scope, depth):
        t, other, name, inner = self.type(), self.type(), self.name(), list(scope)
        match self.random.randrange(6):
            case 0 | 1:
                value = self.expression(t, scope, depth)
                return f"val {self.pattern(t, scope)} = {value}"
            case 2:
                empty, head = self.expression(t, scope, depth - 1), self.pattern(other, inner)
                more = self.expression(t, [*inner, (f"({name} rest)", t)], depth)
                scope.append((name, ("fn", ("list", other), t)))
                return f"fun {name} [] = {empty} | {name} ({head} :: rest) = {more}"
            case 3:
                hidden = self.declaration(inner, depth - 1)
                scope.append((name, t))
                return f"local {hidden} in val {name} = {self.expression(t, inner, depth)} end"
        parameter = self.pattern(other, inner)
        scope.append((name, ("fn", other, t)))
        return f"fun {name} {parameter} = {self.expression(t, inner, depth)}"

    def structure(self, scope):
        t, name = self.type(), self.name().upper()
        body = f"struct type t = {self.written(t)} val v = {self.expression(t, scope, 2)} end"
        spec = self.random.choice(["type t", "eqtype t", f"type t = {self.written(t)}"])
        scope.append((f"{name}.v", t))
        colon = self.random.choice([":", ":", ":>"])
        return f"structure {name} {colon} sig {spec} val v : t end = {body}"

    def program(self):
        scope = []
        parts = [
            self.structure(scope) if self.random.random() < 0.1 else self.declaration(scope, 3)
            for _ in range(self.random.randint(1, 3))
        ]
        return DECLARATIONS + "\n".join(parts)
