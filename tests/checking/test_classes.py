"""Classes and instances that a program declares, in the language of examples/overloading.py."""

import pickle
import random
import runpy
from collections import Counter

import pytest

import hm
from hm import BOOL, FLOAT, INT, LIST, function, tree
from parser import parse, prelude
from tests.helpers import ROOT

EXAMPLE = runpy.run_path(str(ROOT / "examples/overloading.py"))
LIBRARY, A = EXAMPLE["LIBRARY"], hm.TypeVar("a")
BASE = """
class Eq a { eq :: a -> a -> bool; differ :: a -> a -> bool; differ x y = not (eq x y) };
class Eq => Ord a { less :: a -> a -> bool };
instance Eq int { eq = sameInt }; instance Ord int { less = lessInt };
"""


def checked(source, main="1"):
    return EXAMPLE["check"](f"{BASE}{source} main = {main};")


def value(source, main):
    return hm.runtime.run(checked(source, main), LIBRARY).value


def types(source):
    result = checked(source)
    assert not result.diagnostics
    return dict(result.signatures())


def test_a_superclass_is_implied():
    assert types("f x = if eq x x then less x x else False;")["f"] == "Ord 'a => 'a -> bool"
    assert types("f :: Ord a => a -> bool; f x = eq x x;")["f"] == "Ord 'a => 'a -> bool"
    assert value("f :: Ord a => a -> bool; f x = differ x x;", "f 1") is False


def test_a_signature_allows_polymorphic_recursion_and_breaks_a_cycle():
    nested = """derive Eq (list a); f :: Eq a => int -> a -> a -> bool;
        f n x y = if less 2 n then eq x y else f (addInt n 1) [x] [y];"""
    assert value(nested, "(f 0 1 1, f 0 1 2)") == (True, False)
    cycle = "f x = if g 1 then g [x] else True; g y = if True then True else f y;"
    assert checked(cycle).diagnostics
    signed = "f :: a -> bool; " + cycle
    assert types(signed)["g"] == "'a -> bool" and value(signed, "f 1.5") is True
    assert [name for name, _ in checked(signed).bindings].count("f") == 1


@pytest.mark.parametrize(
    ("source", "code", "says"),
    [
        ("f :: a -> bool; f x = eq x x;", "less-general", "`Eq`, which its signature"),
        ("f :: Eq a => a -> bool; f x = less x x;", "less-general", "`Ord`"),
        ("f :: Eq b => a -> a; f x = x;", "class", "`b` is not one"),
        ("f :: Qe a => a -> a; f x = x;", "unbound", "class `Qe`"),
        ("instance Eq float { differ = sameFloat };", "class", "lacks the method `eq`"),
        ("instance Eq float { eq = sameFloat; less = sameFloat };", "class", "not a method"),
        ("instance Eq float { eq = sameFloat; eq = sameFloat };", "repeated", "twice"),
        ("instance Eq float { eq = sameInt };", "mismatch", "float"),
        ("instance Eq int { eq = sameInt };", "class", "already"),
        ("derive Eq (list a); derive Eq (list int);", "class", "overlaps"),
        ("derive Eq tuples; derive Eq tuples;", "class", "overlaps"),
        ("derive Eq (list int);", "class", "distinct variables"),
        ("instance Ord float { less = lessFloat };", "no-instance", "needs `float`"),
        (
            "derive Eq (list a); instance Ord (list a) { less x y = True };",
            "less-general",
            "context",
        ),
        ("derive Ord tuples;", "no-instance", "superclass `Eq`"),
        ("data fn = F (int -> int); derive Eq fn;", "no-instance", "int -> int"),
        ("data t a = T a; instance Eq (t a) { eq x y = case x of {T n -> eq n n} };", "less", "Eq"),
        (
            "data t a = T a; instance Eq (t a) { eq x y = case x of {T n -> not n} };",
            "less",
            "less",
        ),
        ("derive Eq float;", "class", "derived only"),
        ("class Eq a { same :: a -> a };", "repeated", "already"),
        ("class C a { c :: int };", "class", "class's variable"),
        ("class C a { c :: a -> int; c x = x };", "less-general", "less general"),
        ("class C => C a { c :: a };", "unbound", "class"),
        ("x = eq (1, 2) (1, 2);", "no-instance", "int * int"),
    ],
)
def test_mistakes_are_told_once_and_with_a_place(source, code, says):
    found = checked(source).diagnostics
    assert found[0].code.startswith(code) and says in found[0].message, found
    assert found[0].span.line == BASE.count("\n") + 1
    assert len(found) == 1, found
    with pytest.raises(hm.Error):
        hm.runtime.run(checked(source), LIBRARY)


def test_types_and_instances_may_use_each_other_in_any_order():
    source = """derive Eq (rose a); derive Eq (wood a); data rose a = Rose a (wood a);
        data wood a = None | More (rose a) (wood a);
        instance Eq float { eq x y = close x y }; close x y = if eq 1 1 then True else eq x y;"""
    assert value(source, "differ (Rose 1 (More (Rose 2 None) None)) (Rose 1 None)") is True
    assert value(source, "eq (Rose 1.0 None) (Rose 2.0 None)") is True


