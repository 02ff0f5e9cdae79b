"""Recorded derivations, checked against the declarative rules, and their four forms."""

import json
import re
import subprocess

import pytest

import hm
from hm import BOOL, LIST, UNIT, Scheme, function, product, tree
from parser import parse
from tests.generate import programs
from tests.helpers import ROOT, accepted, command, needs

HOMEWORK = (ROOT / "examples/homework.ml").read_text("utf-8")
HOSTILE = 'let a_b = "</script><b id=x> [red] \\\\input{x} $ % \x1b[31m é" in a_b'


def is_value(node):
    match node:
        case tree.Tuple(items) | tree.Collection(items, False) | tree.Construct(_, items):
            return all(map(is_value, items))
        case tree.Apply(tree.Var("pair()" | "cons()"), items):
            return all(map(is_value, items))
    return isinstance(node, tree.Literal | tree.Var | tree.Lambda)


def free(schemes):
    return {x for scheme in schemes for x in hm.free_variables(scheme)}


def binds(pattern, t):
    """The names of a pattern with their types, if it can match a `t`."""
    match pattern:
        case tree.VarPattern(name):
            return {name: t}
        case tree.AnyPattern():
            return {}
        case tree.TuplePattern(items):
            assert t == product(*t.arguments) and len(items) == len(t.arguments)
            return {
                n: u for item, part in zip(items, t.arguments) for n, u in binds(item, part).items()
            }
        case tree.ConstructPattern("[]" | "::", items):
            assert t == LIST(t.arguments[0])
            return {
                n: u
                for item, part in zip(items, (*t.arguments, t))
                for n, u in binds(item, part).items()
            }
    raise AssertionError(pattern)


def check(d, node, context, prelude):
    """`d` proves `context ⊢ node : d.type` by the rules of Damas and Milner, restricted to values.

    It uses no unification: each conclusion must follow from its premises by equality alone.
    """
    assert d.node is node and dict(d.context) == context
    premises, found = list(d.premises), []

    def premise(part, names=None):
        schemes = {
            n: t if isinstance(t, Scheme) else Scheme((), t) for n, t in (names or {}).items()
        }
        found.append(check(premises.pop(0), part, context | schemes, prelude))
        return found[-1]

    match node:
        case tree.Literal(_, t):
            expected = t
        case tree.Var(name):
            scheme = context[name] if name in context else prelude[name]
            chosen = {}
            pairs = [(scheme.body, d.type)]
            for general, specific in pairs:
                if general in scheme.variables:
                    chosen.setdefault(general, specific)
                elif isinstance(general, hm.TypeApp) and isinstance(specific, hm.TypeApp):
                    pairs += zip(general.arguments, specific.arguments)
            expected = hm.Substitution(chosen)(scheme.body)
        case tree.Lambda(parameters, body):
            given = d.type.arguments[:-1]
            names = binds(tree.TuplePattern(parameters), product(*given))
            expected = function(given, premise(body, names))
        case tree.Apply(operator, operands, curried):
            callee, given = premise(operator), [premise(operand) for operand in operands]
            wanted = d.type
            for group in [[t] for t in reversed(given)] if curried else [given]:
                wanted = function(group, wanted)
            assert callee == wanted
            expected = d.type
        case tree.Let((binding,), body, recursive):
            own = binds(binding.pattern, premises[0].type)
            premise(binding.value, own if recursive else None)
            schemes = {name: dict(premises[0].context)[name] for name in own}
            for name, scheme in schemes.items():
                assert scheme.body == own[name]
                assert free(context.values()).isdisjoint(scheme.variables)
                assert not scheme.variables or is_value(binding.value)
            expected = premise(body, schemes)
        case tree.If(test, then, otherwise):
            assert premise(test) == BOOL
            expected = premise(then)
            assert premise(otherwise) == expected
        case tree.Sequence(steps):
            expected = [premise(step) for step in steps][-1]
        case tree.Assign(target, value):
            assert premise(target) == premise(value) and not context[target.name].variables
            expected = UNIT
        case tree.Tuple(items):
            expected = product(*map(premise, items))
        case tree.Collection(items):
            assert all(premise(item) == d.type.arguments[0] for item in items)
            expected = LIST(d.type.arguments[0])
        case tree.Construct("::", (head, tail)):
            expected = LIST(premise(head))
            assert premise(tail) == expected
        case tree.Match(subject, cases):
            t = premise(subject)
            assert all(premise(case.body, binds(case.pattern, t)) == d.type for case in cases)
            expected = d.type
    assert not premises
    assert d.type == expected
    return d.type


