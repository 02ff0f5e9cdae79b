"""Every primitive that can run gives a value of its type, on arguments generated from that type."""

import random
from contextlib import suppress

import pytest

import hm
from hm import tree
from hm.engine.descriptions import constructors_of
from hm.engine.environment import find_declaration
from hm.evaluation.running import Runner
from hm.runtime import uncurried
from parser import parse
from tests.helpers import command, reports

SAMPLES = {
    hm.INT: [0, 1, 1, 2, 3, -1],
    hm.FLOAT: [0.0, 1.5, -2.0],
    hm.BOOL: [True, False],
    hm.CHAR: ["a", "1", " "],
    hm.STRING: ["", "1", "a b", "true", "1.5"],
    hm.UNIT: [None],
}
# `Obj` is unsound, the next three repeat other names, a test's context cannot be made, and `while`
# is syntax and never a value.
LEFT_OUT = ("Obj.", "Stdlib.", "Pervasives.", "StdLabels.", "OUnit2.", "while")


class NoValue(Exception):
    pass


class Calls:
    def __init__(self, environment):
        self.environment, self.random, self.makers = environment, random.Random(0), {}
        self.types = {
            name: environment[name].at([hm.INT] * len(environment[name].variables))
            for name in environment
            if not name.startswith(LEFT_OUT) and " " not in name  # a space marks a part of syntax
        }
        for name, t in self.types.items():
            self.makers.setdefault(uncurried(t)[1], []).append(name)

    def variants(self, t):
        """Each constructor of `t`, with the types of its arguments."""
        declared = find_declaration(self.environment, t.constructor)
        path = t.constructor.name.rpartition(".")[0]
        return [
            (f"{path}.{c.name}" if path else c.name, c.scheme.at(t.arguments).arguments[:-1])
            for c in (constructors_of(declared) if declared else ())
            if not c.is_inline
        ]

    def value(self, t, depth):
        def each(types):
            return tuple(self.value(part, depth - 1) for part in types)

        if t in SAMPLES:
            return tree.Literal(self.random.choice(SAMPLES[t]), t)
        if depth < 0:
            raise NoValue
        if t.constructor in (hm.LIST, hm.ARRAY):
            return tree.Collection(
                each(t.arguments * self.random.randint(0, 3)), t.constructor == hm.ARRAY
            )
        if t.constructor.name == "*":
            return tree.Tuple(each(t.arguments))
        if t.constructor.name == "->":
            parameters = tuple(tree.AnyPattern() for _ in t.arguments[1:])
            return tree.Lambda(parameters, self.value(t.arguments[-1], depth))
        if variants := self.variants(t):
            name, fields = self.random.choice(variants)
            return tree.Construct(name, each(fields))
        if t not in self.makers:
            raise NoValue
        name = self.random.choice(self.makers[t])
        return self.called(tree.Var(name), self.types[name], depth - 1)[0]

    def called(self, node, t, depth):
        while t.constructor.name.endswith("->"):
            arguments = tuple(self.value(part, depth) for part in t.arguments[:-1])
            label, t = t.constructor.name[1:-2], t.arguments[-1]
            labelled = label and tree.LabelledCall(node, arguments, (f"~{label}",))
            node = labelled or tree.Apply(node, arguments)
        return node, t

    def taken_apart(self, node, t, depth):
        """An expression that gets stuck unless `node` gives a value of the type `t`."""
        unit = tree.Literal(None, hm.UNIT)

        def case(pattern, types):
            names = [f"x{i}" for i in range(len(types))]
            steps = [
                self.taken_apart(tree.Var(n), part, depth - 1) for n, part in zip(names, types)
            ]
            return tree.Case(
                pattern(tuple(map(tree.VarPattern, names))), tree.Sequence((*steps, unit))
            )

        if t in SAMPLES:
            cases = [case(lambda _: tree.LiteralPattern(SAMPLES[t][0], t), ())]
        elif depth < 0:
            cases = []
        elif t.constructor.name == "*":
            cases = [case(tree.TuplePattern, t.arguments)]
        else:
            cases = [
                case(lambda parts, name=name: tree.ConstructPattern(name, parts), fields)
                for name, fields in self.variants(t)
            ]
        return tree.Match(node, (*cases, tree.Case(tree.AnyPattern(), unit)))


@pytest.mark.parametrize(
    ("syntax", "text", "at_least"),
    [
        ("ml", "()", 450),
        ("sml", "()", 250),
        ("eopl", "1", 15),
        ("plai", "#lang plait\n1", 60),
        ("tapl", "0;", 300),
    ],
)
def test_no_primitive_gets_stuck_on_arguments_of_its_type(syntax, text, at_least):
    start = parse(text, syntax)
    calls, runner = Calls(start.environment), Runner(start, hm.Limits(run_steps=5000))
    finished, stuck = set(), {}
    for name, t in calls.types.items():
        for _ in range(1 if syntax == "tapl" else 6):  # its prelude is ML's
            with suppress(NoValue):
                phrase = calls.taken_apart(*calls.called(tree.Var(name), t, 3), 2)
                failure = runner.run([phrase]).failure
                if failure is None:
                    finished.add(name)
                elif failure.code in ("stuck", "unbound"):
                    stuck[name] = failure.message
    assert stuck == {}
    assert len(finished) >= at_least


def test_an_option_from_the_library_matches():
    text = 'match int_of_string_opt "1" with Some n -> n | None -> 0'
    assert command("run", "-e", text).stdout == "1 : int\n"


def test_exit_ends_a_run_and_no_handler_catches_it():
    text = 'let () = print_string "a"; (try exit {} with _ -> ()); print_string "b"'
    fine, failed = (reports("run", "-e", text.format(status))[0] for status in (0, 3))
    assert (fine["ok"], fine["output"]) == (True, "a")
    assert (failed["output"], [d["code"] for d in failed["diagnostics"]]) == ("a", ["exit"])
