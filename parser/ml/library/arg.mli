type spec = Unit of (unit -> unit) | Bool of (bool -> unit) | Set of bool ref | Clear of bool ref |
    String of (string -> unit) | Set_string of string ref | Int of (int -> unit) | Set_int of int
    ref | Float of (float -> unit) | Set_float of float ref | Tuple of spec list | Symbol of string
    list * (string -> unit) | Rest of (string -> unit) | Rest_all of (string list -> unit) | Expand
    of (string -> string array)
type key = string
type doc = string
type usage_msg = string
type anon_fun = string -> unit
exception Help of string
exception Bad of string
val parse, parse_expand : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
val parse_dynamic : (key * spec * doc) list ref -> anon_fun -> usage_msg -> unit
val parse_and_expand_argv_dynamic : int ref -> string array ref -> (key * spec * doc) list ref ->
    anon_fun -> string -> unit
val usage : (key * spec * doc) list -> usage_msg -> unit
val usage_string : (key * spec * doc) list -> usage_msg -> string
val current : int ref
val read_arg, read_arg0 : string -> string array
val write_arg, write_arg0 : string -> string array -> unit
val align : ?limit:int -> (key * spec * doc) list -> (key * spec * doc) list
val parse_argv : ?current:int ref -> string array -> (key * spec * doc) list -> anon_fun ->
    usage_msg -> unit
val parse_argv_dynamic : ?current:int ref -> string array -> (key * spec * doc) list ref -> anon_fun
    -> string -> unit
