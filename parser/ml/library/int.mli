type t = int
val zero, one, minus_one, max_int, min_int : int
val neg, succ, pred, abs, lognot : int -> int
val add, sub, mul, div, rem, logand, logor, logxor, shift_left, shift_right, shift_right_logical,
    compare, min, max : int -> int -> int
val equal : int -> int -> bool
val to_float : int -> float
val of_float : float -> int
val to_string : int -> string
(* Since OCaml 4.14 or 5 *)
val hash : int -> int
val seeded_hash : int -> int -> int
