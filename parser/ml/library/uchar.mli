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
(* Since OCaml 4.14 or 5 *)
type utf_decode
val utf_16_byte_length, utf_8_byte_length : t -> int
val utf_decode : int -> t -> utf_decode
val utf_decode_invalid : int -> utf_decode
val utf_decode_is_valid : utf_decode -> bool
val utf_decode_length : utf_decode -> int
val utf_decode_uchar : utf_decode -> t
val seeded_hash : int -> t -> int
