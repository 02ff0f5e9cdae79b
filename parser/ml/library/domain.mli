(* Since OCaml 4.14 or 5 *)
type 'a t
type id = private int
module DLS : sig
  type 'a key
  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key
  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit
end
val at_exit, before_first_spawn : (unit -> unit) -> unit
val cpu_relax : unit -> unit
val get_id : 'a t -> id
val is_main_domain : unit -> bool
val join : 'a t -> 'a
val recommended_domain_count : unit -> int
val self : unit -> id
val spawn : (unit -> 'a) -> 'a t
val self_index : unit -> int
