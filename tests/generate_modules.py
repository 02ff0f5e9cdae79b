"""Seeded random ML programs of several modules whose types, constructors and labels share names.

Nothing is built to fit, so most of the programs are ill typed, and many only just. The two
differences that docs/ml.md lists for functors are kept out: a weak variable never meets a functor's
type, and a local module never applies `Twice`.
"""

import random
import re

DEFINITIONS = [
    "type t = A | B of int",
    "type t = A | C",
    "type t = {x : int}",
    "type t = {x : int; y : bool}",
    "type t = {mutable x : int}",
    "type t = B of {x : int}",
    "type t = private A | C",
    "type t = int",
]
SIGNATURE = "module type S = sig type t val v : t end\n"
FUNCTORS = """\
module Same (X : S) = X
module Wrap (X : S) = struct type t = B of X.t let v = B X.v end
module Hide (X : S) : S = X
module Twice (X : S) = struct module Once = Wrap (X) include Wrap (Once) end
module On (F : functor (X : S) -> S) (X : S) = F (X)
module Only (X : S) = struct type t = int let v = 0 let drop (_ : X.t) = () end
"""


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.modules, self.has_applied = [], False

    def structure(self):
        own = self.pick(DEFINITIONS)
        return f"struct {own} let v : t = Obj.magic 0 end"

    def module(self):
        if not self.modules or self.random.random() < 0.45:
            return self.structure()
        old = self.pick(self.modules)
        functor = self.pick(["Same", "Wrap", "Wrap", "Hide", "Twice", "On (Wrap)", "Only"])
        return self.pick(
            [
                old,
                f"({old} : S)",
                f"({old} : S with type t = {self.pick(self.modules)}.t)",
                f"({old} : module type of {self.pick(self.modules)})",
                f"struct include {old} end",
                f"{functor} ({old})",
                f"{functor} ({self.modules[0]})",
                f"{functor} ({self.structure()})",
            ]
        )

    def path(self):
        return self.pick(["", *[f"{name}." for name in self.modules]])

    def type(self):
        name = self.pick(self.modules)
        return self.pick([f"{name}.t"] * 4 + [f"Wrap({name}).t", f"Hide({name}).t"])

    def value(self):
        # A label that no record in scope has is structural in hm, so labels get a path or a type.
        name, path = self.pick(self.modules), self.path()
        return self.pick(
            [
                *[f"{name}.v"] * 3,
                f"{path}A",
                f"{name}.(A)",
                f"({path}B 1)",
                f"{{{name}.x = 1}}",
                f"{{{name}.v with {self.pick(self.modules)}.x = 2}}",
            ]
        )

    def use(self):
        name, t = self.pick(self.modules), self.type()
        local = self.module().replace("Twice", "Wrap")
        return self.pick(
            [
                f"({self.value()} : {t})",
                f"(Some {self.value()} : {t} option)",
                f"{self.value()} = {self.value()}",
                f"fun (r : {t}) -> r.{name}.x",
                f"fun (r : {t}) -> r.{name}.x <- 1",
                f"fun ({{{name}.x}} : {t}) -> x",
                f"(function {self.path()}A -> 0 | _ -> 1 : {t} -> int)",
                f"match {name}.v with {self.path()}B r -> {self.pick(['r', '()'])} | _ -> exit 0",
                f"let module L = {local} in {self.pick(['L.v', 'ignore L.v'])}",
                f"cell := [{name}.v]" if not self.has_applied else f"{name}.v",
            ]
        )

    def program(self):
        lines = []
        for i in range(self.random.randint(1, 4)):
            lines.append(f"module M{i} = {self.module()}")
            self.has_applied |= bool(re.search(r"= \w+ \(", lines[-1]))
            self.modules.append(f"M{i}")
        lines.insert(self.random.randint(0, len(lines)), "let cell = ref []")
        if self.random.random() < 0.3:
            lines.append(f"open {self.pick(self.modules)}")
        return SIGNATURE + FUNCTORS + "\n".join([*lines, f"let it = {self.use()}"])
