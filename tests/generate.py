"""Seeded random programs, rich in references and in names used at several types.

A program is built to a wanted type, but a name may be used at any type that its definition
could have if it were polymorphic, and now and then at a wrong one. So the modes disagree often.
"""

from __future__ import annotations

import random

INT, BOOL = ("int",), ("bool",)
DECLARATIONS = """\
type 'a box = Box of 'a | Empty
type 'a sink = Sink of ('a -> int)
type ('a, 'b) two = Two of 'a * 'b ref
type 'a slot = {mutable item : 'a; count : int}
type 'a note = {text : 'a}
"""
MODULES = """\
module Pile :
  sig type +'a t val none : unit -> 'a t val one : 'a -> 'a t val top : 'a -> 'a t -> 'a end =
  struct
    type 'a t = 'a list
    let none () = [] and one x = [x] and top d = function [] -> d | x :: _ -> x
  end
module Cell (X : sig end) : sig type 'a t val make : 'a -> 'a t val swap : 'a t -> 'a -> 'a end =
  struct
    type 'a t = 'a slot
    let make item = {item; count = 0} and swap c x = let old = c.item in c.item <- x; old
  end
module C = Cell (Pile)
"""

# Right-hand sides that have many types: the shape of those types, then EOPL, then ML.
POLYMORPHIC = [
    ("identity", "proc (z) z", "(fun z -> z)"),
    ("identity", "(proc (z) z proc (w) w)", "((fun z -> z) (fun w -> w))"),
    ("identity", "let u = 1 in proc (z) z", "(let u = 1 in fun z -> z)"),
    (
        "identity",
        "let c = newref(emptylist) in proc (z) let old = deref(c) in "
        "begin setref(c, list(z)); if null?(old) then z else car(old) end",
        "(let c = ref [] in fun z -> let old = !c in "
        "c := [z]; match old with [] -> z | h :: _ -> h)",
    ),
    ("list", "emptylist", "[]"),
    ("list", "(proc (z) z emptylist)", "(List.rev [])"),
    ("identity cell", "newref(proc (z) z)", "(ref (fun z -> z))"),
    ("list cell", "newref(emptylist)", "(ref [])"),
]
ML_ONLY = [
    ("identity", None, "(if true then (fun z -> z) else raise Not_found)"),
    ("identity", None, "(match 1 with 0 -> (fun z -> z) | _ -> (fun w -> w))"),
    ("identity", None, "(let module L = struct let f z = z end in fun z -> L.f z)"),
    ("identity", None, "({text = fun z -> z}.text)"),
    ("identity", None, "({item = (fun z -> z); count = 0}.item)"),
    ("identity slot", None, "{item = (fun z -> z); count = 0}"),
    ("identity swap", None, "(C.make (fun z -> z))"),
    ("note", None, "{text = []}"),
    ("pile", None, "(Pile.none ())"),
    ("pile", None, "Pile.(none ())"),
    ("box", None, "Empty"),
    ("box", None, "((fun z -> z) Empty)"),
    ("sink", None, "(Sink (fun _ -> 0))"),
    ("sink", None, "((fun z -> z) (Sink (fun _ -> 0)))"),
]


def declared(text):
    """An ML expression after the declarations that it needs. `mono` cannot type the modules."""
    return DECLARATIONS + MODULES * ("Pile." in text or "C." in text) + ";;" + text


def shape(t):
    match t:
        case ("fun", a, b) if a == b:
            return "identity"
        case ("ref", inner) if shape(inner) in ("identity", "list"):
            return f"{shape(inner)} cell"
    return t[0]


