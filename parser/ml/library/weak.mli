type 'a t
val blit : 'a t -> int -> 'a t -> int -> int -> unit
val check : 'a t -> int -> bool
val create : int -> 'a t
val fill : 'a t -> int -> int -> 'a option -> unit
val get, get_copy : 'a t -> int -> 'a option
val length : 'a t -> int
val set : 'a t -> int -> 'a option -> unit
