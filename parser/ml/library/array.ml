let find_map f a =
  let rec from i =
    if i = length a then None else match f (get a i) with None -> from (i + 1) | found -> found in
  from 0
let find_opt p a = find_map (fun x -> if p x then Some x else None) a
let exists p a = Option.is_some (find_opt p a)
let for_all p a = not (exists (fun x -> not (p x)) a)
let mem x a = exists (fun y -> compare x y = 0) a
let memq x a = exists (( == ) x) a
let pairs name a b =
  if length a <> length b then invalid_arg name else mapi (fun i x -> x, get b i) a
let combine a b = pairs "Array.combine" a b
let split a = map fst a, map snd a
let on_pairs walk name f a b = walk (fun (x, y) -> f x y) (pairs name a b)
let iter2 f = on_pairs iter "Array.iter2: arrays must have the same length" f
let map2 f = on_pairs map "Array.map2: arrays must have the same length" f
let for_all2 p = on_pairs for_all "Array.for_all2" p
let exists2 p = on_pairs exists "Array.exists2" p
let fold_left_map f start a =
  let total, l = List.fold_left_map f start (to_list a) in total, of_list l
let create_float n = make n 0.
let make_float = create_float
let to_seqi a = Seq.unfold (fun i -> if i < length a then Some ((i, get a i), i + 1) else None) 0
let to_seq a = Seq.map snd (to_seqi a)
let of_seq s = of_list (List.of_seq s)
let init_matrix rows columns f = init rows (fun i -> init columns (f i))
let mapi_inplace f a = iteri (fun i x -> set a i (f i x)) a
let map_inplace f a = mapi_inplace (fun _ -> f) a
let find_mapi f a = Seq.find_mapi f (to_seq a)
let find_index p a = Seq.find_index p (to_seq a)
