(* An AVL tree. A node is its left side, key, value, right side and height. *)
module Make (Ord : OrderedType) = struct
  type 'a t = Leaf__ | Node__ of 'a t * key * 'a * 'a t * int

  let empty = Leaf__
  let height = function Leaf__ -> 0 | Node__ (_, _, _, _, h) -> h
  let is_empty m = height m = 0
  let node l k v r = Node__ (l, k, v, r, 1 + max (height l) (height r))
  let balanced l k v r = match l, r with
    | Node__ (a, lk, lv, b, h), _ when h > height r + 1 -> (match b with
        | Node__ (c, bk, bv, d, h) when h > height a -> node (node a lk lv c) bk bv (node d k v r)
        | _ -> node a lk lv (node b k v r))
    | _, Node__ (a, rk, rv, b, h) when h > height l + 1 -> (match a with
        | Node__ (c, ak, av, d, h) when h > height b -> node (node l k v c) ak av (node d rk rv b)
        | _ -> node (node l k v a) rk rv b)
    | _ -> node l k v r
  let rec find_opt key = function
    | Leaf__ -> None
    | Node__ (l, k, v, r, _) ->
      let c = Ord.compare key k in if c = 0 then Some v else find_opt key (if c < 0 then l else r)
  let rec find_first_opt p = function
    | Leaf__ -> None
    | Node__ (l, k, v, r, _) ->
      if not (p k) then find_first_opt p r
      else match find_first_opt p l with None -> Some (k, v) | found -> found
  let rec find_last_opt p = function
    | Leaf__ -> None
    | Node__ (l, k, v, r, _) ->
      if not (p k) then find_last_opt p l
      else match find_last_opt p r with None -> Some (k, v) | found -> found
  let min_binding_opt m = find_first_opt (fun _ -> true) m
  let max_binding_opt m = find_last_opt (fun _ -> true) m
  let found = function Some x -> x | None -> raise Not_found
  let find key m = found (find_opt key m)
  let find_first p m = found (find_first_opt p m)
  let find_last p m = found (find_last_opt p m)
  let min_binding m = found (min_binding_opt m)
  let max_binding m = found (max_binding_opt m)
  let choose = min_binding and choose_opt = min_binding_opt
  let mem key m = Option.is_some (find_opt key m)
  let rec update key f = function
    | Leaf__ -> (match f None with None -> Leaf__ | Some v -> node Leaf__ key v Leaf__)
    | Node__ (l, k, v, r, _) ->
      let c = Ord.compare key k in
      if c < 0 then balanced (update key f l) k v r
      else if c > 0 then balanced l k v (update key f r)
      else match f (Some v), min_binding_opt r with
        | Some v, _ -> node l key v r
        | None, None -> l
        | None, Some (k, v) -> balanced l k v (update k (fun _ -> None) r)
  let add key v m = update key (fun _ -> Some v) m
  let remove key m = update key (fun _ -> None) m
  let singleton key v = add key v empty
  let rec fold f m total = match m with
    | Leaf__ -> total | Node__ (l, k, v, r, _) -> fold f r (f k v (fold f l total))
  let rec mapi f = function
    | Leaf__ -> Leaf__
    | Node__ (l, k, v, r, h) -> let l = mapi f l in let v = f k v in Node__ (l, k, v, mapi f r, h)
  let map f m = mapi (fun _ -> f) m
  let iter f m = fold (fun k v () -> f k v) m ()
  let bindings m = List.rev (fold (fun k v l -> (k, v) :: l) m [])
  let cardinal m = fold (fun _ _ n -> n + 1) m 0
  let exists p m = List.exists (fun (k, v) -> p k v) (bindings m)
  let for_all p m = not (exists (fun k v -> not (p k v)) m)
  let filter_map f m = fold (fun k v kept -> update k (fun _ -> f k v) kept) m empty
  let filter p m = filter_map (fun k v -> if p k v then Some v else None) m
  let partition p m = let yes = filter p m in yes, filter (fun k _ -> not (mem k yes)) m
  let split key m =
    let side sign = filter (fun k _ -> sign (Ord.compare k key) 0) m in
    side ( < ), find_opt key m, side ( > )
  let merge f a b =
    let keys = fold (fun k _ -> add k ()) b (map ignore a) in
    filter_map (fun k () -> f k (find_opt k a) (find_opt k b)) keys
  let union f a b = fold (fun k v -> update k (function None -> Some v | Some u -> f k u v)) b a
  let equal eq a b =
    List.equal (fun (k, u) (l, v) -> Ord.compare k l = 0 && eq u v) (bindings a) (bindings b)
  let compare order a b =
    let pair (k, u) (l, v) = let c = Ord.compare k l in if c <> 0 then c else order u v in
    List.compare pair (bindings a) (bindings b)
  let to_seq m = List.to_seq (bindings m)
  let to_rev_seq m = List.to_seq (List.rev (bindings m))
  let to_seq_from key m = Seq.filter (fun (k, _) -> Ord.compare k key >= 0) (to_seq m)
  let add_seq pairs m = Seq.fold_left (fun m (k, v) -> add k v m) m pairs
  let of_seq pairs = add_seq pairs empty
  let add_to_list key x m = update key (fun l -> Some (x :: Option.value l [])) m
  let to_list = bindings
  let of_list l = of_seq (List.to_seq l)
end
