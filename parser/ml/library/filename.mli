val current_dir_name, parent_dir_name, dir_sep, null, temp_dir_name : string
val concat, chop_suffix, temp_file : string -> string -> string
val is_relative, is_implicit : string -> bool
val check_suffix : string -> string -> bool
val extension, remove_extension, chop_extension, basename, dirname, quote : string -> string
val open_temp_file : string -> string -> string * out_channel
val get_temp_dir_name : unit -> string
val set_temp_dir_name : string -> unit
val quote_command : string -> string list -> string
