(* Since OCaml 4.14 or 5 *)
type 'a t
val add_last : 'a t -> 'a -> unit
val append : 'a t -> 'a t -> unit
val append_array : 'a t -> 'a array -> unit
val append_iter : 'a t -> (('a -> unit) -> 'b -> unit) -> 'b -> unit
val append_list : 'a t -> 'a list -> unit
val append_seq : 'a t -> 'a Seq.t -> unit
val capacity, length : 'a t -> int
val clear, fit_capacity, remove_last, reset : 'a t -> unit
val copy : 'a t -> 'a t
val create : unit -> 'a t
val ensure_capacity, ensure_extra_capacity, set_capacity, truncate : 'a t -> int -> unit
val exists, for_all : ('a -> bool) -> 'a t -> bool
val filter : ('a -> bool) -> 'a t -> 'a t
val filter_map : ('a -> 'b option) -> 'a t -> 'b t
val find_last, pop_last_opt : 'a t -> 'a option
val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b t -> 'a
val fold_right : ('a -> 'b -> 'b) -> 'a t -> 'b -> 'b
val get : 'a t -> int -> 'a
val get_last, pop_last : 'a t -> 'a
val init : int -> (int -> 'a) -> 'a t
val is_empty : 'a t -> bool
val iter : ('a -> unit) -> 'a t -> unit
val iteri : (int -> 'a -> unit) -> 'a t -> unit
val make : int -> 'a -> 'a t
val map : ('a -> 'b) -> 'a t -> 'b t
val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
val of_array : 'a array -> 'a t
val of_list : 'a list -> 'a t
val of_seq : 'a Seq.t -> 'a t
val set : 'a t -> int -> 'a -> unit
val to_array : 'a t -> 'a array
val to_list : 'a t -> 'a list
val to_seq, to_seq_reentrant, to_seq_rev, to_seq_rev_reentrant : 'a t -> 'a Seq.t
val blit : src:'a t -> src_pos:int -> dst:'a t -> dst_pos:int -> len:int -> unit
val mem, memq : 'a -> 'a t -> bool
val find_opt : ('a -> bool) -> 'a t -> 'a option
val find_index : ('a -> bool) -> 'a t -> int option
val find_map : ('a -> 'b option) -> 'a t -> 'b option
val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
