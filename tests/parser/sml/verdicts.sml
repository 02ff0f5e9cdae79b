(* Each paragraph is a program. Poly/ML says whether it is well typed, and what its types are. *)

fun member (x, []) = false | member (x, y :: ys) = x = y orelse member (x, ys)

fun same (f : int -> int) = f = f

datatype t = F of int -> int  val no = fn (a : t) => a = a

datatype 'a t = N | C of 'a * 'a t ref  val yes = fn (a : (int -> int) ref t) => a = a

exception E  val no = E = E

fun double x = x + x  val y = double 2.0

fun double x = x + x  val y = (double 2.0, double 1)

fun less (a, b) = a < b

val no = [1] < [2]

val w = 0w3 + 0wxF  val c = #"a" < #"b"

fun first p = #1 p

fun first (p : int * bool) = #1 p

fun age {age, ...} = age + 1  val n = age {age = 1}

val p = {2 = true, 1 = 3}  val (a, b) = p

val no = #3 (1, 2)

val no = {a = 1, a = 2}

fun f (x, x) = x

fun f (x : 'a) = x + 1

fun f (x : 'a, y : 'b) = [x, y]

fun f (x : 'a) = x = x

fun f (x : ''a) = x = x

val f = let val id : 'a -> 'a = fn z => z in id id end

val f = fn y => let val id : 'a -> 'a = fn z => z in (id id; fn (z : 'a) => z) end

fun 'a f (x : 'a) = let exception E of 'a in (raise E x) handle E y => y end

exception E of 'a

val r : 'a list ref = ref []

val r = ref []  val () = r := [1]

val s = let val r = ref [] in r := [1]; hd (!r) ^ "" end

val pair = (SOME [], fn x => x)  val wrap = SOME  val cons = op ::

fun get (ref x) = x

infixr 5 +++  fun a +++ b = a :: b  val l = 1 +++ 2 +++ []  nonfix +++  val m = +++ (1, l)

infix 3 oo  fun (f oo g) x = f (g x)

local infix 9 minus  fun a minus b = a - b in val d = 2 * 3 minus 1 end

local val secret = 1 in val shown = secret end  val no = secret

datatype colour = red | green  fun f red = 1 | f green = 2

datatype tree = T of int * forest withtype forest = tree list  fun size (T (n, _)) = n

datatype a = A of b | Z and b = B of a  fun even Z = true | even (A x) = odd x and odd (B x) = even x

abstype box = Box of int with fun wrap n = Box n end  val no = Box 1

abstype box = Box of int with fun wrap n = Box n  fun unwrap (Box n) = n end  val n = unwrap (wrap 1)

val no = let datatype t = K in K end

val rec f = fn 0 => 1 | n => n * f (n - 1)

val rec no = 1 :: no

val x = 1  val x = true and y = x

exception A of int  exception B = A  val n = (raise B 1) handle A n => n

val no = (raise Div) handle 1 => 2

fun count n = let val i = ref 0 in while !i < n do i := !i + 1; !i end

fun f (all as x :: _) = (all, x) | f _ = raise Empty

fun f 1.0 = true

structure S : sig type t val x : t end = struct type t = int val x = 1 end  val n = S.x + 1

structure S :> sig type t val x : t end = struct type t = int val x = 1 end  val n = S.x + 1

structure S :> sig eqtype t val x : t end = struct type t = int val x = 1 end  val b = S.x = S.x

structure S :> sig type t val x : t end = struct type t = int val x = 1 end  val b = S.x = S.x

structure S : sig eqtype t end = struct type t = real end

structure S : sig val x : int end = struct val x = 1 val y = 2 end  val no = S.y

structure S : sig val f : 'a -> 'a end = struct fun f x = x + 1 end

structure S : sig val f : 'a * 'a -> bool end = struct fun f (a, b) = a = b end

structure S : sig datatype t = B | A end = struct datatype t = A | B end  val b = S.A = S.B

structure S : sig type t val A : int -> t end = struct datatype t = A of int end  val a = S.A 1

signature S = sig type t val x : t end
structure A :> S where type t = int = struct type t = int val x = 1 end  val n = A.x + 1

functor F () = struct datatype t = K end  structure A = F () structure B = F ()
val no = [A.K, B.K]

functor F (X : sig end) = struct datatype t = K end  structure E = struct end
structure A = F (E) structure B = F (E)  val no = [A.K, B.K]

signature S = sig type t val x : t end
functor F (structure A : S structure B : S sharing type A.t = B.t) = struct val l = [A.x, B.x] end

signature S = sig type t val x : t end
functor F (structure A : S structure B : S) = struct val l = [A.x, B.x] end

signature S = sig type t val x : t end
functor F (structure A : S structure B : S sharing A = B) = struct end
structure No = F (structure A = struct type t = int val x = 1 end
                  structure B = struct type t = bool val x = true end)

signature A = sig val a : int end  signature B = sig include A val b : int end
structure S : B = struct val b = 1 end

structure S = struct datatype t = K of int end  datatype u = datatype S.t  val K n = S.K 1

structure S = struct val x = 1 val y = "a" end  val z = let open S in (x, y) end

fun f (a : Int.int, b : int Array.array, c : String.string) = (a, b, c)

val big = IntInf.pow (2, 70) + 1  val small = Real.toInt IEEEReal.TO_ZERO 2.5

val words = String.tokens Char.isSpace " a  b"  val pairs = ListPair.zip ([1, 2], words)

fun f x x = x

fun f (x, y) [x] = y

fun f _ _ NONE NONE = 1 | f x y _ _ = 2

datatype t = A and u = A

exception E and E

datatype t = it

structure A = struct end and A = struct end

signature S = sig val x : int val x : int end

fun ('a, 'a) f (x : 'a) = x

val r = {01 = 1}

infix 5 +++  fun a +++ b = a  val x = 1 +++ 2 :: []

infix 5 +++  fun a +++ b = a  val x = (1 +++ 2) :: [] @ []

val f = let open List in fn x => x end  val a = (f 1, f true)

val f = let in fn x => x end  val a = f 1

local fun first r = #1 r  datatype t = A in val y = (first (A, A); 1) end

val w = ~ 0w1  val n = ~ 1  fun negated x = ~ x

val no = abs 0w1
