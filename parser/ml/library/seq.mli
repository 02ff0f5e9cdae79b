type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t
val empty : 'a t
val return : 'a -> 'a t
val cons : 'a -> 'a t -> 'a t
val append : 'a t -> 'a t -> 'a t
val map : ('a -> 'b) -> 'a t -> 'b t
val filter : ('a -> bool) -> 'a t -> 'a t
val filter_map : ('a -> 'b option) -> 'a t -> 'b t
val concat : 'a t t -> 'a t
val flat_map, concat_map : ('a -> 'b t) -> 'a t -> 'b t
val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b t -> 'a
val iter : ('a -> unit) -> 'a t -> unit
val unfold : ('b -> ('a * 'b) option) -> 'b -> 'a t
(* Since OCaml 4.14 or 5 *)
exception Forced_twice
val compare : ('a -> 'b -> int) -> 'a t -> 'b t -> int
val cycle, memoize, once : 'a t -> 'a t
val drop, take : int -> 'a t -> 'a t
val drop_while, take_while : ('a -> bool) -> 'a t -> 'a t
val equal, exists2, for_all2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
val exists, for_all : ('a -> bool) -> 'a t -> bool
val find : ('a -> bool) -> 'a t -> 'a option
val find_index : ('a -> bool) -> 'a t -> int option
val find_map : ('a -> 'b option) -> 'a t -> 'b option
val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
val fold_left2 : ('a -> 'b -> 'c -> 'a) -> 'a -> 'b t -> 'c t -> 'a
val fold_lefti : ('a -> int -> 'b -> 'a) -> 'a -> 'b t -> 'a
val forever : (unit -> 'a) -> 'a t
val group : ('a -> 'a -> bool) -> 'a t -> 'a t t
val init : int -> (int -> 'a) -> 'a t
val interleave : 'a t -> 'a t -> 'a t
val ints : int -> int t
val is_empty : 'a t -> bool
val iter2 : ('a -> 'b -> unit) -> 'a t -> 'b t -> unit
val iterate : ('a -> 'a) -> 'a -> 'a t
val iteri : (int -> 'a -> unit) -> 'a t -> unit
val length : 'a t -> int
val map2, map_product : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
val of_dispenser : (unit -> 'a option) -> 'a t
val partition : ('a -> bool) -> 'a t -> 'a t * 'a t
val partition_map : ('a -> ('b, 'c) Either.t) -> 'a t -> 'b t * 'c t
val product, zip : 'a t -> 'b t -> ('a * 'b) t
val repeat : 'a -> 'a t
val scan : ('a -> 'b -> 'a) -> 'a -> 'b t -> 'a t
val sorted_merge : ('a -> 'a -> int) -> 'a t -> 'a t -> 'a t
val split, unzip : ('a * 'b) t -> 'a t * 'b t
val to_dispenser : 'a t -> (unit -> 'a option)
val transpose : 'a t t -> 'a t t
val uncons : 'a t -> ('a * 'a t) option
