type t
val min, max, bom, rep : t
val succ, pred : t -> t
val is_valid : int -> bool
val of_int, unsafe_of_int : int -> t
val to_int, hash : t -> int
val is_char : t -> bool
val of_char : char -> t
val to_char, unsafe_to_char : t -> char
val equal : t -> t -> bool
val compare : t -> t -> int
