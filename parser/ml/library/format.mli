type formatter
type geometry = { max_indent : int; margin : int }
type stag
type tag = string
type formatter_out_functions = { out_string : string -> int -> int -> unit; out_flush : unit ->
    unit; out_newline : unit -> unit; out_spaces : int -> unit; out_indent : int -> unit }
type formatter_stag_functions = { mark_open_stag : stag -> string; mark_close_stag : stag -> string;
    print_open_stag : stag -> unit; print_close_stag : stag -> unit }
type symbolic_output_item = Output_flush | Output_newline | Output_string of string | Output_spaces
    of int | Output_indent of int
type symbolic_output_buffer
type formatter_tag_functions = { mark_open_tag : tag -> string; mark_close_tag : tag -> string;
    print_open_tag : tag -> unit; print_close_tag : tag -> unit }
val pp_open_box, pp_open_vbox, pp_open_hvbox, pp_open_hovbox, pp_print_int, pp_set_margin,
    pp_set_max_indent, pp_set_max_boxes : formatter -> int -> unit
val open_box, open_vbox, open_hvbox, open_hovbox, print_int, set_margin, set_max_indent,
    set_max_boxes : int -> unit
val pp_close_box, pp_open_hbox, pp_print_space, pp_print_cut, pp_force_newline, pp_print_if_newline,
    pp_print_flush, pp_print_newline, pp_open_tbox, pp_close_tbox, pp_set_tab, pp_print_tab,
    pp_close_stag, pp_close_tag : formatter -> unit -> unit
val close_box, open_hbox, print_space, print_cut, force_newline, print_if_newline, print_flush,
    print_newline, open_tbox, close_tbox, set_tab, print_tab, close_stag, close_tag : unit -> unit
val pp_print_string, pp_set_ellipsis_text, pp_print_text : formatter -> string -> unit
val print_string, set_ellipsis_text : string -> unit
val pp_print_bytes : formatter -> bytes -> unit
val print_bytes : bytes -> unit
val pp_print_as : formatter -> int -> string -> unit
val print_as : int -> string -> unit
val pp_print_float : formatter -> float -> unit
val print_float : float -> unit
val pp_print_char : formatter -> char -> unit
val print_char : char -> unit
val pp_print_bool, pp_set_tags, pp_set_print_tags, pp_set_mark_tags : formatter -> bool -> unit
val print_bool, set_tags, set_print_tags, set_mark_tags : bool -> unit
val pp_print_break, pp_print_tbreak : formatter -> int -> int -> unit
val print_break, print_tbreak : int -> int -> unit
val pp_get_margin, pp_get_max_indent, pp_get_max_boxes : formatter -> unit -> int
val get_margin, get_max_indent, get_max_boxes : unit -> int
val check_geometry : geometry -> bool
val pp_update_geometry : formatter -> (geometry -> geometry) -> unit
val update_geometry : (geometry -> geometry) -> unit
val pp_get_geometry : formatter -> unit -> geometry
val get_geometry : unit -> geometry
val pp_over_max_boxes, pp_get_print_tags, pp_get_mark_tags : formatter -> unit -> bool
val over_max_boxes, get_print_tags, get_mark_tags : unit -> bool
val pp_get_ellipsis_text : formatter -> unit -> string
val get_ellipsis_text, flush_str_formatter : unit -> string
val pp_open_stag : formatter -> stag -> unit
val open_stag : stag -> unit
val pp_set_formatter_out_channel : formatter -> out_channel -> unit
val set_formatter_out_channel : out_channel -> unit
val pp_set_formatter_output_functions : formatter -> (string -> int -> int -> unit) -> (unit ->
    unit) -> unit
val set_formatter_output_functions : (string -> int -> int -> unit) -> (unit -> unit) -> unit
val pp_get_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) * (unit
    -> unit)
