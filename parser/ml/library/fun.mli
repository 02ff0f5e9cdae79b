exception Finally_raised of exn
val id : 'a -> 'a
val const : 'a -> 'b -> 'a
val flip : ('a -> 'b -> 'c) -> 'b -> 'a -> 'c
val negate : ('a -> bool) -> 'a -> bool
val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a
(* Since OCaml 4.14 or 5 *)
val compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b
