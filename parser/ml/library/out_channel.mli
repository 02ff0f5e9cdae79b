(* Since OCaml 4.14 or 5 *)
type t = out_channel
type nonrec open_flag = open_flag = Open_rdonly | Open_wronly | Open_append | Open_creat
  | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock
val close, close_noerr, flush : t -> unit
val flush_all : unit -> unit
val is_binary_mode, is_buffered, isatty : t -> bool
val length, pos : t -> int64
val open_bin, open_text : string -> t
val open_gen : open_flag list -> int -> string -> t
val output : t -> bytes -> int -> int -> unit
val output_byte : t -> int -> unit
val output_bytes : t -> bytes -> unit
val output_char : t -> char -> unit
val output_string : t -> string -> unit
val output_substring : t -> string -> int -> int -> unit
val seek : t -> int64 -> unit
val set_binary_mode, set_buffered : t -> bool -> unit
val stderr, stdout : t
val with_open_bin, with_open_text : string -> (t -> 'a) -> 'a
val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
