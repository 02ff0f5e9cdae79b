(* A set is a map to unit. *)
module Make (Ord : OrderedType) = struct
  module M = Map.Make (Ord)

  let empty = M.empty and is_empty = M.is_empty and mem = M.mem and remove = M.remove
  let cardinal = M.cardinal
  let add x s = if mem x s then s else M.add x () s
  let singleton x = add x empty
  let on_keys walk f = walk (fun x () -> f x)
  let iter f = on_keys M.iter f and fold f = on_keys M.fold f
  let for_all p = on_keys M.for_all p and exists p = on_keys M.exists p
  let filter p = on_keys M.filter p and partition p = on_keys M.partition p
  let filter_map f s = fold (fun x s -> match f x with Some y -> add y s | None -> s) s empty
  let map f s = filter_map (fun x -> Some (f x)) s
  let union a b = fold add b a
  let inter a b = filter (fun x -> mem x b) a
  let diff a b = fold remove b a
  let disjoint a b = is_empty (inter a b)
  let subset a b = for_all (fun x -> mem x b) a
  let equal a b = M.equal ( = ) a b
  let compare a b = M.compare Stdlib.compare a b
  let elements s = List.map fst (M.bindings s)
  let to_list = elements
  let of_list l = List.fold_left (fun s x -> add x s) empty l
  let find_first p s = fst (M.find_first p s) and find_last p s = fst (M.find_last p s)
  let find_first_opt p s = Option.map fst (M.find_first_opt p s)
  let find_last_opt p s = Option.map fst (M.find_last_opt p s)
  let min_elt s = fst (M.min_binding s) and max_elt s = fst (M.max_binding s)
  let min_elt_opt s = Option.map fst (M.min_binding_opt s)
  let max_elt_opt s = Option.map fst (M.max_binding_opt s)
  let choose = min_elt and choose_opt = min_elt_opt
  let find_opt x s = if mem x s then find_first_opt (fun y -> Ord.compare y x >= 0) s else None
  let find x s = match find_opt x s with Some y -> y | None -> raise Not_found
  let split x s = let below, at, above = M.split x s in below, Option.is_some at, above
  let to_seq s = Seq.map fst (M.to_seq s) and to_rev_seq s = Seq.map fst (M.to_rev_seq s)
  let to_seq_from x s = Seq.map fst (M.to_seq_from x s)
  let add_seq items s = Seq.fold_left (fun s x -> add x s) s items
  let of_seq items = add_seq items empty
end