@pytest.mark.parametrize("algorithm", ["w", "constraints"])
@pytest.mark.parametrize("syntax", ["eopl", "ml"])
def test_every_derivation_follows_the_rules(syntax, algorithm):
    checked = 0
    for text in programs(120 if algorithm == "w" else 40, syntax):
        program = parse(text, syntax)
        if result := accepted(program, "poly"):
            (d,) = hm.explain(
                program, algorithm=algorithm, limits=hm.Limits(explained_nodes=1000)
            ).derivations
            assert hm.equivalent(check(d, program.phrases[0], {}, program.environment), result.type)
            checked += 1
    assert checked > 10


def test_the_checker_rejects_an_unsound_derivation():
    program = parse("let r = newref(emptylist) in pair(cons(1, deref(r)), cons(true, deref(r)))")
    (d,) = hm.explain(program, mode="unrestricted").derivations
    with pytest.raises(AssertionError):
        check(d, program.phrases[0], {}, program.environment)


def test_each_step_of_w_composes_its_unifier():
    for text in programs(30, "ml"):
        sigma = hm.Substitution()
        for step in hm.explain(
            parse(text), limits=hm.Limits(explained_nodes=1000, blame_work=0)
        ).steps:
            if step.action == "unify":
                assert step.unifier(step.equation[0]) == step.unifier(step.equation[1])
                sigma = hm.compose(step.unifier, sigma)
            assert step.substitution == sigma


def test_the_textbooks_worked_example():
    shown = hm.explain(parse("proc(f)proc(x)-((f 3),(f x))"), algorithm="constraints")
    assert len(shown.equations) == 7
    assert {"substitute", "split", "switch sides", "bind"} <= {step.action for step in shown.steps}
    for step in shown.steps:
        assert not any(
            x in step.substitution for t in step.substitution.values() for x in hm.free_variables(t)
        )
    assert "t_f = (t_x -> t4)" in shown.text()
    assert shown.text().endswith("\n((int -> int) -> (int -> int))")


@pytest.mark.parametrize("algorithm", hm.Algorithm)
@pytest.mark.parametrize(
    ("text", "action"),
    [("-(1, true)", "clash"), ("proc (f) (f f)", "occurs check"), ("-(1, no)", "error")],
)
def test_a_failure_is_the_last_step(text, action, algorithm):
    shown = hm.explain(parse(text), algorithm=algorithm)
    assert shown.steps[-1].action == action
    assert shown.diagnostics


def test_let_says_what_it_withheld_and_why():
    shown = " ".join(
        hm.explain(parse("fun y -> let f x = (x, y) in let r = ref [] in f r")).text(200).split()
    )
    assert "generalized 'b; not generalized 'a: free in Γ" in shown
    assert "is not a value" in shown


def test_a_long_program_is_explained_one_definition_at_a_time():
    program = parse("".join(f"let f{i} x = x + {i}\n" for i in range(200)))
    with pytest.raises(hm.Error) as caught:
        hm.explain(program)
    assert caught.value.diagnostics[0].code == "limit"
    assert "--definition" in caught.value.diagnostics[0].notes[0]
    assert hm.explain(program, definition="f150").conclusion == "f150 : int -> int"


@pytest.mark.parametrize("name", ["f5", "f110"])
def test_a_top_level_definition_is_picked_before_a_local_namesake(name):
    group = " and ".join(f"f{i} x = x + {i}" for i in range(120))
    program = parse(f"let rec {group} let g = let {name} = true in 1")
    assert hm.explain(program, definition=name).conclusion == f"{name} : int -> int"


@pytest.mark.parametrize("columns", [40, 80])
@pytest.mark.parametrize("algorithm", ["w", "constraints"])
def test_text_fits_the_width(columns, algorithm):
    shown = hm.explain(parse(programs(3, "ml")[2]), algorithm=algorithm)
    for text in (shown.text(columns), shown.text(columns, tree=True)):
        assert max(map(len, text.split("\n"))) <= columns


