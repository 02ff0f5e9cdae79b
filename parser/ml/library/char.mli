type t = char
val code : char -> int
val chr, unsafe_chr : int -> char
val escaped : char -> string
val lowercase, uppercase, lowercase_ascii, uppercase_ascii : char -> char
val compare : t -> t -> int
val equal : t -> t -> bool
