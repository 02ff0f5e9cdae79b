type t = string
val make : int -> char -> string
val init : int -> (int -> char) -> string
val empty : string
val of_bytes : bytes -> string
val to_bytes : string -> bytes
val length : string -> int
val get, unsafe_get : string -> int -> char
val concat : string -> string list -> string
val cat : string -> string -> string
val equal : t -> t -> bool
val compare : t -> t -> int
val contains_from, rcontains_from : string -> int -> char -> bool
val contains : string -> char -> bool
val sub : string -> int -> int -> string
val split_on_char : char -> string -> string list
val map : (char -> char) -> string -> string
val mapi : (int -> char -> char) -> string -> string
val fold_left : ('a -> char -> 'a) -> 'a -> string -> 'a
val fold_right : (char -> 'a -> 'a) -> string -> 'a -> 'a
val for_all, exists : (char -> bool) -> string -> bool
val trim, escaped, uppercase_ascii, lowercase_ascii, capitalize_ascii, uncapitalize_ascii, copy,
    uppercase, lowercase, capitalize, uncapitalize : string -> string
val iter : (char -> unit) -> string -> unit
val iteri : (int -> char -> unit) -> string -> unit
val index_from, rindex_from : string -> int -> char -> int
val index_from_opt, rindex_from_opt : string -> int -> char -> int option
val index, rindex : string -> char -> int
val index_opt, rindex_opt : string -> char -> int option
val to_seq : t -> char Seq.t
val to_seqi : t -> (int * char) Seq.t
val of_seq : char Seq.t -> t
val create : int -> bytes
val set, unsafe_set : bytes -> int -> char -> unit
val blit, unsafe_blit : string -> int -> bytes -> int -> int -> unit
val fill, unsafe_fill : bytes -> int -> int -> char -> unit
val get_uint8, get_int8, get_uint16_ne, get_uint16_be, get_uint16_le, get_int16_ne, get_int16_be,
    get_int16_le : string -> int -> int
val get_int32_ne, get_int32_be, get_int32_le : string -> int -> int32
val get_int64_ne, get_int64_be, get_int64_le : string -> int -> int64
val ends_with : suffix:string -> string -> bool
val starts_with : prefix:string -> string -> bool
(* Since OCaml 4.14 or 5 *)
val get_utf_16be_uchar, get_utf_16le_uchar, get_utf_8_uchar : t -> int -> Uchar.utf_decode
val hash : t -> int
val is_valid_utf_16be, is_valid_utf_16le, is_valid_utf_8 : t -> bool
val seeded_hash : int -> t -> int
