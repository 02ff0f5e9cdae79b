type t = string
val compare : t -> t -> int
val equal : t -> t -> bool
val string, file, from_hex : string -> t
val bytes : bytes -> t
val substring : string -> int -> int -> t
val subbytes : bytes -> int -> int -> t
val channel : in_channel -> int -> t
val output : out_channel -> t -> unit
val input : in_channel -> t
val to_hex : t -> string
(* Since OCaml 4.14 or 5 *)
val of_hex : string -> t
