type 'a t = 'a array
val append : 'a array -> 'a array -> 'a array
val blit : src:'a array -> src_pos:int -> dst:'a array -> dst_pos:int -> len:int -> unit
val combine : 'a array -> 'b array -> ('a * 'b) array
val concat : 'a array list -> 'a array
val copy : 'a array -> 'a array
val create_float : int -> float array
val exists, for_all : f:('a -> bool) -> 'a array -> bool
val exists2, for_all2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool
val fast_sort, sort, stable_sort : cmp:('a -> 'a -> int) -> 'a array -> unit
val fill : 'a array -> pos:int -> len:int -> 'a -> unit
val find_map : f:('a -> 'b option) -> 'a array -> 'b option
val find_opt : f:('a -> bool) -> 'a array -> 'a option
val fold_left : f:('a -> 'b -> 'a) -> init:'a -> 'b array -> 'a
val fold_left_map : f:('a -> 'b -> 'a * 'c) -> init:'a -> 'b array -> 'a * 'c array
val fold_right : f:('a -> 'b -> 'b) -> 'a array -> init:'b -> 'b
val get, unsafe_get : 'a array -> int -> 'a
val init : int -> f:(int -> 'a) -> 'a array
val iter : f:('a -> unit) -> 'a array -> unit
val iter2 : f:('a -> 'b -> unit) -> 'a array -> 'b array -> unit
val iteri : f:(int -> 'a -> unit) -> 'a array -> unit
val length : 'a array -> int
val make : int -> 'a -> 'a array
val make_matrix : dimx:int -> dimy:int -> 'a -> 'a array array
val map : f:('a -> 'b) -> 'a array -> 'b array
val map2 : f:('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array
val mapi : f:(int -> 'a -> 'b) -> 'a array -> 'b array
val mem, memq : 'a -> set:'a array -> bool
val of_list : 'a list -> 'a array
val of_seq : 'a Seq.t -> 'a array
val set, unsafe_set : 'a array -> int -> 'a -> unit
val split : ('a * 'b) array -> 'a array * 'b array
val sub : 'a array -> pos:int -> len:int -> 'a array
val to_list : 'a array -> 'a list
val to_seq : 'a array -> 'a Seq.t
val to_seqi : 'a array -> (int * 'a) Seq.t
(* Since OCaml 4.14 or 5 *)
val find_index : f:('a -> bool) -> 'a array -> int option
val find_mapi : f:(int -> 'a -> 'b option) -> 'a array -> 'b option
val init_matrix : dimx:int -> dimy:int -> f:(int -> int -> 'a) -> 'a array array
val map_inplace : f:('a -> 'a) -> 'a array -> unit
val mapi_inplace : f:(int -> 'a -> 'a) -> 'a array -> unit
val shuffle : rand:(int -> int) -> 'a array -> unit
