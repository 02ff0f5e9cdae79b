(* Since OCaml 4.14 or 5 *)
type t
val broadcast, signal : t -> unit
val create : unit -> t
val wait : t -> Mutex.t -> unit
