type t = bool
val not : bool -> bool
val ( && ), ( || ), equal : bool -> bool -> bool
val compare : bool -> bool -> int
val to_int : bool -> int
val to_float : bool -> float
val to_string : bool -> string
