type t = bytes
val length : bytes -> int
val get, unsafe_get : bytes -> int -> char
val set, unsafe_set : bytes -> int -> char -> unit
val create : int -> bytes
val make : int -> char -> bytes
val init : int -> (int -> char) -> bytes
val empty : bytes
val copy, trim, escaped, uppercase, lowercase, capitalize, uncapitalize, uppercase_ascii,
    lowercase_ascii, capitalize_ascii, uncapitalize_ascii : bytes -> bytes
val of_string, unsafe_of_string : string -> bytes
val to_string, unsafe_to_string : bytes -> string
val sub, extend : bytes -> int -> int -> bytes
val sub_string : bytes -> int -> int -> string
val fill, unsafe_fill : bytes -> int -> int -> char -> unit
val blit, unsafe_blit : bytes -> int -> bytes -> int -> int -> unit
val blit_string, unsafe_blit_string : string -> int -> bytes -> int -> int -> unit
val concat : bytes -> bytes list -> bytes
val cat : bytes -> bytes -> bytes
val iter : (char -> unit) -> bytes -> unit
val iteri : (int -> char -> unit) -> bytes -> unit
val map : (char -> char) -> bytes -> bytes
val mapi : (int -> char -> char) -> bytes -> bytes
val fold_left : ('a -> char -> 'a) -> 'a -> bytes -> 'a
val fold_right : (char -> 'a -> 'a) -> bytes -> 'a -> 'a
val for_all, exists : (char -> bool) -> bytes -> bool
val index, rindex : bytes -> char -> int
val index_opt, rindex_opt : bytes -> char -> int option
val index_from, rindex_from : bytes -> int -> char -> int
val index_from_opt, rindex_from_opt : bytes -> int -> char -> int option
val contains : bytes -> char -> bool
val contains_from, rcontains_from : bytes -> int -> char -> bool
val compare : t -> t -> int
val equal : t -> t -> bool
val split_on_char : char -> bytes -> bytes list
val to_seq : t -> char Seq.t
val to_seqi : t -> (int * char) Seq.t
val of_seq : char Seq.t -> t
val get_uint8, get_int8, get_uint16_ne, get_uint16_be, get_uint16_le, get_int16_ne, get_int16_be,
    get_int16_le : bytes -> int -> int
val get_int32_ne, get_int32_be, get_int32_le : bytes -> int -> int32
val get_int64_ne, get_int64_be, get_int64_le : bytes -> int -> int64
val set_uint8, set_int8, set_uint16_ne, set_uint16_be, set_uint16_le, set_int16_ne, set_int16_be,
    set_int16_le : bytes -> int -> int -> unit
val set_int32_ne, set_int32_be, set_int32_le : bytes -> int -> int32 -> unit
val set_int64_ne, set_int64_be, set_int64_le : bytes -> int -> int64 -> unit
val ends_with : suffix:bytes -> bytes -> bool
val starts_with : prefix:bytes -> bytes -> bool
(* Since OCaml 4.14 or 5 *)
val get_utf_16be_uchar, get_utf_16le_uchar, get_utf_8_uchar : t -> int -> Uchar.utf_decode
val is_valid_utf_16be, is_valid_utf_16le, is_valid_utf_8 : t -> bool
val set_utf_16be_uchar, set_utf_16le_uchar, set_utf_8_uchar : t -> int -> Uchar.t -> int
