type t
type raw_data = nativeint
val repr : 'a -> t
val obj : t -> 'a
val magic : 'a -> 'b
val is_block, is_int : t -> bool
val tag, size, reachable_words : t -> int
val field : t -> int -> t
val set_field : t -> int -> t -> unit
val set_tag, truncate : t -> int -> unit
val double_field : t -> int -> float
val set_double_field : t -> int -> float -> unit
val raw_field : t -> int -> raw_data
val set_raw_field : t -> int -> raw_data -> unit
val new_block : int -> int -> t
val dup : t -> t
val add_offset : t -> Int32.t -> t
val with_tag : int -> t -> t
val first_non_constant_constructor_tag, last_non_constant_constructor_tag, lazy_tag, closure_tag,
    object_tag, infix_tag, forward_tag, no_scan_tag, abstract_tag, string_tag, double_tag,
    double_array_tag, custom_tag, final_tag, int_tag, out_of_heap_tag, unaligned_tag : int
val extension_constructor : 'a -> extension_constructor
val extension_name : extension_constructor -> string
val extension_id : extension_constructor -> int
val marshal : t -> bytes
val unmarshal : bytes -> int -> t * int
(* Since OCaml 4.14 or 5 *)
val cont_tag, forcing_tag : int
