"""The order of the layers, counting imports inside functions and under TYPE_CHECKING."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

import hm
from parser.registry import Syntax
from tests.helpers import ENVIRONMENT, HM, ROOT

LAYERS = [
    "base",
    "types",
    "tree traversal validation",
    "engine",
    "program",
    "diagnostics advice",
    "checking",
    "explanation evaluation comparison runtime",
    "teaching",
    "terminal prompt editor",
    "__init__ __main__",
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names.split()}
LIBRARIES = {"prompt": {"prompt_toolkit"}, "editor": {"pygls", "lsprotocol"}}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == "hm":
            yield f"hm.{node.attr}"


def imported(root):
    """Each file's folder or name, with each name that it imports from outside Python."""
    for path in (ROOT / root).rglob("*.py"):
        place = path.relative_to(ROOT / root).parts[0].removesuffix(".py")
        for name in imports(path):
            if name.split(".")[0] not in (*sys.stdlib_module_names, "annotationlib"):
                yield place, [*name.split("."), None, None]


def test_each_layer_imports_only_those_below_it():
    needs = {name: set() for name in HEIGHT}
    for place, (package, other, *_) in imported("hm"):
        if package != "hm":
            assert package in {"pyrsistent", *LIBRARIES.get(place, ())}, place
        elif other != place:
            assert HEIGHT[other] <= HEIGHT[place], (place, other)
            needs[place].add(other)
    assert len(list(TopologicalSorter(needs).static_order())) == len(HEIGHT)  # or a circle raises


@pytest.mark.parametrize("root", ["parser", "examples"])
def test_front_ends_and_examples_use_public_names(root):
    for place, (package, second, third, *_) in imported(root):
        assert package in ("hm", "parser", "ply", "pyrsistent", *["lark"] * (root == "examples"))
        if package == "hm" and second:
            assert second in hm.__all__, (place, second)
            assert third is None or third in getattr(hm, second).__all__, (place, third)
        if package == "parser" and second in list(Syntax):
            assert second == place, "one language does not reach into another"


def test_few_modules_are_loose_and_the_tests_mirror_the_folders():
    assert len(list(ROOT.glob("hm/*.py"))) <= 8
    for folder in ROOT.glob("hm/*/__init__.py"):
        assert list((ROOT / "tests" / folder.parent.name).glob("test_*.py")), folder


def module_of(name):
    """The file that an imported name is in, or is."""
    parts = name.split(".")
    files = [ROOT.joinpath(*parts[:n]).with_suffix(".py") for n in (len(parts), len(parts) - 1)]
    return next((file for file in files if file.is_file()), None)


def test_no_files_of_the_engine_or_the_types_import_each_other_in_a_circle():
    files = [path for folder in ("engine", "types") for path in ROOT.glob(f"hm/{folder}/**/*.py")]
    needs = {path: {module_of(name) for name in imports(path)} - {None} for path in files}
    assert ROOT / "hm/engine/core/solver.py" in needs[ROOT / "hm/engine/core/inference.py"]
    TopologicalSorter(needs).prepare()  # a circle raises


def test_the_core_imports_no_feature():
    for path in ROOT.glob("hm/engine/core/*.py"):
        for name in imports(path):
            assert not re.match(r"hm\.engine\.(features|modules|algorithms|phrases)", name), path


def test_hm_names_no_language_outside_prose_and_its_two_notations():
    languages = re.compile(
        rf"(?i)(?<![a-z])({'|'.join(Syntax)}|ocaml|racket|plait|printf)(?![a-z])"
    )
    for path in set(ROOT.glob("hm/**/*.py")) - {ROOT / "hm/types/notation.py"}:
        code = re.sub(r'(?s)""".*?"""|#[^\n]*', "", path.read_text("utf-8"))
        assert not languages.search(re.sub(r"\b(ML|EOPL)\b", "", code)), path


def test_no_private_attribute_of_pyrsistent_is_read():
    for path in [*ROOT.glob("hm/**/*.py"), *ROOT.glob("parser/**/*.py")]:
        assert not re.search(r"\._buckets|pyrsistent\._", path.read_text("utf-8")), path


@pytest.mark.parametrize("command", [[HM], [sys.executable, "-m", "hm"]])
def test_the_command_works_beside_a_users_own_modules(command, tmp_path):
    for name in ("parser", "cli"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the wrong one')")
    printed = subprocess.check_output(
        [*command, "infer", "-e", "let id x = x"],
        cwd=tmp_path,
        env=ENVIRONMENT | {"PYTHONPATH": str(tmp_path)},
        text=True,
    )
    assert printed == "val id : 'a -> 'a\n"
