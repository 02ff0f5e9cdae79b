type t = nativeint
val zero, one, minus_one, max_int, min_int : nativeint
val neg, succ, pred, abs, lognot : nativeint -> nativeint
val add, sub, mul, div, unsigned_div, rem, unsigned_rem, logand, logor, logxor : nativeint ->
    nativeint -> nativeint
val size : int
val shift_left, shift_right, shift_right_logical : nativeint -> int -> nativeint
val of_int : int -> nativeint
val to_int : nativeint -> int
val unsigned_to_int : nativeint -> int option
val of_float : float -> nativeint
val to_float : nativeint -> float
val of_int32 : int32 -> nativeint
val to_int32 : nativeint -> int32
val of_string : string -> nativeint
val of_string_opt : string -> nativeint option
val to_string : nativeint -> string
val compare, unsigned_compare : t -> t -> int
val equal : t -> t -> bool
val min, max : t -> t -> t
val format : string -> nativeint -> string
(* Since OCaml 4.14 or 5 *)
val hash : t -> int
val seeded_hash : int -> t -> int
