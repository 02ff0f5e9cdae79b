val current_dir_name, parent_dir_name, dir_sep, null, temp_dir_name : string
val concat, chop_suffix : string -> string -> string
val is_relative, is_implicit : string -> bool
val check_suffix : string -> string -> bool
val extension, remove_extension, chop_extension, basename, dirname, quote : string -> string
val get_temp_dir_name : unit -> string
val set_temp_dir_name : string -> unit
val chop_suffix_opt : suffix:string -> string -> string option
val open_temp_file : ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string ->
    string * out_channel
val quote_command : string -> ?stdin:string -> ?stdout:string -> ?stderr:string -> string list ->
    string
val temp_file : ?temp_dir:string -> string -> string -> string
(* Since OCaml 4.14 or 5 *)
val temp_dir : ?temp_dir:string -> ?perms:int -> string -> string -> string
