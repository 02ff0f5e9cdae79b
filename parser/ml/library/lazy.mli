type 'a t = 'a lazy_t
exception Undefined
val force, force_val : 'a t -> 'a
val map, map_val : ('a -> 'b) -> 'a t -> 'b t
val is_val, lazy_is_val : 'a t -> bool
val from_val, lazy_from_val : 'a -> 'a t
val from_fun, lazy_from_fun : (unit -> 'a) -> 'a t
