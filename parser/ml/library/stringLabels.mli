type t = string
val blit, unsafe_blit : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
val capitalize_ascii, escaped, lowercase_ascii, trim, uncapitalize_ascii, uppercase_ascii : string
    -> string
val cat : string -> string -> string
val compare : t -> t -> int
val concat : sep:string -> string list -> string
val contains : string -> char -> bool
val contains_from, rcontains_from : string -> int -> char -> bool
val empty : string
val ends_with : suffix:string -> string -> bool
val equal : t -> t -> bool
val exists, for_all : f:(char -> bool) -> string -> bool
val fold_left : f:('a -> char -> 'a) -> init:'a -> string -> 'a
val fold_right : f:(char -> 'a -> 'a) -> string -> init:'a -> 'a
val get, unsafe_get : string -> int -> char
val get_int16_be, get_int16_le, get_int16_ne, get_int8, get_uint16_be, get_uint16_le, get_uint16_ne,
    get_uint8 : string -> int -> int
val get_int32_be, get_int32_le, get_int32_ne : string -> int -> int32
val get_int64_be, get_int64_le, get_int64_ne : string -> int -> int64
val index, rindex : string -> char -> int
val index_from, rindex_from : string -> int -> char -> int
val index_from_opt, rindex_from_opt : string -> int -> char -> int option
val index_opt, rindex_opt : string -> char -> int option
val init : int -> f:(int -> char) -> string
val iter : f:(char -> unit) -> string -> unit
val iteri : f:(int -> char -> unit) -> string -> unit
val length : string -> int
val make : int -> char -> string
val map : f:(char -> char) -> string -> string
val mapi : f:(int -> char -> char) -> string -> string
val of_bytes : bytes -> string
val of_seq : char Seq.t -> t
val split_on_char : sep:char -> string -> string list
val starts_with : prefix:string -> string -> bool
val sub : string -> pos:int -> len:int -> string
val to_bytes : string -> bytes
val to_seq : t -> char Seq.t
val to_seqi : t -> (int * char) Seq.t
(* Since OCaml 4.14 or 5 *)
val get_utf_16be_uchar, get_utf_16le_uchar, get_utf_8_uchar : t -> int -> Uchar.utf_decode
val hash : t -> int
val is_valid_utf_16be, is_valid_utf_16le, is_valid_utf_8 : t -> bool
val seeded_hash : int -> t -> int
