"""A slip of syntax is named, and its first fix gives the program that was meant."""

import pytest

import hm
from parser import parse

# `«wrong¦right»` marks each difference between what was written and what was meant.
SLIPS = [
    ("let f = function\n  | [] -> 0\n  «¦| »_ :: _ -> 1", "`|` is missing"),
    ("type suit =\n  | Clubs\n  «¦| »Hearts of int", "`|` is missing"),
    ("let f x =\n  let y = x + 1«¦ in»\n  if y > 2 then y else 2", "`in` is missing"),
    ("let f x =\n  let y = 1«¦ in»\n  let z = 2 in\n  x + y + z", "`in` is missing"),
    ("let f l = match l«¦ with»\n  | [] -> 0\n  | _ -> 1", "`with` is missing"),
    ("let f = function\n  | 0 -> 0\n  «¦| »1 -> 5\n  «¦| »_ -> 6", "`|` is missing"),
    ("let f b = if b then 1«;¦» else 2", "does not belong"),
    ("exception «bad¦Bad» of int", "must start with a capital"),
    ("let size «Items¦items» = List.length «Items¦items»", "capital"),
    ("let table : (int«,¦ *» string) list = []", "not with a comma"),
    ("type 'a t = Tip | Fork of «¦'a »t * «¦'a »t", "takes 1 argument"),
    ("let f n = if n > 0«¦ then» 1 else 2", "`then` is missing"),
    ('let greet () = print_string "hi"«¦;;»\ngreet ()', "no `;;`"),
    ("let n = succ 1«¦;;»\nprint_int 2", "no `;;`"),
    ("let f = «fun¦function» 0 -> true | _ -> false", "`fun` takes only one case"),
    ("let rec ev n = n = 0 || od (n - 1)\nand «rec ¦»od n = ev (n - 1)", "only once"),
    ("let «Double¦double» n = 2 * n\nlet four = «Double¦double» 2", "capital"),
    ("let «Limit¦limit» = 9\nlet n = «Limit¦limit» + 1", "capital"),
    ("type «Colour¦colour» = Red | Blue", "capital"),
    ("let «val¦val_» = 3\nlet n = «val¦val_» + 1", "keyword"),
    ("let span start «to¦to_» = «to¦to_» - start", "keyword"),
    ("let inc = «fn¦fun» n -> n + 1", "`fun` is needed"),
    ("let inc = fun n «=>¦->» n + 1", "`->` is needed"),
    ("type point = P of int«,¦ *» int", "not with a comma"),
    ("type triple = (int«,¦ *» int«,¦ *» int)", "not with a comma"),
    ("type «¦'a »box = Box of 'a", "`'a`"),
    ("type 'a chain = End | Link of 'a * «¦'a »chain", "takes 1 argument"),
    ("let l = [1; 2«¦]»\nlet n = 3", "`]` is missing"),
    ("let f x =\n  let y = succ (x + 1«¦)» in\n  y", "`)` is missing"),
    ("let f b = if b then «¦(»print_int 1; print_int 2«¦)» else ()", "parentheses"),
    ("let l = List.map «¦(»fun x -> x«¦)» [1]", "parentheses"),
    ("let () = for i = 1 to 3 do print_int i«¦ done»\nlet n = 1", "`done` is missing"),
    ("let product = List.fold_left «(*)¦( * )» 1", "opens a comment"),
]
GROUPING = [
    "let add3 a b c = a + b + c\nlet n = add3 «(¦»1 2 3«)¦»",
    "let f a b = match a with\n  | 0 -> «¦(»match b with [] -> 1 | _ -> 2«¦)»\n  | 1 -> 3",
    "let f o = match o with\n  | Some g -> «¦(»try g () with Exit -> 0«¦)»\n  | None -> 1",
]


def errors(text):
    try:
        program = parse(text, "ml")
    except hm.Error as error:
        program = error.program
    return [d for d in hm.Document(program).diagnostics if d.severity == "error"]


def versions(marked):
    parts = [each.split("¦") for each in marked.replace("»", "«").split("«")]
    return ["".join(part[side] for part in parts) for side in (0, -1)]


def assert_mended(marked):
    written, meant = versions(marked)
    error = errors(written)[0]
    assert error.fixes, error.message
    assert error.fixes[0].complete
    assert "".join(hm.edited(written, error.fixes[0].edits).split()) == "".join(meant.split())
    return error


@pytest.mark.parametrize(("marked", "named"), SLIPS)
def test_a_slip_is_named_and_mended(marked, named):
    assert named in assert_mended(marked).message


@pytest.mark.parametrize("marked", GROUPING)
def test_a_slip_that_parses_is_mended(marked):
    assert_mended(marked)


def test_an_edit_that_parses_but_has_no_type_is_not_offered():
    (error,) = errors("let n = (1 + true")
    assert error.code == "syntax" and not any(fix.complete for fix in error.fixes)


@pytest.mark.parametrize("text", ["let x = ( in 1", "let = = =", "let f x = x +", "type = of"])
def test_no_message_has_the_name_of_a_token(text):
    assert not any(word.isupper() for word in errors(text)[0].message.split())
