(* Since OCaml 4.14 or 5 *)
type t
val create : unit -> t
val lock, unlock : t -> unit
val protect : t -> (unit -> 'a) -> 'a
val try_lock : t -> bool
