"""PLAI's files: scope, macros, required files and tests."""

import pytest

import hm
from parser import parse
from tests.helpers import at, command, errors, typed


def plait(text):
    return typed(f"#lang plait\n{text}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(define (f) (g 1)) (define (g x) x)", "f : (-> Number)\ng : ('a -> 'a)"),
        ("(local [(define (id [y : 'a]) y)] (pair (id 1) (id #t)))", "(Number * Boolean)"),
        ("(define x (f 1)) (define (f n) (if #t n x))", "x : Number\nf : (Number -> Number)"),
        ("(has-type (values) : ())", "()"),
        ("#| a #| b |# |# #;(+ 1 #t) {list `[a ,@empty]}", "(Listof S-Exp)"),
        ("(define-type int (i)) (define (f [x : int]) (list x))", "f : (int -> (Listof int))"),
    ],
)
def test_types(text, expected):
    assert plait(text) == expected


def test_separate_definitions_of_one_group_do_not_share_a_variable():
    text = "(define (f [x : 'a]) (begin (g #t) (+ x 1))) (define (g [y : 'a]) (f 1)) g"
    assert plait(text).endswith("- : (Boolean -> Number)")


@pytest.mark.parametrize(
    "text",
    [
        "(define-syntax-rule (m e) (let ([t #t]) (if t e 0))) (let ([t 1]) (m t))",
        "(define-syntax-rule (m e) (+ e 1)) (let ([+ #t]) (m 1))",
        "(define-syntax-rule (m) (if #t 1 2)) (let ([if #t]) (m))",
        "(define-syntax-rule (def n) (splice (define t 1) (define n t))) (def a) (def b) b",
        "(define-syntax sum (syntax-rules (of) [(_ of) 0] [(_ of a b ...) (+ a (sum of b ...))]))"
        " (sum of 1 2 3)",
        "(define-syntax-rule (all [n v ...] ...) (let ([n (list v ...)] ...) 1)) (all [a 1 2] [b])",
    ],
)
def test_macros_are_hygienic(text):
    assert plait(text).endswith("Number")


def test_an_error_in_a_macro_is_placed_at_its_use():
    text = "(define-syntax-rule (m e) (+ e #t))\n(m 1)"
    assert at(text, errors(text, "plai")[0].span) == "(m 1)"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("(define-syntax-rule (m e) (m (e e))) (m 1)", "limit"),
        ("(define-syntax-rule (m) (m)) (define x (m))", "limit"),
        ("(define-poly (p t) (lambda ([x : t]) ((p (listof t)) (list x)))) (p number)", "limit"),
        ("(define-syntax (m stx) #'1)", "unsupported"),
        ("#lang plait #:untyped\n1", "unsupported"),
        ("#lang racket\n1", "unsupported"),
        ("(define (f x) [+ x 1))", "syntax"),
        ("#lang plait\n(define x : string 1)", "unbound"),
        ('(require "other.rkt")', "require"),
    ],
)
def test_refusals(text, code):
    with pytest.raises(hm.Error) as caught:
        hm.infer(parse(text, "plai", limits=hm.Limits(copied_nodes=3000)))
    assert caught.value.diagnostics[0].code == code


FILES = {
    "lib/a.rkt": "(define-type A (aa)) (define (first x) 1) (define-syntax-rule (m) (first 0))",
    "lib/b.rkt": '(require "a.rkt") (define (make) : A (aa)) (define n (m))',
    "lib/bad.rkt": "\n(define x (+ 1 #t))",
    "loop.rkt": '(require "main.rkt")',
}


def requiring(text):
    def load(path):
        if path not in FILES:
            raise FileNotFoundError(2, "No such file")
        return FILES[path]

    return str(hm.infer(parse(text, "plai", file="main.rkt", load=load)))


def test_a_required_file_gives_its_own_names_and_all_its_types():
    text = '(require "lib/b.rkt") (values (has-type (make) : A) n (first (list #t)))'
    assert requiring(text) == "(A * number * boolean)"


@pytest.mark.parametrize(
    ("file", "said"),
    [
        ("lib/bad.rkt", "in lib/bad.rkt:2:"),
        ("loop.rkt", "main.rkt -> loop.rkt -> main.rkt"),
        ("none.rkt", "cannot read `none.rkt`: no such file"),
    ],
)
def test_an_error_in_a_required_file_names_it(file, said):
    with pytest.raises(hm.Error, match=said):
        requiring(f'(require "{file}")')


def test_run_reports_the_tests_that_fail(tmp_path):
    (tmp_path / "lib.rkt").write_text("#lang plait\n(define (half n) (/ n 2))")
    (tmp_path / "hw.rkt").write_text(
        """#lang plait
        (require "lib.rkt")
        (module+ test (test (half 1) 1/2) (test (list (half 4)) '(3)))
        (test/exn (half (first empty)) "first")
        (test (try (let/cc k (+ (k 1) (error 'a "b"))) (lambda () 2)) 1)
        (test (s-exp-match? `(+ NUMBER ANY ...) `(+ 1 a (b))) #t)"""
    )
    done = command("run", "hw.rkt", cwd=tmp_path)
    assert done.returncode == 1 and done.stdout.endswith("4 of 5 tests passed\n")
    assert "hw.rkt:3:49: error[test]: this test gives `'(2)`, but expects `'(3)`" in done.stderr


def test_the_prompt_remembers_macros_and_variants():
    lines = (
        "(define-type T (a [n : Number]))\n(define-syntax-rule (m t) (type-case T t [(a n) n]))\n"
    )
    done = command("repl", "--syntax", "plai", stdin=lines + "(m (a 2))\n")
    assert done.stdout == "2 : Number\n", done.stderr


def test_deep_nesting():
    assert typed("(add1 " * 20_000 + "0" + ")" * 20_000, "plai") == "number"


def test_definitions_in_any_order():
    phrases = parse("let a = b 1 let b x = c x let c x = b x let d = 2;; a", "ml").phrases
    groups = hm.in_dependency_order(phrases)
    names = [[b.pattern.name for b in group.bindings] for group in groups[:-1]]
    assert names == [["b", "c"], ["a"], ["d"]] and groups[-1] is phrases[-1]
    assert [group.recursive for group in groups[:-1]] == [True, False, False]


def test_a_pasted_macro_for_define_poly_gives_way_to_the_built_in_one():
    text = """#lang plai-typed
        (define-syntax (define-poly form) (syntax-case form () [(_ (name t) body) #'(void)]))
        (define-poly (same t) (lambda ([x : t]) : t x))
        ((same number) 1)"""
    assert typed(text).endswith("number")


def test_a_fields_own_variable_is_one_type_for_the_whole_file():
    text = "#lang plait\n(define-type Cell [cell (v : 'a)])\n(cell 1)\n(cell #t)"
    assert len(errors(text)) == 1


def test_plait_shares_a_type_variable_across_one_definition():
    assert errors("#lang plait\n(define (keep [u : 'a] [w : 'a]) u)\n(keep 1 #t)")
