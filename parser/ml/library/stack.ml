let create () = { items__ = [] }
let push x s = s.items__ <- x :: s.items__
let top_opt s = List.nth_opt s.items__ 0
let pop_opt s = match s.items__ with [] -> None | x :: rest -> s.items__ <- rest; Some x
let present = function Some x -> x | None -> raise Empty
let top s = present (top_opt s)
let pop s = present (pop_opt s)
let clear s = s.items__ <- []
let copy s = { items__ = s.items__ }
let is_empty s = Option.is_none (top_opt s)
let length s = List.length s.items__
let iter f s = List.iter f s.items__
let fold f start s = List.fold_left f start s.items__
let to_seq s = List.to_seq s.items__
let add_seq s items = Seq.iter (fun x -> push x s) items
let of_seq items = let s = create () in add_seq s items; s
let drop s = ignore (pop s)
