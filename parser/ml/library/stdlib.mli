(* The values that every program starts with; `predefined.py` has the types. Each other file here
   is one module, which is read when it is first used. At the left margin, names that share a type
   share a `val`. A name in quotes is one that only the grammar can use. *)

val raise, raise_notrace : exn -> 'a
val invalid_arg, failwith : string -> 'a
val ( = ), ( <> ), ( < ), ( > ), ( <= ), ( >= ), ( == ), ( != ) : 'a -> 'a -> bool
val compare : 'a -> 'a -> int
val min, max : 'a -> 'a -> 'a
val not : bool -> bool
val ( && ), ( & ), ( || ), ( or ) : bool -> bool -> bool
val __LOC__, __FILE__, __MODULE__, __FUNCTION__ : string
val __LINE__, max_int, min_int : int
val __POS__ : string * int * int * int
val __LOC_OF__ : 'a -> string * 'a
val __LINE_OF__ : 'a -> int * 'a
val __POS_OF__ : 'a -> (string * int * int * int) * 'a
val ( |> ) : 'a -> ('a -> 'b) -> 'b
val ( @@ ) : ('a -> 'b) -> 'a -> 'b
val ( ~- ), ( ~+ ), succ, pred, abs, lnot : int -> int
val ( + ), ( - ), ( * ), ( / ), ( mod ), ( land ), ( lor ), ( lxor ), ( lsl ), ( lsr ), ( asr ) :
    int -> int -> int
val ( ~-. ), ( ~+. ), sqrt, exp, log, log10, expm1, log1p, cos, sin, tan, acos, asin, atan, cosh,
    sinh, tanh, acosh, asinh, atanh, ceil, floor, abs_float : float -> float
val ( +. ), ( -. ), ( *. ), ( /. ), ( ** ), atan2, hypot, copysign, mod_float : float -> float ->
    float
val frexp : float -> float * int
val ldexp : float -> int -> float
val modf : float -> float * float
val float, float_of_int : int -> float
val truncate, int_of_float : float -> int
val infinity, neg_infinity, nan, max_float, min_float, epsilon_float : float
val classify_float : float -> fpclass
val ( ^ ) : string -> string -> string
val int_of_char : char -> int
val char_of_int : int -> char
val ignore : 'a -> unit
val string_of_bool : bool -> string
val bool_of_string_opt : string -> bool option
val bool_of_string : string -> bool
val string_of_int : int -> string
val int_of_string_opt : string -> int option
val int_of_string : string -> int
val string_of_float : float -> string
val float_of_string_opt : string -> float option
val float_of_string : string -> float
val fst : 'a * 'b -> 'a
val snd : 'a * 'b -> 'b
val ( @ ) : 'a list -> 'a list -> 'a list
val stdin : in_channel
val stdout, stderr : out_channel
val print_char, prerr_char : char -> unit
val print_string, print_endline, prerr_string, prerr_endline : string -> unit
val print_bytes, prerr_bytes : bytes -> unit
val print_int, prerr_int : int -> unit
val print_float, prerr_float : float -> unit
val print_newline, prerr_newline, flush_all, do_at_exit : unit -> unit
val read_line : unit -> string
val read_int_opt : unit -> int option
val read_int : unit -> int
val read_float_opt : unit -> float option
val read_float : unit -> float
val open_out, open_out_bin : string -> out_channel
val open_out_gen : open_flag list -> int -> string -> out_channel
val flush, close_out, close_out_noerr : out_channel -> unit
val output_char : out_channel -> char -> unit
val output_string : out_channel -> string -> unit
val output_bytes : out_channel -> bytes -> unit
val output : out_channel -> bytes -> int -> int -> unit
val output_substring : out_channel -> string -> int -> int -> unit
val output_byte, output_binary_int, seek_out : out_channel -> int -> unit
val output_value : out_channel -> 'a -> unit
val pos_out, out_channel_length : out_channel -> int
val set_binary_mode_out : out_channel -> bool -> unit
val open_in, open_in_bin : string -> in_channel
val open_in_gen : open_flag list -> int -> string -> in_channel
val input_char : in_channel -> char
val input_line : in_channel -> string
val input : in_channel -> bytes -> int -> int -> int
val really_input, unsafe_really_input : in_channel -> bytes -> int -> int -> unit
val really_input_string : in_channel -> int -> string
val input_byte, input_binary_int, pos_in, in_channel_length : in_channel -> int
val input_value : in_channel -> 'a
val seek_in : in_channel -> int -> unit
val close_in, close_in_noerr : in_channel -> unit
val set_binary_mode_in : in_channel -> bool -> unit
val ref : 'a -> 'a ref
val ( ! ) : 'a ref -> 'a
val ( := ) : 'a ref -> 'a -> unit
val incr, decr : int ref -> unit
val string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string
val format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
val ( ^^ ) : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('f, 'b, 'c, 'e, 'g, 'h) format6 -> ('a, 'b, 'c,
    'd, 'g, 'h) format6
val exit : int -> 'a
val at_exit : (unit -> unit) -> unit
val valid_float_lexem : string -> string

(* Syntax *)
val "default value" : 'a option -> 'a -> 'a
val "while" : bool -> 'a -> unit
val "for to", "for downto" : int -> int -> (int -> 'a) -> unit
val "assert" : bool -> unit
val "assert false" : bool -> 'a

(* TAPL *)
val iszero : int -> bool
val fix : ('a -> 'a) -> 'a