val get_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit)
val pp_set_formatter_out_functions : formatter -> formatter_out_functions -> unit
val set_formatter_out_functions : formatter_out_functions -> unit
val pp_get_formatter_out_functions : formatter -> unit -> formatter_out_functions
val get_formatter_out_functions : unit -> formatter_out_functions
val pp_set_formatter_stag_functions : formatter -> formatter_stag_functions -> unit
val set_formatter_stag_functions : formatter_stag_functions -> unit
val pp_get_formatter_stag_functions : formatter -> unit -> formatter_stag_functions
val get_formatter_stag_functions : unit -> formatter_stag_functions
val formatter_of_out_channel : out_channel -> formatter
val std_formatter, err_formatter, str_formatter : formatter
val formatter_of_buffer : Buffer.t -> formatter
val stdbuf : Buffer.t
val make_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter
val formatter_of_out_functions : formatter_out_functions -> formatter
val make_symbolic_output_buffer : unit -> symbolic_output_buffer
val clear_symbolic_output_buffer : symbolic_output_buffer -> unit
val get_symbolic_output_buffer, flush_symbolic_output_buffer : symbolic_output_buffer ->
    symbolic_output_item list
val add_symbolic_output_item : symbolic_output_buffer -> symbolic_output_item -> unit
val formatter_of_symbolic_output_buffer : symbolic_output_buffer -> formatter
val fprintf, ifprintf : formatter -> ('a, formatter, unit) format -> 'a
val printf, eprintf : ('a, formatter, unit) format -> 'a
val sprintf : ('a, unit, string) format -> 'a
val asprintf : ('a, formatter, unit, string) format4 -> 'a
val dprintf : ('a, formatter, unit, formatter -> unit) format4 -> 'a
val kfprintf, ikfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
val kdprintf : ((formatter -> unit) -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
val ksprintf, kprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b
val kasprintf : (string -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
val bprintf : Buffer.t -> ('a, formatter, unit) format -> 'a
val get_all_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit) *
    (unit -> unit) * (int -> unit)
val pp_get_all_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) *
    (unit -> unit) * (unit -> unit) * (int -> unit)
val pp_open_tag : formatter -> tag -> unit
val open_tag : tag -> unit
val pp_set_formatter_tag_functions : formatter -> formatter_tag_functions -> unit
val set_formatter_tag_functions : formatter_tag_functions -> unit
val pp_get_formatter_tag_functions : formatter -> unit -> formatter_tag_functions
val get_formatter_tag_functions : unit -> formatter_tag_functions
val pp_print_either : left:(formatter -> 'a -> unit) -> right:(formatter -> 'b -> unit) -> formatter
    -> ('a, 'b) Either.t -> unit
val pp_print_list : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> (formatter
    -> 'a list -> unit)
val pp_print_option : ?none:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> (formatter
    -> 'a option -> unit)
val pp_print_result : ok:(formatter -> 'a -> unit) -> error:(formatter -> 'b -> unit) -> formatter
    -> ('a, 'b) result -> unit
val pp_print_seq : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> (formatter ->
    'a Seq.t -> unit)
val pp_safe_set_geometry, pp_set_geometry : formatter -> max_indent:int -> margin:int -> unit
val safe_set_geometry, set_geometry : max_indent:int -> margin:int -> unit
val pp_print_custom_break : formatter -> fits:string * int * string -> breaks:string * int * string
    -> unit
(* Since OCaml 4.14 or 5 *)
val get_err_formatter, get_std_formatter, get_str_formatter : unit -> formatter
val get_stdbuf : unit -> Buffer.t
val pp_infinity : int
val pp_print_array : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> (formatter
    -> 'a array -> unit)
val pp_print_iter : ?pp_sep:(formatter -> unit -> unit) -> (('a -> unit) -> 'b -> unit) ->
    (formatter -> 'a -> unit) -> formatter -> 'b -> unit
val pp_print_nothing : formatter -> unit -> unit
val pp_print_substring : pos:int -> len:int -> formatter -> string -> unit
val pp_print_substring_as : pos:int -> len:int -> formatter -> int -> string -> unit
val print_substring : pos:int -> len:int -> string -> unit
val print_substring_as : pos:int -> len:int -> int -> string -> unit
val make_synchronized_formatter : (string -> int -> int -> unit) -> (unit -> unit) ->
    formatter Domain.DLS.key
val synchronized_formatter_of_out_channel : out_channel -> formatter Domain.DLS.key
