"""`hm run` and `hm compare`."""

import re
import tracemalloc

import pytest

import hm
from hm.evaluation.running import Runner
from parser import parse, prelude
from tests.helpers import at, command, reports


def run(text, **limits):
    program = parse(text)
    return Runner(program, hm.Limits(**limits)).run(program.phrases)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("list(i, v, x, /(-7, 2), minus(*(2, +(1, 1))))", "list(1, 5, 10, -3, -4)"),
        ("let a = 1 in let f = proc () a in begin set a = 2; (f) end", "2"),
        ("let a = 1 in let a = 2 b = a in b", "1"),
        ("let p = newpair(1, true) in begin setleft p = 2; p end", "newpair(2, true)"),
        (
            "let r = ref 0 in let next () = incr r; !r in (next (), [next (); next ()])",
            "(1, [2; 3])",
        ),
        ("fix (λf. λn. if iszero n then 1 else n * f (pred n)) 5", "120"),
        ("let r = {x = 1; y = 2} in ({r with x = true}, r.x)", "({x = true; y = 2}, 1)"),
        (
            "exception E let f () = raise E exception E;; try (try f () with E -> 1) with _ -> 2",
            "2",
        ),
        ("let rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 100000", "5000050000"),
    ],
)
def test_values(text, value):
    assert run(text).text == value


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        ("-(1, true)", "stuck", "-(1, true)"),
        ("if 1 then 2 else 3", "stuck", "1"),
        ("(proc (a, b) a 1)", "stuck", "(proc (a, b) a 1)"),
        ("match [] with None -> 1", "stuck", "None"),
        ('String.concat "" [1]', "stuck", 'String.concat "" [1]'),
        ("{x = 1}.y", "stuck", "{x = 1}.y"),
        ("-(1, car(emptylist))", "failure", "car(emptylist)"),
        ("/(1, 0)", "failure", "/(1, 0)"),
        ("fix (fun x -> x + 1)", "failure", "x + 1"),
        ("1 + 1 / 0", "exception", "1 / 0"),
        ('List.map (fun _ -> failwith "a") [1]', "exception", 'failwith "a"'),
        ("1 + (function 0 -> 0) 1", "exception", "function 0 -> 0"),
        ('let c = Sys.command in 1 + c "ls"', "unsupported", 'c "ls"'),
        ('open_out "f"', "unsupported", 'open_out "f"'),
    ],
)
def test_failures(text, code, place):
    failure = run(text).failure
    assert (failure.code, at(text, failure.span)) == (code, place)


@pytest.mark.parametrize(
    "text",
    [
        "letrec f (n) = (f n) in (f 1)",
        "letrec f (n) = (f *(n, n)) in (f 2)",
        "while true do () done",
        "for i = 0 to max_int do () done",
        'let rec f s = f (s ^ s) in f "a"',
        "Array.make max_int 0",
        'Printf.sprintf "%999999999999d" 1',
        "let rec l = 1 :: l in List.length l",
        "let rec l = 1 :: l in l = l",
        "let rec f () = try f () with _ -> f () in f ()",
    ],
)
def test_the_step_limit_ends_a_run(text):
    assert run(text, run_steps=50_000).failure.code == "limit"


def test_tail_calls_take_constant_space():
    text = (
        "let rec f n = match n with 0 -> 0 | _ -> let m = n - 1 in if m < 0 || "
        "true then ((); f m) else 1 in f 20000"
    )
    run("0 + 0")
    tracemalloc.start()
    outcome = run(text, run_depth=10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert outcome.text == "0" and peak < 500_000
    assert run("let rec f n = 1 + f n in f 0", run_depth=10).failure.code == "limit"


@pytest.mark.parametrize(
    "text",
    [
        "let rec l = 1 :: l in l",
        "type t = T of t option ref;; let r = ref None in r := Some (T r); r",
        "List.init 100000 (fun i -> String.make 100 'a')",
        (
            "type t = L | N of t * t;; let rec f n = if n = 0 then L else let t = f "
            "(n - 1) in N (t, t) in f 99"
        ),
    ],
)
def test_huge_and_cyclic_values_print_short(text):
    assert "..." in run(text).text and len(run(text).text) < 10_000


def test_only_the_outside_world_is_left_unimplemented():
    pure = """List Array String Bytes Char Int Int32 Int64 Float Bool Option Result Either Fun Seq
        Lazy Hashtbl Queue Stack Buffer Printf"""
    world = r"open_|close_|read_|seek_|pos_|set_bin|.*(input|output|channel|exit|stdin|_bytes$)|__"
    rare = r"Float.Array|.*\.(format|.*utf|add_substitute|ik.printf|\w+_nan|shuffle)"
    runner = Runner(parse("0", "ml"), hm.Limits())
    missing = set()
    for name in prelude("ml"):
        module, _, _ = name.partition(".")
        if (module in pure.split() or name.isidentifier()) and not re.match(
            f"{world}|{rare}", name
        ):
            outcome = runner.run([hm.tree.Var(name)])
            if outcome.failure or getattr(outcome.value, "code", True) is None:
                missing.add(name)
    assert not missing


@pytest.mark.parametrize("functor", ["Map", "Set"])
def test_all_of_a_functor_runs(functor):
    made = f"module M = {functor}.Make (Int)"
    names = [name for name, _ in hm.infer(parse(made, "ml")).bindings]
    program = parse(f"{made} ;; ({', '.join(names)})", "ml")
    assert len(names) > 35 and Runner(program, hm.Limits()).run(program.phrases).failure is None


def test_a_search_stops_early():
    program = parse(
        "let rec l = 1 :: 2 :: l ;; (List.nth l 5, List.mem 2 l, List.find (( < ) 1) l)"
    )
    assert Runner(program, hm.Limits()).run(program.phrases).text == "(2, true, 2)"


def test_output_goes_into_the_one_line_of_json():
    (report,) = reports("run", "-e", 'print_string "é\\n"; Printf.printf "%d" 1; [1]')
    assert (report["value"], report["type"], report["output"]) == ("[1]", "int list", "é\n1")


def test_each_value_is_printed_with_its_own_type():
    done = command("run", "-e", "let (1, a, b, _) | (_, _, b, a) = (1, 2, true, 3) let a = ()")
    assert done.stdout.splitlines() == [
        "val a : int = 2",
        "val b : bool = true",
        "val a : unit = ()",
    ]


def test_run_checks_first_unless_told_not_to():
    text = 'print_string "\\027[2Jhi"; 1 + true'
    checked, unchecked = command("run", "-e", text), command("run", "--unchecked", "-e", text)
    assert (checked.returncode, checked.stdout) == (1, "")
    assert (unchecked.returncode, unchecked.stdout) == (1, "\\x1b[2Jhi\n")
    assert "error[stuck]: `+` was given `true`" in unchecked.stderr


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ('"%*%%d" 3', "%3"),
        ("\"%*C%.*c%3c\" 'a' 'b' 'c'", "'a'bc"),
        ('"%*t" (fun () -> "a")', "a"),
        ('"%*.*s" 3 "a"', "  a"),
    ],
)
def test_a_size_that_cannot_apply_takes_no_argument(call, printed):
    (report,) = reports("run", "-e", f"Printf.sprintf {call}")
    assert (report["type"], report["value"]) == ("string", f'"{printed}"')


def test_an_unchecked_or_pattern_may_leave_a_name_out():
    done = command("run", "--unchecked", "-e", "let 0 | n = 0 let m = 1")
    assert (done.returncode, done.stdout) == (0, "val m = 1\n")
