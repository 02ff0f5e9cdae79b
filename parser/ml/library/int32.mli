type t = int32
val zero, one, minus_one, max_int, min_int : int32
val neg, succ, pred, abs, lognot : int32 -> int32
val add, sub, mul, div, unsigned_div, rem, unsigned_rem, logand, logor, logxor : int32 -> int32 ->
    int32
val shift_left, shift_right, shift_right_logical : int32 -> int -> int32
val of_int : int -> int32
val to_int : int32 -> int
val unsigned_to_int : int32 -> int option
val of_float, bits_of_float : float -> int32
val to_float, float_of_bits : int32 -> float
val of_string : string -> int32
val of_string_opt : string -> int32 option
val to_string : int32 -> string
val compare, unsigned_compare : t -> t -> int
val equal : t -> t -> bool
val min, max : t -> t -> t
val format : string -> int32 -> string
(* Since OCaml 4.14 or 5 *)
val hash : t -> int
val seeded_hash : int -> t -> int
