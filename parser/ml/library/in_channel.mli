(* Since OCaml 4.14 or 5 *)
type t = in_channel
type nonrec open_flag = open_flag = Open_rdonly | Open_wronly | Open_append | Open_creat
  | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock
val close, close_noerr : t -> unit
val fold_lines : ('a -> string -> 'a) -> 'a -> t -> 'a
val input : t -> bytes -> int -> int -> int
val input_all : t -> string
val input_byte : t -> int option
val input_char : t -> char option
val input_line : t -> string option
val input_lines : t -> string list
val is_binary_mode, isatty : t -> bool
val length, pos : t -> int64
val open_bin, open_text : string -> t
val open_gen : open_flag list -> int -> string -> t
val really_input : t -> bytes -> int -> int -> unit option
val really_input_string : t -> int -> string option
val seek : t -> int64 -> unit
val set_binary_mode : t -> bool -> unit
val stdin : t
val with_open_bin, with_open_text : string -> (t -> 'a) -> 'a
val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