class Generator:
    def __init__(self, seed, syntax, data=False, annotate=False, mistakes=0.02):
        self.random = random.Random(seed)
        self.ml = syntax == "ml"
        self.data, self.annotate, self.mistakes = data, annotate, mistakes
        self.names = 0

    def pick(self, eopl, ml):
        return ml if self.ml else eopl

    def name(self):
        self.names += 1
        return f"n{self.names}"

    def type(self, depth=2):
        kinds = ["int", "bool", "int", "bool"]
        if depth:
            kinds += ["fun", "list", "ref", "pair", *["box", "sink", "two", "slot"] * self.data]
        kind = self.random.choice(kinds)
        arity = {"int": 0, "bool": 0, "fun": 2, "pair": 2, "two": 2}.get(kind, 1)
        return (kind, *[self.type(depth - 1) for _ in range(arity)])

    def written(self, t):
        kind, *parts = t[0], *map(self.written, t[1:])
        forms = {"fun": "({} -> {})", "list": "listof {}", "ref": "refto {}"}
        return (forms | {"pair": "pairof {} * {}"}).get(kind, kind).format(*parts)

    def definition(self, scope, depth):
        """A name, what it can be used as, and its right-hand side."""
        if self.random.random() < 0.6:
            kind, eopl, ml = self.random.choice(POLYMORPHIC + ML_ONLY * self.data)
            return self.name(), kind, self.pick(eopl, ml)
        t = self.type()
        return self.name(), t, self.expression(t, scope, depth)

    def program(self):
        scope, text = [], ""
        for _ in range(self.random.randint(1, 3)):
            name, kind, value = self.definition(scope, 2)
            scope.append((name, kind))
            text += f"let {name} = {value} in\n"
        steps = [self.use(scope, 2) for _ in range(self.random.randint(1, 4))]
        steps.append(self.expression(self.type(), scope, 3))
        return text + self.pick("begin {} end", "({})").format(";\n".join(steps))

    def definitions(self):
        """A file of top-level ML definitions."""
        scope, text = [], DECLARATIONS + MODULES
        for _ in range(self.random.randint(2, 5)):
            name, kind, value = self.definition(scope, 3)
            scope.append((name, kind))
            defined = f"let {name} = {value}"
            in_module = self.random.random() < 0.2
            text += f"include struct {defined} end\n" if in_module else f"{defined}\n"
            if self.random.random() < 0.6:
                text += f"let {self.name()} = {self.use(scope, 2)}\n"
        return text

    def use(self, scope, depth):
        """An expression that depends on the type at which some name in scope is used."""
        name, kind = self.random.choice(scope)
        t = self.random.choice([INT, BOOL])
        item = self.expression(t, scope, depth - 1)
        writes = self.random.random() < 0.5
        if kind == "identity":
            return self.consume(t, f"({name} {item})")
        function = f"(fun y -> {self.consume(t, 'y')})"
        if kind == "identity slot":
            return (
                f"({name}.item <- {function})"
                if writes
                else self.consume(t, f"({name}.item {item})")
            )
        if kind == "identity swap":
            return self.consume(t, f"(C.swap {name} {function} {item})")
        if kind == "note":
            return f"({item} :: {name}.text)"
        if kind == "pile":
            return self.consume(t, f"(Pile.top {item} {name})")
        if kind == "identity cell" and not writes:
            return self.consume(t, self.pick(f"(deref({name}) {item})", f"(!{name} {item})"))
        if kind == "list cell" and not writes:
            first = self.pick(
                f"if null?(deref({name})) then {item} else car(deref({name}))",
                f"(match !{name} with [] -> {item} | h :: _ -> h)",
            )
            return self.consume(t, first)
        if kind == "identity cell":
            value = self.pick("proc (y) {}", "(fun y -> {})").format(self.consume(t, "y"))
        elif kind == "list cell":
            value = self.pick(f"list({item})", f"[{item}]")
        elif kind in ("list", "box", "sink"):
            other = self.expression((kind, t), [], 1)
            return self.pick(f"list({name}, {other})", f"[{name}; {other}]")
        else:
            return name
        return self.pick(f"setref({name}, {value})", f"({name} := {value})")

    def consume(self, t, text):
        if t == INT:
            return self.pick(f"-({text}, 1)", f"({text} - 1)")
        return f"(if {text} then false else true)" if self.ml else f"if {text} then false else true"

    def expression(self, t, scope, depth):
        chance, pick = self.random.random, self.pick
        if chance() < self.mistakes:
            t = self.type(1)
        fitting = [name for name, kind in scope if kind in (t, shape(t))]
        if fitting and chance() < (0.4 if depth > 0 else 0.8):
            return self.random.choice(fitting)

        def part(wanted, *more):
            return self.expression(wanted, [*scope, *more], depth - 1)

        if depth <= 0 or chance() < 0.3:
            return self.introduce(t, part)
        a, b, other = self.name(), self.name(), self.type(1)
        match self.random.randrange(14 if self.data else 9):
            case 0:
                return pick("{}", "({})").format(f"if {part(BOOL)} then {part(t)} else {part(t)}")
            case 1:
                name, kind, value = self.definition(scope, depth - 1)
                return pick("{}", "({})").format(f"let {name} = {value} in {part(t, (name, kind))}")
            case 2:
                return f"({part(('fun', other, t))} {part(other)})"
            case 3:
                return pick("deref({})", "(!({}))").format(part(("ref", t)))
            case 4 if scope:
                return pick("begin {}; {} end", "({}; {})").format(self.use(scope, depth), part(t))
            case 5:
                pieces = a, b, part(("pair", other, t)), part(t, (a, other), (b, t))
                return pick("unpair {} {} = {} in {}", "(let ({}, {}) = {} in {})").format(*pieces)
            case 6:
                pieces = a, b, part(t), part(t, (a, ("fun", INT, t)))
                return pick(
                    "letrec {0} ({1}) = if greater?({1}, 0) then ({0} -({1}, 1)) else {2} in {3}",
                    "(let rec {0} {1} = if {1} > 0 then {0} ({1} - 1) else {2} in {3})",
                ).format(*pieces)
            case 7 if scope and not self.ml:
                name, kind = self.random.choice(scope)
                held = {"identity": ("fun", other, other), "list": ("list", other)}.get(kind, kind)
                if isinstance(held, tuple):
                    return f"begin set {name} = {part(held)}; {part(t)} end"
            case 9:
                pattern, names = self.pattern(other := self.type())
                guard = f" when {part(BOOL, *names)}" if chance() < 0.2 else ""
                cases = f"{pattern}{guard} -> {part(t, *names)} | _ -> {part(t)}"
                return f"(match {part(other)} with {cases})"
            case 11:
                return (
                    f"{part(('slot', t))}.item" if chance() < 0.5 else f"{{text = {part(t)}}}.text"
                )
            case 12:
                name, kind, value = self.definition(scope, depth - 1)
                inside = f"let module M = struct let {name} = {value} end in let open M in"
                return f"({inside} {part(t, (name, kind))})"
            case 13:
                return f"(Pile.top {part(t)} (Pile.one {part(t)}))"
            case 10:
                name, kind, value = self.definition(scope, depth - 1)
                return f"(match {value} with {name} -> {part(t, (name, kind))})"
        return self.introduce(t, part)

    def introduce(self, t, part):
        pick = self.pick
        match t:
            case ("int",):
                return str(self.random.randrange(4))
            case ("bool",):
                return self.random.choice(["true", "false"])
            case ("fun", a, b):
                name = self.name()
                formal = f"{name} : {self.written(a)}" if self.annotate else name
                return pick(f"proc ({formal}) {{}}", f"(fun {name} -> {{}})").format(
                    part(b, (name, a))
                )
            case ("list", a):
                return pick("cons({}, emptylist)", "({} :: [])").format(part(a))
            case ("ref", a):
                return pick("newref({})", "(ref {})").format(part(a))
            case ("pair", a, b):
                return pick("pair({}, {})", "({}, {})").format(part(a), part(b))
            case ("box", a):
                return f"(Box {part(a)})"
            case ("slot", a):
                return f"{{count = 0; item = {part(a)}}}"
            case ("sink", a):
                return f"(Sink {part(('fun', a, INT))})"
            case ("two", a, b):
                return f"(Two ({part(a)}, {part(('ref', b))}))"

    def pattern(self, t):
        """A pattern for `t`, and the names that it binds."""
        if t[0] in ("fun", "ref") or self.random.random() < 0.3:
            name = self.name()
            return name, [(name, t)]
        if t in (INT, BOOL):
            return self.random.choice(["0", "(1 | 2)", "_"] if t == INT else ["true", "_"]), []
        form, *parts = {
            "list": ("({} :: {})", t[1], t),
            "pair": ("({}, {})", *t[1:]),
            "box": ("(Box {})", t[1]),
            "slot": ("{{item = {}}}", t[1]),
            "sink": ("(Sink {})", ("fun", t[1], INT)),
            "two": ("(Two ({}, {}))", t[1], ("ref", t[-1])),
        }[t[0]]
        patterns, names = zip(*map(self.pattern, parts))
        return form.format(*patterns), [name for group in names for name in group]


def programs(count, syntax, **options):
    return [Generator(seed, syntax, **options).program() for seed in range(count)]