def test_a_method_may_have_constraints_of_its_own():
    source = """class Both a { both :: Eq b => a -> b -> b -> bool };
        instance Eq a => Both (list a) { both l y z = case l of {Cons x r -> eq (x,y) (x,z)} };
        derive Eq tuples; instance Eq float { eq = sameFloat };"""
    assert value(source, "(both [1] 1.0 1.0, both [1.0] 1 2)") == (True, False)


def test_evidence_names_each_origin():
    result = checked("derive Eq tuples; f x = if less x x then eq (x, 1) (x, 1) else True;")
    for each in (result, pickle.loads(pickle.dumps(result))):
        nodes = [node for phrase in each.program.phrases for node in hm.walk(phrase)]
        (whole,) = each.evidence([n for n in nodes if n == tree.Var("eq", n.span)][-1])
        through, declared = whole.premises
        assert (whole.origin, through.origin) == (hm.Origin.STRUCTURE, hm.Origin.SUPERCLASS)
        assert (through.premises[0].origin, through.premises[0].node.pattern.name) == ("given", "f")
        assert (declared.origin, declared.node.of) == ("instance", "Eq")


Eq = hm.TypeClass("Eq")
Ord, Num = hm.TypeClass("Ord", superclasses=(Eq,)), hm.TypeClass("Num", INT)
HOST = prelude("ml").declare_instance(Eq(INT)).declare("eq", function(A, BOOL), given=[Eq(A)])


def test_an_environment_s_classes():
    with pytest.raises(hm.Error, match="Eq first"):
        HOST.declare_instance(Ord(FLOAT))
    with pytest.raises(hm.Error, match="Eq first"):
        HOST.declare_instance(Eq(LIST(A)), given=[Eq(A)]).declare_instance(Ord(LIST(A)))
    records = HOST.declare_structural(Eq, "records")
    assert str(hm.infer(parse("eq {x = 1; y = {z = 2}}", "ml", after=records))) == "bool"
    for text in ("eq {x = 1.}", "eq (1, 2)", "(fun r -> r.x, eq r) {x = 1; y = 1.}"):
        with pytest.raises(hm.TypeCheckError, match="class `Eq`"):
            hm.infer(parse(text, "ml", after=records))
    assert hm.is_instance(hm.Scheme((A,), A, (Ord(A),)), hm.Scheme((A,), A, (Eq(A),)))
    assert not hm.is_instance(hm.Scheme((A,), A, (Eq(A),)), hm.Scheme((A,), A, (Ord(A),)))


@pytest.mark.parametrize(("classes", "is_right"), [([Eq], True), ([Ord], True), ([], False)])
def test_a_module_s_signature_has_constraints(classes, is_right):
    constraints = tuple(tree.Constraint(of, "a") for of in classes)
    spec = tree.Assumption("f", tree.Forall(("a",), function(A, BOOL), None, constraints))
    body = tree.Structure(parse("let f x = eq x", "ml").phrases)
    module = tree.ModuleDefinition("M", tree.Sealed(body, tree.SignatureBody((spec,))))
    result = hm.Document(module, environment=HOST).result
    assert [d.code for d in result.diagnostics] == ([] if is_right else ["signature"])
    assert [p.of for p in result.environment["M.f"].constraints] == classes


def test_a_prompt_can_put_defaults_off():
    start = HOST.declare_instance(Num(INT)).declare_instance(Num(FLOAT))
    first = parse("let r = ref zero", "ml", after=start.declare("zero", A, given=[Num(A)]))
    assert str(hm.infer(first)) == "val r : int ref"
    later = hm.infer(first, defaults=False).environment
    assert str(hm.infer(parse("!r +. 1.", "ml", after=later))) == "float"
    assert str(hm.infer(parse("r", "ml", after=later))) == "int ref"
    with pytest.raises(hm.TypeCheckError, match="Num"):
        hm.infer(parse("r := true", "ml", after=later))


class Separable(hm.Language):
    """One item to a line, which are in order already."""

    def parse(self, text):
        return self.parse_part(text, 1, text)

    def parse_part(self, part, first_line, text):
        items = EXAMPLE["build"](EXAMPLE["PARSER"].parse("\n" * (first_line - 1) + part))
        phrases = [
            tree.Definition((i,), span=i.span) if type(i) is tree.Binding else i for i in items
        ]
        return hm.Program(tuple(phrases), EXAMPLE["PRELUDE"], text=text, language=self)


def test_an_edit_to_an_instance_reaches_its_uses():
    text = "class C a { c :: a -> int };\ninstance C int { c x = x };\nn = c 1;\nm = 1;\n"
    document = hm.Document(Separable().parse(text))
    for old, new, codes in [
        ("m = 1", "m = 2", []),
        ("int { c x = x", "bool { c x = 1", ["no-instance"]),
        ("c 1", "c True", []),
    ]:
        document = document.change(document.text.replace(old, new))
        assert [d.code for d in document.diagnostics] == codes
        assert document.inferred < 4


