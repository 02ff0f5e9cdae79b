(* The names that every ML program starts with.
   Names that share a type share a line. A name in quotes is one that only the grammar can use.
   `= "raises"` marks what the mode relaxed, like OCaml, counts as a value when it is applied. *)

type 'a option = None | Some of 'a
type ('a, 'b) result = Ok of 'a | Error of 'b
type bytes and in_channel and out_channel and Format.formatter and Random.State.t

exception Not_found
exception Exit
exception Division_by_zero
exception End_of_file
exception Stack_overflow
exception Failure of string
exception Invalid_argument of string
exception Sys_error of string
exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)

(* Syntax *)
val "while" : bool -> 'a -> unit
val "for to", "for downto" : int -> int -> (int -> 'a) -> unit
val "assert" : bool -> unit = "raises"
val "assert false" : bool -> 'a = "raises"

(* TAPL *)
val iszero : int -> bool
val fix : ('a -> 'a) -> 'a

(* Control *)
val raise, raise_notrace : exn -> 'a = "raises"
val failwith, invalid_arg : string -> 'a
val exit : int -> 'a
val ignore : 'a -> unit
val ( |> ) : 'a -> ('a -> 'b) -> 'b
val ( @@ ) : ('a -> 'b) -> 'a -> 'b
val Fun.id : 'a -> 'a
val Fun.const : 'a -> 'b -> 'a
val Fun.flip : ('a -> 'b -> 'c) -> 'b -> 'a -> 'c

(* Comparison and truth *)
val ( = ), ( <> ), ( < ), ( > ), ( <= ), ( >= ), ( == ), ( != ) : 'a -> 'a -> bool
val compare : 'a -> 'a -> int
val min, max : 'a -> 'a -> 'a
val not : bool -> bool
val ( && ), ( || ), ( & ), ( or ) : bool -> bool -> bool

(* Numbers *)
val ( + ), ( - ), ( * ), ( / ), ( mod ), ( land ), ( lor ), ( lxor ), ( lsl ), ( lsr ), ( asr )
  : int -> int -> int
val ( ~- ), ( ~+ ), succ, pred, abs, lnot : int -> int
val max_int, min_int : int
val ( +. ), ( -. ), ( *. ), ( /. ), ( ** ), atan2, hypot, mod_float, copysign
  : float -> float -> float
val ( ~-. ), ( ~+. ), sqrt, exp, expm1, log, log10, log1p, sin, cos, tan, asin, acos, atan,
  sinh, cosh, tanh, ceil, floor, abs_float : float -> float
val infinity, neg_infinity, nan, max_float, min_float, epsilon_float, Float.pi : float
val modf : float -> float * float
val frexp : float -> float * int
val ldexp : float -> int -> float

(* Conversions *)
val float, float_of_int : int -> float
val truncate, int_of_float : float -> int
val int_of_char, Char.code : char -> int
val char_of_int, Char.chr : int -> char
val string_of_int : int -> string
val string_of_float : float -> string
val string_of_bool : bool -> string
val int_of_string : string -> int
val int_of_string_opt : string -> int option
val float_of_string : string -> float
val float_of_string_opt : string -> float option
val bool_of_string : string -> bool

(* Pairs and references *)
val fst : 'a * 'b -> 'a
val snd : 'a * 'b -> 'b
val ref : 'a -> 'a ref
val ( ! ) : 'a ref -> 'a
val ( := ) : 'a ref -> 'a -> unit
val incr, decr : int ref -> unit

(* Input and output *)
val print_string, print_endline, prerr_string, prerr_endline : string -> unit
val print_int : int -> unit
val print_float : float -> unit
val print_char : char -> unit
val print_newline, prerr_newline, flush_all : unit -> unit
val read_line : unit -> string
val read_int : unit -> int
val read_float : unit -> float
val stdin : in_channel
val stdout, stderr : out_channel
val open_in, open_in_bin : string -> in_channel
val open_out, open_out_bin : string -> out_channel
val close_in : in_channel -> unit
val close_out, flush : out_channel -> unit
val input_line : in_channel -> string
val input_char : in_channel -> char
val output_string : out_channel -> string -> unit
val output_char : out_channel -> char -> unit
val output_byte : out_channel -> int -> unit

val Printf.printf, Printf.eprintf : ('a, out_channel, unit) format -> 'a
val Printf.fprintf : out_channel -> ('a, out_channel, unit) format -> 'a
val Printf.sprintf, Format.sprintf : ('a, unit, string) format -> 'a
val Format.printf, Format.eprintf : ('a, Format.formatter, unit) format -> 'a
val Format.fprintf : Format.formatter -> ('a, Format.formatter, unit) format -> 'a
val Format.std_formatter, Format.err_formatter : Format.formatter

(* List *)
val ( @ ), List.append, List.rev_append : 'a list -> 'a list -> 'a list
val List.length : 'a list -> int
val List.cons : 'a -> 'a list -> 'a list
val List.hd : 'a list -> 'a
val List.tl, List.rev : 'a list -> 'a list
val List.nth : 'a list -> int -> 'a
val List.nth_opt : 'a list -> int -> 'a option
val List.init : int -> (int -> 'a) -> 'a list
val List.concat, List.flatten : 'a list list -> 'a list
val List.iter : ('a -> unit) -> 'a list -> unit
val List.iteri : (int -> 'a -> unit) -> 'a list -> unit
val List.map, List.rev_map : ('a -> 'b) -> 'a list -> 'b list
val List.mapi : (int -> 'a -> 'b) -> 'a list -> 'b list
val List.filter_map : ('a -> 'b option) -> 'a list -> 'b list
val List.concat_map : ('a -> 'b list) -> 'a list -> 'b list
val List.fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a
val List.fold_right : ('a -> 'b -> 'b) -> 'a list -> 'b -> 'b
val List.iter2 : ('a -> 'b -> unit) -> 'a list -> 'b list -> unit
val List.map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
val List.fold_left2 : ('a -> 'b -> 'c -> 'a) -> 'a -> 'b list -> 'c list -> 'a
val List.fold_right2 : ('a -> 'b -> 'c -> 'c) -> 'a list -> 'b list -> 'c -> 'c
val List.for_all, List.exists : ('a -> bool) -> 'a list -> bool
val List.for_all2, List.exists2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
val List.mem, List.memq : 'a -> 'a list -> bool
val List.find : ('a -> bool) -> 'a list -> 'a
val List.find_opt : ('a -> bool) -> 'a list -> 'a option
val List.find_map : ('a -> 'b option) -> 'a list -> 'b option
val List.filter, List.find_all : ('a -> bool) -> 'a list -> 'a list
val List.filteri : (int -> 'a -> bool) -> 'a list -> 'a list
val List.partition : ('a -> bool) -> 'a list -> 'a list * 'a list
val List.assoc : 'a -> ('a * 'b) list -> 'b
val List.assoc_opt : 'a -> ('a * 'b) list -> 'b option
val List.mem_assoc : 'a -> ('a * 'b) list -> bool
val List.remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
val List.split : ('a * 'b) list -> 'a list * 'b list
val List.combine : 'a list -> 'b list -> ('a * 'b) list
val List.sort, List.stable_sort, List.fast_sort, List.sort_uniq
  : ('a -> 'a -> int) -> 'a list -> 'a list
val List.merge : ('a -> 'a -> int) -> 'a list -> 'a list -> 'a list

(* String and Char *)
val ( ^ ) : string -> string -> string
val String.length : string -> int
val String.get : string -> int -> char
val String.set : bytes -> int -> char -> unit
val String.make : int -> char -> string
val String.init : int -> (int -> char) -> string
val String.sub : string -> int -> int -> string
val String.concat : string -> string list -> string
val String.split_on_char : char -> string -> string list
val String.iter : (char -> unit) -> string -> unit
val String.map : (char -> char) -> string -> string
val String.trim, String.escaped, String.uppercase_ascii, String.lowercase_ascii,
  String.capitalize_ascii, String.uncapitalize_ascii, String.uppercase, String.lowercase,
  String.capitalize : string -> string
val String.index, String.rindex : string -> char -> int
val String.index_opt : string -> char -> int option
val String.contains : string -> char -> bool
val String.compare : string -> string -> int
val String.equal : string -> string -> bool
val Char.escaped : char -> string
val Char.uppercase_ascii, Char.lowercase_ascii, Char.uppercase, Char.lowercase : char -> char
val Char.compare : char -> char -> int
val Char.equal : char -> char -> bool

(* Array *)
val Array.length : 'a array -> int
val Array.get : 'a array -> int -> 'a
val Array.set : 'a array -> int -> 'a -> unit
val Array.make : int -> 'a -> 'a array
val Array.init : int -> (int -> 'a) -> 'a array
val Array.make_matrix : int -> int -> 'a -> 'a array array
val Array.append : 'a array -> 'a array -> 'a array
val Array.concat : 'a array list -> 'a array
val Array.sub : 'a array -> int -> int -> 'a array
val Array.copy : 'a array -> 'a array
val Array.fill : 'a array -> int -> int -> 'a -> unit
val Array.blit : 'a array -> int -> 'a array -> int -> int -> unit
val Array.to_list : 'a array -> 'a list
val Array.of_list : 'a list -> 'a array
val Array.iter : ('a -> unit) -> 'a array -> unit
val Array.iteri : (int -> 'a -> unit) -> 'a array -> unit
val Array.map : ('a -> 'b) -> 'a array -> 'b array
val Array.mapi : (int -> 'a -> 'b) -> 'a array -> 'b array
val Array.fold_left : ('a -> 'b -> 'a) -> 'a -> 'b array -> 'a
val Array.fold_right : ('a -> 'b -> 'b) -> 'a array -> 'b -> 'b
val Array.for_all, Array.exists : ('a -> bool) -> 'a array -> bool
val Array.mem : 'a -> 'a array -> bool
val Array.sort : ('a -> 'a -> int) -> 'a array -> unit

(* Option *)
val Option.some : 'a -> 'a option
val Option.get : 'a option -> 'a
val Option.is_some, Option.is_none : 'a option -> bool
val Option.map : ('a -> 'b) -> 'a option -> 'b option
val Option.bind : 'a option -> ('a -> 'b option) -> 'b option
val Option.join : 'a option option -> 'a option
val Option.iter : ('a -> unit) -> 'a option -> unit
val Option.to_list : 'a option -> 'a list

(* Random, Printexc and Sys *)
val Random.init : int -> unit
val Random.self_init : unit -> unit
val Random.int : int -> int
val Random.float : float -> float
val Random.bool : unit -> bool
val Random.State.make : int array -> Random.State.t
val Random.State.int : Random.State.t -> int -> int
val Random.State.float : Random.State.t -> float -> float
val Random.State.bool : Random.State.t -> bool
val Printexc.to_string : exn -> string
val Sys.argv : string array
val Sys.command : string -> int
val Sys.time : unit -> float
val Sys.getenv : string -> string
val Sys.file_exists : string -> bool
val Sys.remove : string -> unit
