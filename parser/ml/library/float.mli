type nonrec fpclass = fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
type t = float
module Array : sig
  type t = floatarray
  val length : t -> int
  val get : t -> int -> float
  val set : t -> int -> float -> unit
  val make : int -> float -> t
  val create : int -> t
  val init : int -> (int -> float) -> t
  val append : t -> t -> t
  val concat : t list -> t
  val sub : t -> int -> int -> t
  val copy : t -> t
  val fill : t -> int -> int -> float -> unit
  val blit : t -> int -> t -> int -> int -> unit
  val to_list : t -> float list
  val of_list : float list -> t
  val iter : (float -> unit) -> t -> unit
  val iteri : (int -> float -> unit) -> t -> unit
  val map : (float -> float) -> t -> t
  val mapi : (int -> float -> float) -> t -> t
  val fold_left : ('a -> float -> 'a) -> 'a -> t -> 'a
  val fold_right : (float -> 'a -> 'a) -> t -> 'a -> 'a
  val iter2 : (float -> float -> unit) -> t -> t -> unit
  val map2 : (float -> float -> float) -> t -> t -> t
  val for_all : (float -> bool) -> t -> bool
  val exists : (float -> bool) -> t -> bool
  val mem : float -> t -> bool
  val mem_ieee : float -> t -> bool
  val sort : (float -> float -> int) -> t -> unit
  val stable_sort : (float -> float -> int) -> t -> unit
  val fast_sort : (float -> float -> int) -> t -> unit
  val to_seq : t -> float Seq.t
  val to_seqi : t -> (int * float) Seq.t
  val of_seq : float Seq.t -> t
  val map_to_array : (float -> 'a) -> t -> 'a array
  val map_from_array : ('a -> float) -> 'a array -> t
  val unsafe_get : t -> int -> float
  val unsafe_set : t -> int -> float -> unit
end
val zero, one, minus_one, infinity, neg_infinity, nan, pi, max_float, min_float, epsilon : float
val neg, succ, pred, abs, sqrt, cbrt, exp, exp2, log, log10, log2, expm1, log1p, cos, sin, tan,
    acos, asin, atan, cosh, sinh, tanh, acosh, asinh, atanh, erf, erfc, trunc, round, ceil, floor :
    float -> float
val add, sub, mul, div, rem, pow, atan2, hypot, next_after, copy_sign, max : float -> float -> float
val fma : float -> float -> float -> float
val is_finite, is_infinite, is_nan, is_integer, sign_bit : float -> bool
val of_int : int -> float
val to_int : float -> int
val of_string : string -> float
val of_string_opt : string -> float option
val to_string : float -> string
val classify_float : float -> fpclass
val frexp : float -> float * int
val ldexp : float -> int -> float
val modf : float -> float * float
val compare : t -> t -> int
val equal : t -> t -> bool
val min, min_num, max_num : t -> t -> t
val min_max, min_max_num : float -> float -> float * float
val hash : t -> int
(* Since OCaml 4.14 or 5 *)
val quiet_nan, signaling_nan : float
val seeded_hash : int -> t -> int
