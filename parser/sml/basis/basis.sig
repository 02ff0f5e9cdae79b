(* An `operator` is an infix primitive. A type variable such as 'number is overloaded: see types.py. *)

(* structure Top *)
datatype 'a option = NONE | SOME of 'a
datatype order = LESS | EQUAL | GREATER
eqtype 'a vector
type default_int = int
exception Bind and Chr and Div and Domain and Empty and Fail of string and Match and Option
  and Overflow and Size and Span and Subscript
operator +, -, * : 'number * 'number -> 'number
operator div, mod : 'integral * 'integral -> 'integral
operator / : real * real -> real
operator <, >, <=, >= : 'ordered * 'ordered -> bool
operator =, <> : ''a * ''a -> bool
operator ^ : string * string -> string
operator @ : 'a list * 'a list -> 'a list
operator := : 'a ref * 'a -> unit
operator andalso, orelse : bool * bool -> bool
operator while : bool * 'a -> unit
val raise : exn -> 'a
val ~ : 'number -> 'number
val abs : 'signed -> 'signed
val ref : 'a -> 'a ref
val not : bool -> bool
val real : int -> real
val floor, ceil, round, trunc : real -> int
val ord : char -> int
val chr : int -> char
val str : char -> string
val size : string -> int
val substring : string * int * int -> string
val concat : string list -> string
val explode : string -> char list
val implode : char list -> string
val print, use : string -> unit
val vector : 'a list -> 'a vector

(* structure Top General *)
val ! : 'a ref -> 'a
val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
val before : 'a * unit -> 'a
val ignore : 'a -> unit
val exnName, exnMessage : exn -> string

(* structure General *)
datatype order = datatype order
exception Bind and Chr and Div and Domain and Fail of string and Match and Overflow and Size
  and Span and Subscript

(* structure Top List *)
val null : 'a list -> bool
val length : 'a list -> int
val hd : 'a list -> 'a
val tl, rev : 'a list -> 'a list
val app : ('a -> unit) -> 'a list -> unit
val map : ('a -> 'b) -> 'a list -> 'b list
val foldl, foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b

(* structure List *)
datatype list = datatype list
exception Empty
val @, revAppend : 'a list * 'a list -> 'a list
val last : 'a list -> 'a
val getItem : 'a list -> ('a * 'a list) option
val nth : 'a list * int -> 'a
val take, drop : 'a list * int -> 'a list
val concat : 'a list list -> 'a list
val mapPartial : ('a -> 'b option) -> 'a list -> 'b list
val find : ('a -> bool) -> 'a list -> 'a option
val filter : ('a -> bool) -> 'a list -> 'a list
val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
val exists, all : ('a -> bool) -> 'a list -> bool
val tabulate : int * (int -> 'a) -> 'a list
val collate : ('a * 'a -> order) -> 'a list * 'a list -> order

(* structure ListPair *)
exception UnequalLengths
val zip, zipEq : 'a list * 'b list -> ('a * 'b) list
val unzip : ('a * 'b) list -> 'a list * 'b list
val app, appEq : ('a * 'b -> unit) -> 'a list * 'b list -> unit
val map, mapEq : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
val foldl, foldr, foldlEq, foldrEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
val all, exists, allEq : ('a * 'b -> bool) -> 'a list * 'b list -> bool

(* structure Top Option *)
val getOpt : 'a option * 'a -> 'a
val isSome : 'a option -> bool
val valOf : 'a option -> 'a

(* structure Option *)
datatype option = datatype option
exception Option
val filter : ('a -> bool) -> 'a -> 'a option
val join : 'a option option -> 'a option
val app : ('a -> unit) -> 'a option -> unit
val map : ('a -> 'b) -> 'a option -> 'b option
val mapPartial : ('a -> 'b option) -> 'a option -> 'b option
val compose : ('a -> 'b) * ('c -> 'a option) -> 'c -> 'b option
val composePartial : ('a -> 'b option) * ('c -> 'a option) -> 'c -> 'b option

(* structure Bool *)
type bool = bool
val not : bool -> bool
val toString : bool -> string
val fromString : string -> bool option
val scan : (char, 'a) StringCvt.reader -> (bool, 'a) StringCvt.reader

(* structure Char *)
type char = char
type string = string
val minChar, maxChar : char
val maxOrd : int
val ord : char -> int
val chr : int -> char
val succ, pred, toLower, toUpper : char -> char
val compare : char * char -> order
val <, <=, >, >= : char * char -> bool
val contains, notContains : string -> char -> bool
val isAscii, isAlpha, isAlphaNum, isCntrl, isDigit, isGraph, isHexDigit, isLower : char -> bool
val isPrint, isSpace, isPunct, isUpper : char -> bool
val toString, toCString : char -> string
val fromString, fromCString : string -> char option
val scan : (char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader

(* structure String *)
type char = char
type string = string
val maxSize : int
val size : string -> int
val sub : string * int -> char
val extract : string * int * int option -> string
val substring : string * int * int -> string
val ^ : string * string -> string
val concat : string list -> string
val concatWith : string -> string list -> string
val str : char -> string
val implode : char list -> string
val explode : string -> char list
val map : (char -> char) -> string -> string
val translate : (char -> string) -> string -> string
val tokens, fields : (char -> bool) -> string -> string list
val isPrefix, isSubstring, isSuffix : string -> string -> bool
val compare : string * string -> order
val collate : (char * char -> order) -> string * string -> order
val <, <=, >, >= : string * string -> bool
val toString, toCString : string -> string
val fromString, fromCString : string -> string option
val scan : (char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader

(* structure StringCvt *)
datatype radix = BIN | OCT | DEC | HEX
datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
type cs
type ('a, 'b) reader = 'b -> ('a * 'b) option
val padLeft, padRight : char -> int -> string -> string
val scanString : ((char, cs) reader -> ('a, cs) reader) -> string -> 'a option
val splitl : (char -> bool) -> (char, 'a) reader -> 'a -> string * 'a
val takel : (char -> bool) -> (char, 'a) reader -> 'a -> string
val dropl : (char -> bool) -> (char, 'a) reader -> 'a -> 'a
val skipWS : (char, 'a) reader -> 'a -> 'a

(* structure IEEEReal *)
exception Unordered
datatype real_order = LESS | EQUAL | GREATER | UNORDERED
datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO

(* structure Int *)
type int = int

(* structure IntInf LargeInt *)
type int = large_int

(* structure Int IntInf LargeInt *)
val toLarge : int -> large_int
val fromLarge : large_int -> int
val toInt : int -> default_int
val fromInt : default_int -> int
val precision : default_int option
val minInt, maxInt : int option
val +, -, *, div, mod, quot, rem, min, max : int * int -> int
val compare : int * int -> order
val <, <=, >, >= : int * int -> bool
val ~, abs : int -> int
val sign : int -> default_int
val sameSign : int * int -> bool
val fmt : StringCvt.radix -> int -> string
val toString : int -> string
val fromString : string -> int option
val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (int, 'a) StringCvt.reader

(* structure IntInf *)
val divMod, quotRem : int * int -> int * int
val pow : int * default_int -> int
val log2 : int -> default_int
val orb, xorb, andb : int * int -> int
val notb : int -> int
val <<, ~>> : int * word -> int

(* structure Word *)
type word = word
val wordSize : int
val toInt, toIntX : word -> int
val fromInt : int -> word
val toLargeInt : word -> large_int
val fromLargeInt : large_int -> word
val +, -, *, div, mod, min, max, andb, orb, xorb, <<, >> : word * word -> word
val notb : word -> word
val compare : word * word -> order
val <, <=, >, >= : word * word -> bool
val toString : word -> string

(* structure Math *)
type real = real
val pi, e : real
val sqrt, sin, cos, tan, asin, acos, atan, exp, ln, log10, sinh, cosh, tanh : real -> real
val atan2, pow : real * real -> real

(* structure Real *)
type real = real
val radix, precision : int
val posInf, negInf, maxFinite, minPos, minNormalPos : real
val +, -, *, /, rem, min, max, copySign, nextAfter : real * real -> real
val *+, *- : real * real * real -> real
val split : real -> {whole : real, frac : real}
val toManExp : real -> {man : real, exp : int}
val fromManExp : {man : real, exp : int} -> real
val toInt : IEEEReal.rounding_mode -> real -> int
val toLargeInt : IEEEReal.rounding_mode -> real -> large_int
val toLarge : real -> real
val fromLarge : IEEEReal.rounding_mode -> real -> real
val class : real -> IEEEReal.float_class
val compareReal : real * real -> IEEEReal.real_order
val scan : (char, 'a) StringCvt.reader -> (real, 'a) StringCvt.reader
val ~, abs, checkFloat, realMod, realFloor, realCeil, realTrunc, realRound : real -> real
val sign, floor, ceil, trunc, round : real -> int
val compare : real * real -> order
val <, <=, >, >=, ==, !=, ?=, unordered, sameSign : real * real -> bool
val isFinite, isNan, isNormal, signBit : real -> bool
val fromInt : int -> real
val fromLargeInt : large_int -> real
val fmt : StringCvt.realfmt -> real -> string
val toString : real -> string
val fromString : string -> real option

(* structure Array *)
type 'a array = 'a array
type 'a vector = 'a vector
val maxLen : int
val array : int * 'a -> 'a array
val fromList : 'a list -> 'a array
val tabulate : int * (int -> 'a) -> 'a array
val length : 'a array -> int
val sub : 'a array * int -> 'a
val update : 'a array * int * 'a -> unit
val vector : 'a array -> 'a vector
val copy : {src : 'a array, dst : 'a array, di : int} -> unit
val copyVec : {src : 'a vector, dst : 'a array, di : int} -> unit
val appi : (int * 'a -> unit) -> 'a array -> unit
val app : ('a -> unit) -> 'a array -> unit
val modifyi : (int * 'a -> 'a) -> 'a array -> unit
val modify : ('a -> 'a) -> 'a array -> unit
val foldli, foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
val foldl, foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
val findi : (int * 'a -> bool) -> 'a array -> (int * 'a) option
val find : ('a -> bool) -> 'a array -> 'a option
val exists, all : ('a -> bool) -> 'a array -> bool
val collate : ('a * 'a -> order) -> 'a array * 'a array -> order

(* structure Vector *)
type 'a vector = 'a vector
val maxLen : int
val fromList : 'a list -> 'a vector
val tabulate : int * (int -> 'a) -> 'a vector
val length : 'a vector -> int
val sub : 'a vector * int -> 'a
val update : 'a vector * int * 'a -> 'a vector
val concat : 'a vector list -> 'a vector
val appi : (int * 'a -> unit) -> 'a vector -> unit
val app : ('a -> unit) -> 'a vector -> unit
val mapi : (int * 'a -> 'b) -> 'a vector -> 'b vector
val map : ('a -> 'b) -> 'a vector -> 'b vector
val foldli, foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b
val foldl, foldr : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
val findi : (int * 'a -> bool) -> 'a vector -> (int * 'a) option
val find : ('a -> bool) -> 'a vector -> 'a option
val exists, all : ('a -> bool) -> 'a vector -> bool
val collate : ('a * 'a -> order) -> 'a vector * 'a vector -> order

(* structure TextIO *)
type instream
type outstream
type vector = string
type elem = char
val stdIn : instream
val stdOut, stdErr : outstream
val openIn, openString : string -> instream
val openOut, openAppend : string -> outstream
val closeIn : instream -> unit
val closeOut, flushOut : outstream -> unit
val input, inputAll : instream -> string
val input1, lookahead : instream -> char option
val inputN : instream * int -> string
val inputLine : instream -> string option
val canInput : instream * int -> int option
val endOfStream : instream -> bool
val output : outstream * string -> unit
val output1 : outstream * char -> unit
val print : string -> unit
