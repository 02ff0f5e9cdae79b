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
let uncons s = match s () with Nil -> None | Cons (x, s) -> Some (x, s)
let is_empty s = Option.is_none (uncons s)
let length s = fold_left (fun n _ -> n + 1) 0 s
let rec iterate f x () = Cons (x, fun () -> iterate f (f x) ())
let ints n = iterate succ n
let repeat x = iterate Fun.id x
let rec forever f () = let x = f () in Cons (x, forever f)
let cycle s () = if is_empty s then Nil else concat (repeat s) ()
let rec map2 f a b () = match a () with
  | Nil -> Nil
  | Cons (x, a) -> (match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))
let zip a b = map2 (fun x y -> x, y) a b
let unzip s = map fst s, map snd s
let split = unzip
let mapi f s = map2 f (ints 0) s
let iteri f s = iter ignore (mapi f s)
let iter2 f a b = iter ignore (map2 f a b)
let fold_left2 f start a b = fold_left (fun total (x, y) -> f total x y) start (zip a b)
let fold_lefti f start s = fold_left2 f start (ints 0) s
let find_map f s = Option.map fst (uncons (filter_map f s))
let find p s = find_map Option.some (filter p s)
let find_mapi f s = find_map Fun.id (mapi f s)
let find_index p s = find_mapi (fun i x -> if p x then Some i else None) s
let exists p s = not (is_empty (filter p s))
let for_all p s = not (exists (Fun.negate p) s)
let exists2 p a b = exists Fun.id (map2 p a b)
let for_all2 p a b = for_all Fun.id (map2 p a b)
let rec take_while p s () =
  match s () with Cons (x, s) when p x -> Cons (x, take_while p s) | _ -> Nil
let rec drop_while p s () = match s () with Cons (x, s) when p x -> drop_while p s () | rest -> rest
let below name n = if n < 0 then invalid_arg name else take_while (fun i -> i < n) (ints 0)
let init n f = map f (below "Seq.init" n)
let take n s = map2 (fun _ x -> x) (below "Seq.take" n) s
let drop n s =
  if n < 0 then invalid_arg "Seq.drop" else map snd (drop_while (fun (i, _) -> i < n) (zip (ints 0) s))
let rec scan f total s () =
  Cons (total, fun () -> match s () with Nil -> Nil | Cons (x, s) -> scan f (f total x) s ())
let map_product f a b = flat_map (fun x -> map (f x) b) a
let product a b = map_product (fun x y -> x, y) a b
let rec interleave a b () = match a () with Nil -> b () | Cons (x, a) -> Cons (x, interleave b a)
let partition p s = filter p s, filter (Fun.negate p) s
let rec compare order a b = match a (), b () with
  | Nil, Nil -> 0
  | Nil, _ -> -1
  | _, Nil -> 1
  | Cons (x, a), Cons (y, b) -> (match order x y with 0 -> compare order a b | sign -> sign)
let equal eq a b = compare (fun x y -> if eq x y then 0 else 1) a b = 0
let partition_map f s = let s = map f s in filter_map Either.find_left s, filter_map Either.find_right s
let rec group eq s () = match s () with
  | Nil -> Nil
  | Cons (x, s) -> Cons (cons x (take_while (eq x) s), group eq (drop_while (eq x) s))
let rec sorted_merge order a b () = match a (), b () with
  | Nil, rest | rest, Nil -> rest
  | Cons (x, a), Cons (y, b) ->
    if order x y <= 0 then Cons (x, sorted_merge order a (cons y b))
    else Cons (y, sorted_merge order (cons x a) b)
let rec transpose rows () =
  let heads, tails = unzip (filter_map uncons rows) in
  if is_empty heads then Nil else Cons (heads, transpose tails)
let on_tail f = function Nil -> Nil | Cons (x, s) -> Cons (x, f s)
let rec memoize s = let node = lazy (on_tail memoize (s ())) in fun () -> Lazy.force node
let rec once s =
  let is_used = ref false in
  fun () -> if !is_used then raise Forced_twice; is_used := true; on_tail once (s ())
let of_dispenser next = unfold (fun () -> Option.map (fun x -> x, ()) (next ())) ()
let to_dispenser s =
  let rest = ref s in fun () -> Option.map (fun (x, s) -> rest := s; x) (uncons !rest)
