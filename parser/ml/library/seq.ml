let empty () = Nil
let return x () = Cons (x, empty)
let cons x s () = Cons (x, s)
let rec append a b () = match a () with Nil -> b () | Cons (x, a) -> Cons (x, append a b)
let rec filter_map f s () = match s () with
  | Nil -> Nil
  | Cons (x, s) -> (match f x with None -> filter_map f s () | Some y -> Cons (y, filter_map f s))
let map f s = filter_map (fun x -> Some (f x)) s
let filter p s = filter_map (fun x -> if p x then Some x else None) s
let rec concat s () = match s () with Nil -> Nil | Cons (x, s) -> append x (concat s) ()
let flat_map f s = concat (map f s)
let concat_map = flat_map
let rec fold_left f total s =
  match s () with Nil -> total | Cons (x, s) -> fold_left f (f total x) s
let iter f s = fold_left (fun () -> f) () s
let rec unfold f seed () =
  match f seed with None -> Nil | Some (x, seed) -> Cons (x, unfold f seed)
