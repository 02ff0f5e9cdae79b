type 'a t = 'a list
val append, rev_append : 'a list -> 'a list -> 'a list
val assoc, assq : 'a -> ('a * 'b) list -> 'b
val assoc_opt, assq_opt : 'a -> ('a * 'b) list -> 'b option
val combine : 'a list -> 'b list -> ('a * 'b) list
val compare : cmp:('a -> 'a -> int) -> 'a list -> 'a list -> int
val compare_length_with : 'a list -> len:int -> int
val compare_lengths : 'a list -> 'b list -> int
val concat, flatten : 'a list list -> 'a list
val concat_map : f:('a -> 'b list) -> 'a list -> 'b list
val cons : 'a -> 'a list -> 'a list
val equal : eq:('a -> 'a -> bool) -> 'a list -> 'a list -> bool
val exists, for_all : f:('a -> bool) -> 'a list -> bool
val exists2, for_all2 : f:('a -> 'b -> bool) -> 'a list -> 'b list -> bool
val fast_sort, sort, sort_uniq, stable_sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
val filter, find_all : f:('a -> bool) -> 'a list -> 'a list
val filter_map : f:('a -> 'b option) -> 'a list -> 'b list
val filteri : f:(int -> 'a -> bool) -> 'a list -> 'a list
val find : f:('a -> bool) -> 'a list -> 'a
val find_map : f:('a -> 'b option) -> 'a list -> 'b option
val find_opt : f:('a -> bool) -> 'a list -> 'a option
val fold_left : f:('a -> 'b -> 'a) -> init:'a -> 'b list -> 'a
val fold_left2 : f:('a -> 'b -> 'c -> 'a) -> init:'a -> 'b list -> 'c list -> 'a
val fold_left_map : f:('a -> 'b -> 'a * 'c) -> init:'a -> 'b list -> 'a * 'c list
val fold_right : f:('a -> 'b -> 'b) -> 'a list -> init:'b -> 'b
val fold_right2 : f:('a -> 'b -> 'c -> 'c) -> 'a list -> 'b list -> init:'c -> 'c
val hd : 'a list -> 'a
val init : len:int -> f:(int -> 'a) -> 'a list
val iter : f:('a -> unit) -> 'a list -> unit
val iter2 : f:('a -> 'b -> unit) -> 'a list -> 'b list -> unit
val iteri : f:(int -> 'a -> unit) -> 'a list -> unit
val length : 'a list -> int
val map, rev_map : f:('a -> 'b) -> 'a list -> 'b list
val map2, rev_map2 : f:('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
val mapi : f:(int -> 'a -> 'b) -> 'a list -> 'b list
val mem, memq : 'a -> set:'a list -> bool
val mem_assoc, mem_assq : 'a -> map:('a * 'b) list -> bool
val merge : cmp:('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
val nth : 'a list -> int -> 'a
val nth_opt : 'a list -> int -> 'a option
val of_seq : 'a Seq.t -> 'a list
val partition : f:('a -> bool) -> 'a list -> 'a list * 'a list
val partition_map : f:('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
val remove_assoc, remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list
val rev, tl : 'a list -> 'a list
val split : ('a * 'b) list -> 'a list * 'b list
val to_seq : 'a list -> 'a Seq.t
(* Since OCaml 4.14 or 5 *)
val find_index : f:('a -> bool) -> 'a list -> int option
val find_mapi : f:(int -> 'a -> 'b option) -> 'a list -> 'b option
val is_empty : 'a list -> bool
val take, drop : int -> 'a list -> 'a list
val take_while, drop_while : f:('a -> bool) -> 'a list -> 'a list
