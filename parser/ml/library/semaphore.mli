(* Since OCaml 4.14 or 5 *)
module Counting : sig
  type t
  val make : int -> t
  val acquire : t -> unit
  val release : t -> unit
  val try_acquire : t -> bool
  val get_value : t -> int
end
module Binary : sig
  type t
  val make : bool -> t
  val acquire : t -> unit
  val release : t -> unit
  val try_acquire : t -> bool
end
