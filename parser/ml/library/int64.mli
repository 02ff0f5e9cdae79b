type t = int64
val zero, one, minus_one, max_int, min_int : int64
val neg, succ, pred, abs, lognot : int64 -> int64
val add, sub, mul, div, unsigned_div, rem, unsigned_rem, logand, logor, logxor : int64 -> int64 ->
    int64
val shift_left, shift_right, shift_right_logical : int64 -> int -> int64
val of_int : int -> int64
val to_int : int64 -> int
val unsigned_to_int : int64 -> int option
val of_float, bits_of_float : float -> int64
val to_float, float_of_bits : int64 -> float
val of_int32 : int32 -> int64
val to_int32 : int64 -> int32
val of_nativeint : nativeint -> int64
val to_nativeint : int64 -> nativeint
val of_string : string -> int64
val of_string_opt : string -> int64 option
val to_string : int64 -> string
val compare, unsigned_compare : t -> t -> int
val equal : t -> t -> bool
val min, max : t -> t -> t
val format : string -> int64 -> string
(* Since OCaml 4.14 or 5 *)
val hash : t -> int
val seeded_hash : int -> t -> int
