type t = bytes
val blit, unsafe_blit : src:bytes -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
val blit_string, unsafe_blit_string : src:string -> src_pos:int -> dst:bytes -> dst_pos:int ->
    len:int -> unit
val capitalize_ascii, copy, escaped, lowercase_ascii, trim, uncapitalize_ascii, uppercase_ascii :
    bytes -> bytes
val cat : bytes -> bytes -> bytes
val compare : t -> t -> int
val concat : sep:bytes -> bytes list -> bytes
val contains : bytes -> char -> bool
val contains_from, rcontains_from : bytes -> int -> char -> bool
val create : int -> bytes
val empty : bytes
val ends_with : suffix:bytes -> bytes -> bool
val equal : t -> t -> bool
val exists, for_all : f:(char -> bool) -> bytes -> bool
val extend : bytes -> left:int -> right:int -> bytes
val fill, unsafe_fill : bytes -> pos:int -> len:int -> char -> unit
val fold_left : f:('a -> char -> 'a) -> init:'a -> bytes -> 'a
val fold_right : f:(char -> 'a -> 'a) -> bytes -> init:'a -> 'a
val get, unsafe_get : bytes -> int -> char
val get_int16_be, get_int16_le, get_int16_ne, get_int8, get_uint16_be, get_uint16_le, get_uint16_ne,
    get_uint8 : bytes -> int -> int
val get_int32_be, get_int32_le, get_int32_ne : bytes -> int -> int32
val get_int64_be, get_int64_le, get_int64_ne : bytes -> int -> int64
val index, rindex : bytes -> char -> int
val index_from, rindex_from : bytes -> int -> char -> int
val index_from_opt, rindex_from_opt : bytes -> int -> char -> int option
val index_opt, rindex_opt : bytes -> char -> int option
val init : int -> f:(int -> char) -> bytes
val iter : f:(char -> unit) -> bytes -> unit
val iteri : f:(int -> char -> unit) -> bytes -> unit
val length : bytes -> int
val make : int -> char -> bytes
val map : f:(char -> char) -> bytes -> bytes
val mapi : f:(int -> char -> char) -> bytes -> bytes
val of_seq : char Seq.t -> t
val of_string, unsafe_of_string : string -> bytes
val set, unsafe_set : bytes -> int -> char -> unit
val set_int16_be, set_int16_le, set_int16_ne, set_int8, set_uint16_be, set_uint16_le, set_uint16_ne,
    set_uint8 : bytes -> int -> int -> unit
val set_int32_be, set_int32_le, set_int32_ne : bytes -> int -> int32 -> unit
val set_int64_be, set_int64_le, set_int64_ne : bytes -> int -> int64 -> unit
val split_on_char : sep:char -> bytes -> bytes list
val starts_with : prefix:bytes -> bytes -> bool
val sub : bytes -> pos:int -> len:int -> bytes
val sub_string : bytes -> pos:int -> len:int -> string
val to_seq : t -> char Seq.t
val to_seqi : t -> (int * char) Seq.t
val to_string, unsafe_to_string : bytes -> string
(* Since OCaml 4.14 or 5 *)
val get_utf_16be_uchar, get_utf_16le_uchar, get_utf_8_uchar : t -> int -> Uchar.utf_decode
val is_valid_utf_16be, is_valid_utf_16le, is_valid_utf_8 : t -> bool
val set_utf_16be_uchar, set_utf_16le_uchar, set_utf_8_uchar : t -> int -> Uchar.t -> int
