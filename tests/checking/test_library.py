"""hm as a language author uses it, and the surface that must keep working."""

import enum
import inspect
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import hm
import parser
from hm import BOOL, INT, LIST, REF, function, tree
from parser import parse
from tests.helpers import ROOT

A = hm.TypeVar("a")


def define(name, value):
    return tree.Definition((tree.Binding(tree.VarPattern(name), value),))


def call(name, *arguments):
    return tree.Apply(tree.Var(name), arguments)


def test_own_constructors_variance_and_constructor_ness():
    stream, sink = (
        hm.TypeConstructor(n, (v,))
        for n, v in (("stream", hm.Variance.COVARIANT), ("sink", hm.Variance.CONTRAVARIANT))
    )
    environment = (
        hm.Environment()
        .declare_type(stream)
        .declare("nil", function([], stream(A)), constructor=True)
    )
    environment = environment.declare("read", function([], stream(A))).declare(
        "drain", function([], sink(A))
    )

    def general(name, mode):
        return bool(
            hm.infer(define("it", call(name)), environment=environment, mode=mode)
            .environment["it"]
            .variables
        )

    assert [general(name, "poly") for name in ("nil", "read", "drain")] == [True, False, False]
    assert [general(name, "relaxed") for name in ("nil", "read", "drain")] == [True, True, False]
    assert hm.read_type(tree.TypeName("stream", (INT,)), environment) == stream(INT)


def test_own_data_types():
    box = tree.DataType("box", ("a",), (tree.Variant("Box", (A,)), tree.Variant("Cell", (REF(A),))))
    environment = hm.infer(tree.TypeDefinition((box,))).environment
    found = hm.infer(tree.Construct("Box", (tree.Literal(1, INT),)), environment=environment).type
    assert str(found) == "int box" and found.constructor.variance == (hm.Variance.INVARIANT,)


def test_alternatives_start_from_the_same_state():
    before = hm.infer(parse("let r = ref []")).environment
    ints, bools = (
        hm.infer(parse(f"r := [{item}]", "ml", after=before)).environment for item in ("1", "true")
    )
    assert (ints["r"].body, bools["r"].body) == (REF(LIST(INT)), REF(LIST(BOOL)))
    assert hm.free_variables(before["r"])
    assert str(hm.infer(parse("!r", "ml", after=before))) == "'_weak1 list"


def test_a_last_expression_sees_the_weak_variables_that_it_fixes():
    assert str(hm.infer(parse("let id x = x;; id [1]"), mode="mono")).endswith("- : int list")


def test_types_of_nodes_and_instantiations():
    text = "let r = ref []\nlet both = let id x = x in (id 1, id !r)\nlet () = r := [true]"
    result = hm.infer(parse(text))
    assert result.node_at(2, 32) == tree.Literal(1, INT, hm.Span(2, 32, 2, 33))
    assert result.type_of(result.node_at(2, 29)) == function(INT, INT)
    assert result.type_of(result.node_at(1, 5)) == REF(LIST(BOOL))
    assert result.node_at(9, 1) is None
    expected = [(29, (INT,)), (35, (LIST(BOOL),))]
    for name in ("id", result.node_at(2, 16)):
        assert [(use.span.column, types) for use, types in result.instantiations(name)] == expected
    with pytest.raises(KeyError):
        result.type_of(tree.Var("r"))


def test_a_tree_without_spans_still_gets_a_diagnostic():
    with pytest.raises(hm.TypeCheckError) as caught:
        hm.infer(tree.If(tree.Literal(1, INT), tree.Var("no"), tree.Literal(1, INT)))
    assert [d.code for d in caught.value.diagnostics] == ["mismatch", "unbound"]
    assert "must be `bool`" in hm.render(caught.value.diagnostics[0])


def test_everything_is_immutable():
    result = hm.infer(parse("fun x -> x"))
    for value, field in (
        (result, "scheme"),
        (result.type, "arguments"),
        (result.program.phrases[0], "body"),
        (result.environment, "types"),
    ):
        with pytest.raises(AttributeError):
            setattr(value, field, None)


def test_pickling():
    result = hm.infer(parse("type 'a t = T of 'a let r = ref (T [])"))
    twin = pickle.loads(pickle.dumps(result))
    assert twin == result and twin.type_of(twin.node_at(1, 25)) == result.bindings[0].scheme.body
    assert str(hm.infer(parse("r := T [1]; r", "ml", after=twin.environment))) == "int list t ref"
    shown = hm.explain(parse("1 + true"))
    assert pickle.loads(pickle.dumps(shown)) == shown
    with pytest.raises(hm.TypeCheckError) as caught:
        hm.infer(parse("let a = 1 let b = a a"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.diagnostics, str(error.result)) == (caught.value.diagnostics, "val a : int")


def test_threads_share_an_environment():
    shared = hm.infer(parse("let r = ref [] let twice f x = f (f x)")).environment

    def work(depth):
        return str(
            hm.infer(
                parse(f"r := [twice Fun.id {'[' * depth}1{']' * depth}]; r", "ml", after=shared)
            )
        )

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(work, range(100))) == [
                f"int{' list' * (n + 1)} ref" for n in range(100)
            ]
    finally:
        sys.setswitchinterval(interval)


def test_import_hm_stands_alone(tmp_path):
    (tmp_path / "parser.py").write_text("raise SystemExit('the wrong parser')")
    script = (
        "import hm, sys; print(hm.infer(hm.tree.Literal(1, hm.INT)), {'ply', "
        "'typer', 'rich', 'cli'} & {*sys.modules})"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
        ).stdout
        == "int set()\n"
    )


def surface():
    """A line for each public name and method."""

    def signature(function):
        parameters = inspect.signature(function).parameters.values()
        bare = [
            p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
            for p in parameters
        ]
        return str(inspect.Signature(bare)).replace("Ellipsis", "...")

    for module in (hm, tree, parser):
        for name in sorted(module.__all__):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if isinstance(value, enum.EnumType):
                yield f"{path}: {' '.join(value.__members__)}", value
            elif inspect.isfunction(value) or inspect.isclass(value):
                yield path + ("(...)" if value is hm.Environment else signature(value)), value
                for attribute, member in vars(value).items():
                    if not attribute.startswith("_") and (
                        inspect.isfunction(member) or isinstance(member, property)
                    ):
                        yield (
                            f"{path}.{attribute}{signature(member) if callable(member) else ''}",
                            member,
                        )
            else:
                yield path, None


def test_the_public_surface_is_unchanged():
    """Lines may be added here (UPDATE=1). To change or remove one breaks somebody's program."""
    file, text = ROOT / "tests/snapshots/public.txt", "".join(f"{line}\n" for line, _ in surface())
    if os.environ.get("UPDATE"):
        file.write_text(text)
    assert text == file.read_text()


def test_every_public_name_is_documented():
    reference = (ROOT / "docs/reference.md").read_text("utf-8")
    assert [line for line, value in surface() if value is not None and not value.__doc__] == []
    assert [
        name
        for module in (hm, tree, parser)
        for name in module.__all__
        if f"`{name}" not in reference
    ] == []
