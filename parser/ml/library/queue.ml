(* Items leave from the front, and join the back, which is in reverse. *)
let create () = { front__ = []; back = []; size = 0 }
let add x q = q.back <- x :: q.back; q.size <- q.size + 1
let peek_opt q =
  (match q.front__ with [] -> q.front__ <- List.rev q.back; q.back <- [] | _ -> ());
  List.nth_opt q.front__ 0
let take_opt q =
  Option.map (fun x -> q.front__ <- List.tl q.front__; q.size <- q.size - 1; x) (peek_opt q)
let present = function Some x -> x | None -> raise Empty
let peek q = present (peek_opt q)
let take q = present (take_opt q)
let push = add and pop = take and top = peek
let clear q = q.front__ <- []; q.back <- []; q.size <- 0
let copy q = { q with size = q.size }
let length q = q.size
let is_empty q = q.size = 0
let items q = q.front__ @ List.rev q.back
let iter f q = List.iter f (items q)
let fold f start q = List.fold_left f start (items q)
let transfer q other = iter (fun x -> add x other) q; clear q
let to_seq q = List.to_seq (items q)
let add_seq q items = Seq.iter (fun x -> add x q) items
let of_seq items = let q = create () in add_seq q items; q
let drop q = ignore (take q)
