"""Well-typed programs of any size, each a shape that a naive inferencer is slow on."""

from __future__ import annotations

from collections.abc import Callable

_COURSEWORK = """\
let rec repeat# item count = if count <= 0 then [] else item :: repeat# item (count - 1);;

let align# left right =
  let gap = List.length left - List.length right in
  if gap < 0 then (repeat# 0 (-gap) @ left, right) else (left, repeat# 0 gap @ right);;

let sum# left right =
  let step (carry, digits) (a, b) =
    let total = a + b + carry in
    (total / 10, (total mod 10) :: digits) in
  let (left, right) = align# left right in
  match List.fold_left step (0, []) (List.rev (List.combine left right)) with
  | (0, digits) -> digits
  | (carry, digits) -> carry :: digits;;
"""


def _body(lines: list[str], ml: bool) -> str:
    return "let main () =\n" * ml + "\n".join(lines) + "\n"


def coursework(n: int, ml: bool) -> str:
    """`n` groups of top-level list functions, of the kind that a first course sets."""
    return "".join(_COURSEWORK.replace("#", str(i)) for i in range(n))


def helpers(n: int, ml: bool) -> str:
    """`n` polymorphic functions, each of which calls two earlier ones."""
    if ml:
        first = "let h0 = fun k -> fun a -> k a in"
        each = "let h{} = fun k -> fun a -> if h{} (fun m -> m - 1 = 0) 7 then h{} k a else k a in"
    else:
        first = "let h0 = proc (k) proc (a) (k a) in"
        each = (
            "let h{} = proc (k) proc (a) if ((h{} proc (m) zero?(-(m, 1))) 7) "
            "then ((h{} k) a) else (k a) in"
        )
    return _body([first, *[each.format(i, i - 1, i // 2) for i in range(1, n)], f"h{n - 1}"], ml)


def scopes(n: int, ml: bool) -> str:
    """`n` nested functions with a `let` in each, where scanning Γ would be quadratic."""
    each = (
        "(fun p{0} -> let c{0} = fun b -> p{0} in"
        if ml
        else "(proc (p{0}) let c{0} = proc (b) p{0} in"
    )
    return _body(
        ["let all =", *map(each.format, range(n)), "0", *[") 1" if ml else "1)"] * n, "in all"], ml
    )


def aliases(n: int, ml: bool) -> str:
    """`n` cells whose types are unified in a chain, and then each looked up again."""
    if ml:
        start, cell, copy = "let rec any = fun b -> any b in", "ref (any 0)", "c{} := !c{}"
    else:
        start, cell, copy = (
            "letrec any (b) = (any b) in",
            "newref((any 0))",
            "setref(c{}, deref(c{}))",
        )
    pairs = [*[(i - 1, i) for i in range(1, n)], *[(i, n - 1 - i) for i in range(n)]]
    cells = [f"let c{i} = {cell} in" for i in range(n)]
    return _body([start, *cells, *[f"let w = {copy.format(*pair)} in" for pair in pairs], "0"], ml)


def doubling(n: int, ml: bool) -> str:
    """A type with 2^(2^n) leaves and 2^n distinct parts."""
    first = "let d0 = fun b -> (b, b) in" if ml else "let d0 = proc (b) pair(b, b) in"
    each = (
        "let d{0} = fun b -> d{1} (d{1} b) in" if ml else "let d{0} = proc (b) (d{1} (d{1} b)) in"
    )
    return _body([first, *[each.format(i + 1, i) for i in range(n)], "0"], ml)


def elements(n: int, ml: bool) -> str:
    """A list of `n` numbers."""
    return (
        f"let all = [{'; '.join(map(str, range(n)))}]"
        if ml
        else f"list({', '.join(map(str, range(n)))})"
    )


def mutual(n: int, ml: bool) -> str:
    """`n` functions that call each other in a ring."""
    each = (
        "m{} b = if b = 0 then 0 else m{} (b - 1)"
        if ml
        else "m{} (b) = if zero?(b) then 0 else (m{} -(b, 1))"
    )
    ring = [each.format(i, (i + 1) % n) for i in range(n)]
    return "let rec " + "\nand ".join(ring) if ml else "letrec " + "\n".join(ring) + " in 0"


def constructors(n: int, ml: bool) -> str:
    """A data type of `n` constructors, and a match on all of them."""
    variants = "\n| ".join(f"C{i}" for i in range(n))
    return f"type t = {variants}\nlet get = function " + "\n| ".join(
        f"C{i} -> {i}" for i in range(n)
    )


def fields(n: int, ml: bool) -> str:
    """A record of `n` fields, and a function that reads them all."""
    declared, built = ("; ".join(f"f{i} {part}" for i in range(n)) for part in (": int", "= 0"))
    total = " + ".join(f"r.f{i}" for i in range(n))
    return f"type t = {{{declared}}}\nlet sum r = {total}\nlet all = sum {{{built}}}"


def modules(n: int, ml: bool) -> str:
    """`n` sealed structures, each of which uses the one before."""
    return "module type S = sig type t val make : int -> t val size : t -> int end\n" + "\n".join(
        f"module M{i} : S = struct type t = {{n : int}} let make n = {{n}} let size r = "
        + (f"M{i - 1}.size (M{i - 1}.make r.n) end" if i else "r.n end")
        for i in range(n)
    )


def signature(n: int, ml: bool) -> str:
    """One structure of `n` types and `n` functions, sealed by a signature that lists them all."""
    specs = "\n".join(f"type t{i} val size{i} : t{i} -> int" for i in range(n))
    items = "\n".join(f"type t{i} = Box{i} of int let size{i} (Box{i} n) = n" for i in range(n))
    return f"module M : sig\n{specs}\nend = struct\n{items}\nend"


def functors(n: int, ml: bool) -> str:
    """`n` applications of `Map.Make`, each to a structure of its own."""
    return "\n".join(
        f"module M{i} = Map.Make (struct type t = int let compare = compare end)\n"
        f"let m{i} = M{i}.singleton {i} true"
        for i in range(n)
    )


def interpreters(n: int) -> str:
    """`n` small interpreters in plait, each with its data type, a macro and a test."""
    return "#lang plait\n" + "\n".join(
        f"(define-type E{i} (num{i} [n : Number]) (add{i}* [l : E{i}] [r : E{i}]))\n"
        f"(define (run{i} e) (type-case E{i} e\n  [(num{i} n) n]\n"
        f"  [(add{i}* l r) (both{i} l r)]))\n"
        f"(define-syntax-rule (both{i} a b) (let ([x (run{i} a)]) (+ x (run{i} b))))\n"
        f"(module+ test (test (run{i} (num{i} 1)) 1))"
        for i in range(n)
    )


def phrases(n: int) -> str:
    """`n` definitions and terms in the syntax of TAPL's files."""
    return "\n".join(
        f"f{i} = lambda g. lambda n:Nat. if iszero n then g 0 else g (pred n);\nf{i} succ {i};"
        for i in range(n)
    )


Workload = Callable[[int, bool], str]

SIZES: dict[Workload, int] = {
    coursework: 3000,
    helpers: 10_000,
    scopes: 10_000,
    aliases: 10_000,
    elements: 100_000,
    mutual: 10_000,
    constructors: 2000,
    fields: 2000,
    modules: 1000,
    signature: 2000,
    functors: 1000,
}
ML_ONLY = (coursework, constructors, fields, modules, signature, functors)


def project(n: int) -> dict[str, str]:
    """`n` files by their names, in order. Each uses two earlier ones, and holds one in a type."""
    files = {"m0.ml": "type t = {n : int}\nlet make n = {n}\nlet size r = r.n\n"}
    for i in range(1, n):
        files[f"m{i}.ml"] = (
            f"type t = {{inner : M{i - 1}.t; n : int}}\n"
            f"let make n = {{inner = M{i - 1}.make n; n = M{i // 2}.(size (make n))}}\n"
            f"let size r = r.n + M{i - 1}.size r.inner\n{coursework(1, True)}\n"
        )
    return files


def homework(size: int) -> str:
    """Standard ML: so many times a data type, clausal functions, a record and a structure."""
    return "".join(
        f"""datatype 'a tree{n} = Leaf{n} | Node{n} of 'a tree{n} * 'a * 'a tree{n}
fun holds{n} (_, Leaf{n}) = false
  | holds{n} (x, Node{n} (l, y, r)) = x = y orelse holds{n} (x, l) orelse holds{n} (x, r)
fun older{n} (a : int * int, b : int * int) = #1 a < #1 b orelse #2 a < #2 b
structure Sum{n} = struct fun total l = foldl (fn ({{price, count}}, s) => price * count) 0 l end
val check{n} = holds{n} (Sum{n}.total [], Node{n} (Leaf{n}, 0, Leaf{n}));
"""
        for n in range(size)
    )


def library(size: int) -> str:
    """So many times 50 lines of signatures, structures and functors. Each uses the one before."""
    return "module Stats0 = struct let total = 0 end\n" + "".join(
        _LIBRARY.replace("#", str(n)).replace("$", str(n - 1)) for n in range(1, size + 1)
    )


_LIBRARY = """module type ORDERED# = sig
  type t
  val compare : t -> t -> int
end

module Tree# (Key : ORDERED#) = struct
  type 'a t = Leaf | Node of 'a t * Key.t * 'a * 'a t
  let empty = Leaf
  let rec add key value = function
    | Leaf -> Node (Leaf, key, value, Leaf)
    | Node (left, k, v, right) ->
      let order = Key.compare key k in
      if order < 0 then Node (add key value left, k, v, right)
      else if order > 0 then Node (left, k, v, add key value right)
      else Node (left, key, value, right)
  let rec find key = function
    | Leaf -> None
    | Node (left, k, v, right) ->
      let order = Key.compare key k in
      if order = 0 then Some v else find key (if order < 0 then left else right)
  (* functor # *)
  let rec fold f tree total = match tree with
    | Leaf -> total
    | Node (left, k, v, right) -> fold f right (f k v (fold f left total))
  let size tree = fold (fun _ _ n -> n + 1) tree 0
  let of_list pairs = List.fold_left (fun tree (k, v) -> add k v tree) empty pairs
end

module Word# = struct
  type t = { text : string; line : int }
  let compare a b = String.compare a.text b.text
  (* structure # *)
  let split line text = List.map (fun text -> { text; line }) (String.split_on_char ' ' text)
end

module Index# = Tree# (Word#)

module Stats# : sig
  val total : int
  val count : string list -> int Index#.t
end = struct
  let bump index word =
    Index#.add word (1 + Option.value (Index#.find word index) ~default:0) index
  let count lines = List.fold_left bump Index#.empty (List.concat (List.mapi Word#.split lines))
  let total = Stats$.total + Index#.size (count [ "to be or not to be" ])
end

(* top # *)
let report# lines = Printf.sprintf "%d words" (Index#.size (Stats#.count lines))
let () = print_endline (report# [ "a b"; "c" ])
"""