@pytest.mark.parametrize(
    "call",
    [
        lambda: hm.TypeApp(A, (INT,)),
        lambda: hm.infer(type("Mine", (tree.Var,), {})("x")),
        lambda: hm.infer(tree.Tuple((type("Mine", (tree.Var,), {})("x"),))),
        lambda: hm.infer(tree.ClassDefinition("C", "a", ("m",))),
        lambda: hm.infer(tree.ClassDefinition("C", A)),
        lambda: hm.infer(tree.InstanceDefinition(Eq(INT), INT)),
        lambda: hm.infer(tree.InstanceDefinition(Eq, "int")),
        lambda: hm.infer(tree.InstanceDefinition(Eq, LIST)),
        lambda: hm.infer(tree.Forward(tree.Var("x"))),
        lambda: hm.infer(tree.Assumption("x", tree.Forall(("a",), A, None, (Eq(A),)))),
        lambda: hm.infer(tree.Hole(), defaults="no"),
        lambda: hm.in_dependency_order(["x"]),
        lambda: HOST.declare_class("Eq"),
        lambda: HOST.declare_class(hm.TypeClass("C", None, Eq)),
        lambda: HOST.declare_structural(Eq, "lists"),
        lambda: HOST.declare_structural("Eq", "tuples"),
        lambda: checked("").evidence("eq"),
        lambda: checked("").context(tree.Hole()),
        lambda: hm.runtime.run(parse("1")),
        lambda: hm.runtime.run(checked(""), ["not"]),
        lambda: hm.runtime.run(checked(""), limits=10),
    ],
)
def test_a_wrong_argument_says_what_was_expected(call):
    with pytest.raises(TypeError, match="expected"):
        call()


FORMS = [
    *["(add {} {})", "(eq {} {})", "(less {} {})", "[{}]", "({}, {})", "(differ {} {})"],
    *["(f {})", "(g {})", "(h {})", "(let k y = {} in k {})", "(let (y, k) = (zero, {}) in {})"],
    *["(if eq {} {} then x else x)", "(if stop () then {} else {})", "(fst ({}, {}))"],
    "{{a = {}}}",
]
DECLARED = EXAMPLE["check"](f"""{BASE} main = 1; derive Eq (list a); derive Eq tuples;
    class Eq => Num a default int {{ zero :: a; add :: a -> a -> a }};
    instance Eq float {{ eq = sameFloat }}; instance Ord float {{ less = lessFloat }};
    instance Num int {{ zero = 0; add = addInt }};
    instance Num float {{ zero = 0.0; add = addFloat }};
    instance Num a => Num (list a) {{ zero = [zero]; add x y = case x of {{
        Cons a r -> Cons (add a zero) y; Nil -> y }} }};""").program.phrases[:-2]


def generated(seed):
    """Three functions that call each other. Each primitive gets stuck on the wrong dictionary."""
    chance = random.Random(seed)

    def term(depth):
        if depth == 0 or chance.random() < 0.25:
            return chance.choice(["x", "x", "x", "x", "zero", "1", "1."])
        return chance.choice(FORMS).format(term(depth - 1), term(depth - 1))

    text = "".join(f"let {f} x = if stop () then {term(1)} else {term(2)} " for f in "fgh")
    text = (
        text
        if chance.random() < 0.3
        else "".join(
            f"let {f} x = fst ((if stop () then x else {chance.choice('fgh')} x), "
            f"if stop () then () else ignore {term(2)}) "
            for f in "fgh"
        )
    )
    *definitions, last = parse(f"{text};; f 1., g [1], h 2, f [[2.]]", "ml").phrases
    if chance.random() < 0.5:
        constraints = tuple(tree.Constraint(c, "a") for c in chance.sample(["Num", "Ord", "Eq"], 2))
        signature = tree.Forall(("a",), function(A, A), None, constraints[: chance.randint(1, 2)])
        binding = hm.replace(definitions[0].bindings[0], signature=signature)
        definitions[0] = hm.replace(definitions[0], bindings=(binding,))
    records = tree.InstanceDefinition("Eq", "records")
    return (*DECLARED, records, *hm.in_dependency_order([*definitions, last]))


@pytest.mark.parametrize("mode", ["poly", "relaxed"])
def test_no_accepted_program_gets_stuck_on_its_dictionaries(mode):
    b = hm.TypeVar("b")
    start = EXAMPLE["PRELUDE"].declare("stop", function(hm.UNIT, BOOL))
    start = start.declare("fst", function(hm.product(A, b), A)).declare(
        "ignore", function(A, hm.UNIT)
    )
    outcomes, limits = Counter(), hm.Limits(blame_work=0, run_steps=20_000)
    for seed in range(400):
        result = hm.Document(hm.Program(generated(seed), start), mode=mode, limits=limits).result
        if not any(each.severity == "error" for each in result.diagnostics):
            coin = random.Random(seed)
            own = {"stop": lambda _, coin=coin: coin.random() < 0.6, "fst": lambda pair: pair[0]}
            try:
                hm.runtime.run(result, LIBRARY | own | {"ignore": lambda _: None})
                outcomes["finished"] += 1
            except hm.Error as error:
                assert error.diagnostics[0].code == "limit", (seed, error)
    assert outcomes["finished"] > 30
