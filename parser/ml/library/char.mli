type t = char
val code : char -> int
val chr, unsafe_chr : int -> char
val escaped : char -> string
val lowercase, uppercase, lowercase_ascii, uppercase_ascii : char -> char
val compare : t -> t -> int
val equal : t -> t -> bool
(* Since OCaml 4.14 or 5 *)
val hash : t -> int
val seeded_hash : int -> t -> int
