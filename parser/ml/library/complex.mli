type t = { re : float; im : float }
val zero, one, i : t
val neg, conj, inv, sqrt, exp, log : t -> t
val add, sub, mul, div, pow : t -> t -> t
val norm2, norm, arg : t -> float
val polar : float -> float -> t
