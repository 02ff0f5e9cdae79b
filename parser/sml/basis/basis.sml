(* What is not here is in runtime.py. A section sees its structure's primitives by their names. *)

(* structure Top General *)
fun (f o g) x = f (g x)
fun x before () = x
fun ignore _ = ()

(* structure Top Option *)
fun getOpt (SOME x, _) = x | getOpt (NONE, x) = x
fun isSome (SOME _) = true | isSome NONE = false
fun valOf (SOME x) = x | valOf NONE = raise Option

(* structure Top List *)
fun null [] = true | null _ = false
fun hd (x :: _) = x | hd [] = raise Empty
fun tl (_ :: rest) = rest | tl [] = raise Empty
fun foldl f total [] = total | foldl f total (x :: rest) = foldl f (f (x, total)) rest
fun rev l = foldl op :: [] l
fun foldr f total l = foldl f total (rev l)
fun length l = foldl (fn (_, n) => n + 1) 0 l
fun app f l = foldl (fn (x, ()) => f x) () l
fun map f l = rev (foldl (fn (x, done) => f x :: done) [] l)

(* structure Top *)
fun str c = implode [c]
fun vector l = Vector.fromList l

(* structure List *)
fun revAppend (l, rest) = foldl op :: rest l
fun last l = hd (rev l)
fun getItem [] = NONE | getItem (x :: rest) = SOME (x, rest)
fun drop (l, 0) = l
  | drop (l, n) = if n < 0 orelse null l then raise Subscript else drop (tl l, n - 1)
fun take (l, 0) = []
  | take (l, n) = if n < 0 orelse null l then raise Subscript else hd l :: take (tl l, n - 1)
fun nth (l, n) = case drop (l, n) of x :: _ => x | [] => raise Subscript
fun concat ls = foldr op @ [] ls
fun mapPartial f l = concat (map (fn x => case f x of SOME y => [y] | NONE => []) l)
fun find p [] = NONE | find p (x :: rest) = if p x then SOME x else find p rest
fun partition p l =
  foldl (fn ((x, holds), (yes, no)) => if holds then (x :: yes, no) else (yes, x :: no))
    ([], []) (rev (map (fn x => (x, p x)) l))
fun filter p l = #1 (partition p l)
fun exists p l = isSome (find p l)
fun all p l = not (exists (not o p) l)
fun tabulate (n, f) =
  let fun from i = if i = n then [] else f i :: from (i + 1) in if n < 0 then raise Size else from 0 end
fun collate order (x :: xs, y :: ys) =
      (case order (x, y) of EQUAL => collate order (xs, ys) | other => other)
  | collate _ (a, b) = Int.compare (length a, length b)
val op @ = op @

(* structure ListPair *)
exception UnequalLengths
fun zip (x :: xs, y :: ys) = (x, y) :: zip (xs, ys) | zip _ = []
fun zipEq (a, b) = if length a = length b then zip (a, b) else raise UnequalLengths
fun unzip l = (List.map #1 l, List.map #2 l)
fun app f ls = List.app f (zip ls) and appEq f ls = List.app f (zipEq ls)
fun map f ls = List.map f (zip ls) and mapEq f ls = List.map f (zipEq ls)
fun folding fold pair f start ls = fold (fn ((x, y), total) => f (x, y, total)) start (pair ls)
fun foldl f = folding List.foldl zip f and foldlEq f = folding List.foldl zipEq f
fun foldr f = folding List.foldr zip f and foldrEq f = folding List.foldr zipEq f
fun all p ls = List.all p (zip ls) and exists p ls = List.exists p (zip ls)
fun allEq p (a, b) = length a = length b andalso all p (a, b)

(* structure Option *)
fun filter p x = if p x then SOME x else NONE
fun mapPartial f (SOME x) = f x | mapPartial _ NONE = NONE
fun join x = mapPartial (fn y => y) x
fun map f x = mapPartial (SOME o f) x
fun app f x = ignore (map f x)
fun compose (f, g) = map f o g and composePartial (f, g) = mapPartial f o g

(* structure Bool *)
fun not b = if b then false else true
fun toString b = if b then "true" else "false"
fun fromString s = List.find (fn b => String.isPrefix (toString b) s) [true, false]

(* structure Char *)
val minChar = #"\000" and maxChar = #"\255" and maxOrd = 255
fun succ c = chr (ord c + 1) and pred c = chr (ord c - 1)
fun contains s c = List.exists (fn d => c = d) (explode s)
fun notContains s c = not (contains s c)
fun from low high c = low <= c andalso c <= high
val isUpper = from #"A" #"Z" and isLower = from #"a" #"z" and isDigit = from #"0" #"9"
val isAscii = from #"\000" #"\127" and isPrint = from #" " #"~" and isGraph = from #"!" #"~"
fun isAlpha c = isUpper c orelse isLower c
fun isAlphaNum c = isAlpha c orelse isDigit c
fun isCntrl c = isAscii c andalso not (isPrint c)
fun isSpace c = c = #" " orelse from #"\t" #"\r" c
fun isPunct c = isGraph c andalso not (isAlphaNum c)
fun toLower c = if isUpper c then chr (ord c + 32) else c
fun toUpper c = if isLower c then chr (ord c - 32) else c
fun isHexDigit c = isDigit c orelse from #"a" #"f" (toLower c)
fun toString c = String.toString (str c)
fun fromString s = Option.mapPartial (List.find (fn _ => true) o explode) (String.fromString s)

(* structure String *)
fun str c = implode [c]
fun sub (s, i) = hd (explode (substring (s, i, 1)))
fun extract (s, i, n) = substring (s, i, getOpt (n, size s - i))
fun translate f s = concat (List.map f (explode s))
fun map f s = translate (str o f) s
fun concatWith _ [] = "" | concatWith gap (s :: rest) = concat (s :: List.map (fn t => gap ^ t) rest)
fun fields p s =
  List.map implode
    (List.foldr (fn (c, l) => if p c then [] :: l else (c :: hd l) :: tl l) [[]] (explode s))
fun tokens p s = List.filter (fn t => t <> "") (fields p s)
fun collate order (a, b) = List.collate order (explode a, explode b)
val op ^ = op ^

(* structure StringCvt *)
fun padding c n s = implode (List.tabulate (Int.max (0, n - size s), fn _ => c))
fun padLeft c n s = padding c n s ^ s and padRight c n s = s ^ padding c n s

(* structure Int *)
val precision = SOME 63 and minInt = SOME ~4611686018427387904 and maxInt = SOME 4611686018427387903

(* structure IntInf LargeInt *)
val precision = NONE and minInt = NONE and maxInt = NONE

(* structure Int IntInf LargeInt *)
fun toLarge n = n
val fromLarge = toLarge and toInt = toLarge and fromInt = toLarge
fun sign n = if n < 0 then ~1 else if n > 0 then 1 else 0
fun sameSign (a, b) = sign a = sign b
fun quot (a, b) = sign a * sign b * (abs a div abs b)
fun rem (a, b) = a - b * quot (a, b)
fun divMod (a, b) = (a div b, a mod b) and quotRem (a, b) = (quot (a, b), rem (a, b))
fun pow (a, n) =
  if n < 0 then quot (1, pow (a, ~ n)) else if n = 0 then 1
  else let val half = pow (a, n div 2) in half * half * (if n mod 2 = 1 then a else 1) end
fun notb n = ~ n - 1
fun << (n, by) = n * pow (2, Word.toInt by) and ~>> (n, by) = n div pow (2, Word.toInt by)
fun toString n = fmt StringCvt.DEC n

(* structure Real *)
fun sign x = if x < 0.0 then ~1 else if x > 0.0 then 1 else 0
fun sameSign (a, b) = signBit a = signBit b
fun fromInt n = real n and fromLargeInt n = real n
fun realFloor x = real (floor x) and realCeil x = real (ceil x)
fun realTrunc x = real (trunc x) and realRound x = real (round x)
fun rem (a, b) = a - b * realTrunc (a / b)
fun toString x = fmt (StringCvt.GEN NONE) x
fun realMod x = x - realTrunc x
fun split x = {whole = realTrunc x, frac = realMod x}
fun copySign (x, like) = if sameSign (x, like) then x else ~ x
fun toInt IEEEReal.TO_NEAREST = round | toInt IEEEReal.TO_NEGINF = floor
  | toInt IEEEReal.TO_POSINF = ceil | toInt IEEEReal.TO_ZERO = trunc
val toLargeInt = toInt
val op / = op /

(* structure Int IntInf LargeInt Real Word Char String *)
fun compare (a, b) = if a < b then LESS else if a > b then GREATER else EQUAL
fun min (a, b) = if a < b then a else b and max (a, b) = if a < b then b else a
val op < = op < and op <= = op <= and op > = op > and op >= = op >=

(* structure Int IntInf LargeInt Real Word *)
val op + = op + and op - = op - and op * = op * and op div = op div and op mod = op mod
val ~ = ~ and abs = abs

(* structure Array Vector *)
fun tabulate shape = fromList (List.tabulate shape)
fun itemsi a = List.tabulate (length a, fn i => (i, sub (a, i)))
fun items a = List.map #2 (itemsi a)
fun appi f a = ignore (List.tabulate (length a, fn i => f (i, sub (a, i))))
fun app f a = appi (f o #2) a
fun foldli f start a = List.foldl (fn ((i, x), total) => f (i, x, total)) start (itemsi a)
fun foldri f start a = List.foldr (fn ((i, x), total) => f (i, x, total)) start (itemsi a)
fun foldl f start a = List.foldl f start (items a) and foldr f start a = List.foldr f start (items a)
fun findi p a = List.find p (itemsi a) and find p a = List.find p (items a)
fun exists p a = List.exists p (items a) and all p a = List.all p (items a)
fun collate order (a, b) = List.collate order (items a, items b)

(* structure Array *)
fun array (n, x) = tabulate (n, fn _ => x)
fun vector a = Vector.fromList (items a)
fun modifyi f a = appi (fn (i, x) => update (a, i, f (i, x))) a
fun modify f a = modifyi (f o #2) a
fun copyVec {src, dst, di} = Vector.appi (fn (i, x) => update (dst, di + i, x)) src
fun copy {src, dst, di} = copyVec {src = vector src, dst = dst, di = di}

(* structure Vector *)
fun mapi f v = fromList (List.map f (itemsi v))
fun map f v = mapi (f o #2) v
fun update (v, at, x) = (sub (v, at); mapi (fn (i, y) => if i = at then x else y) v)
fun concat vs = fromList (List.concat (List.map items vs))
