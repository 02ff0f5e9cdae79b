(* A queue as two lists, behind a signature that hides them. *)
signature QUEUE = sig
  type 'a queue
  val empty : 'a queue
  val push : 'a * 'a queue -> 'a queue
  val pop : 'a queue -> ('a * 'a queue) option
end

structure Queue :> QUEUE = struct
  type 'a queue = 'a list * 'a list
  val empty = ([], [])
  fun push (x, (front, back)) = (front, x :: back)
  fun pop ([], []) = NONE
    | pop ([], back) = pop (rev back, [])
    | pop (x :: front, back) = SOME (x, (front, back))
end

fun member (x, q) =
  case Queue.pop q of
    NONE => false
  | SOME (y, rest) => x = y orelse member (x, rest)

val found = member (2, foldl Queue.push Queue.empty [1, 2, 3])