def test_jupyter_gets_mathematics():
    assert function(hm.TypeVar("a"), hm.INT)._repr_latex_() == r"$\alpha_{}\to \textsf{int}$"
    assert r"\dfrac" in hm.explain(parse("fun x -> x")).derivations[0]._repr_latex_()


def test_source_stays_text():
    shown = hm.explain(parse(HOSTILE))
    assert "[red]" in shown.text(400) and "\x1b" not in shown.text(400) + shown.text(400, tree=True)
    assert r"\input" not in shown.latex() and "\x1b" not in shown.latex()
    page = shown.html()
    assert page.count("</script>") == 1 and "<b id" not in page and not re.search("https?:", page)
    (phrase,) = json.loads(re.search("const data = (.*);", page)[1])["phrases"]
    assert "</script>" in "".join(phrase["segments"])


def test_it_says_where_w_stopped_and_then_where_the_mistake_is():
    done = command("explain", "-e", "fun x -> if x then x + 1 else 0")
    said = " ".join(done.stdout.split())
    assert "W stopped at `x` (1:20): bool can never equal int." in said
    assert said.index("W stopped") < said.index("hm thinks that the mistake is")
    assert "has type" not in done.stderr and done.returncode == 1


def test_a_long_solution_shows_only_what_changes():
    shown = hm.explain(parse(HOMEWORK), algorithm="constraints", definition="map").text()
    assert len(shown.split("\n")) < 110 and "what changes" in shown


def test_a_definition_has_a_rule_of_its_own():
    shown = hm.explain(parse("let rec even n = n = 0 || odd (n - 1) and odd n = not (even n)"))
    (proof,) = shown.proofs
    assert proof.rule == "LetRec" and proof.premises == shown.derivations
    assert [name for name, _ in proof.defines] == ["even", "odd"]


def test_a_term_is_cut_between_tokens():
    text = "fun " + " ".join(f"parameter{i}" for i in range(9)) + " -> parameter0"
    for columns in range(60, 100, 3):
        words = re.findall(r"\w*(?:par|eter)\w*", hm.explain(parse(text)).text(columns))
        assert words and all(re.fullmatch(r"parameter\d", word) for word in words)


@pytest.mark.parametrize(
    ("equation", "status", "last"),
    [("X -> Y = Y -> Nat", 0, "bind"), ("X = X -> X", 1, "occurs check")],
)
def test_unify_shows_the_books_table(equation, status, last):
    done = command("unify", "--steps", equation)
    assert done.returncode == status and re.search(r"Equations +\| Substitution", done.stdout)
    assert re.findall(r"(?m)^\d+\. ([a-z ]+):", done.stdout)[-1] == last


@pytest.mark.parametrize(
    ("name", "start"), [("a.html", "<!doctype"), ("a.TEX", "\\documentclass"), ("a.txt", "# ")]
)
def test_the_output_file_picks_the_format(name, start, tmp_path):
    assert command("explain", "-e", "1", "-o", tmp_path / name).returncode == 0
    assert (tmp_path / name).read_text("utf-8").startswith(start)


@needs("pdflatex", "pdftotext")
@pytest.mark.parametrize("form", ["latex", "bussproofs"])
@pytest.mark.parametrize(
    "text",
    [
        '"\\\\input{x} a_b #$%&~^"',
        HOSTILE,
        HOMEWORK,
        "fun x -> x x",
        "[" + "1; " * 200 + "]",
        "fun x -> " * 100 + "x",
        "type t = A",
    ],
    ids=range(7),
)
def test_pdflatex_sets_it_within_the_page(text, form, tmp_path):
    written = getattr(hm.explain(parse(text)), form)()
    if form == "bussproofs":
        if not subprocess.run(["kpsewhich", "bussproofs.sty"], capture_output=True).stdout:
            pytest.skip("bussproofs is not installed")
        start = r"\documentclass[a4paper]{article}\usepackage{amsmath,bussproofs}\begin{document}"
        written = f"{start}\n{written}\n\\end{{document}}"
    (tmp_path / "d.tex").write_text(written)

    def run(*words):
        return subprocess.check_output(words, cwd=tmp_path, stdin=subprocess.DEVNULL).decode()

    assert "Overfull" not in run("pdflatex", "-halt-on-error", "d.tex")
    assert not text.startswith('"') or "input{x}" in run("pdftotext", "d.pdf", "-")
