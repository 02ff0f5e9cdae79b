module Make (H : HashedType) = struct
  let create _ = { buckets__ = Array.make 16 []; size = 0 }
  let index h key = (H.hash key land max_int) mod Array.length h.buckets__
  let bucket h key = h.buckets__.(index h key)
  let items h = List.concat (Array.to_list h.buckets__)
  let put h (key, _ as pair) = h.buckets__.(index h key) <- pair :: bucket h key
  let fill h size pairs =
    h.buckets__ <- Array.make (max 16 size) [];
    h.size <- List.length pairs;
    List.iter (put h) (List.rev pairs)
  let add h key value =
    put h (key, value);
    h.size <- h.size + 1;
    if h.size > 2 * Array.length h.buckets__ then fill h h.size (items h)
  let has key (other, _) = H.equal key other
  let find_opt h key = Option.map snd (List.find_opt (has key) (bucket h key))
  let find h key = snd (List.find (has key) (bucket h key))
  let find_all h key = List.map snd (List.filter (has key) (bucket h key))
  let mem h key = List.exists (has key) (bucket h key)
  let edit h key put_in =
    let rec go = function [] -> [] | p :: l -> if has key p then put_in @ l else p :: go l in
    h.buckets__.(index h key) <- go (bucket h key)
  let remove h key = if mem h key then (edit h key []; h.size <- h.size - 1)
  let replace h key value = if mem h key then edit h key [key, value] else add h key value
  let clear h = fill h 0 []
  let reset = clear
  let copy h = { h with buckets__ = Array.copy h.buckets__ }
  let length h = h.size
  let fold f h start = List.fold_left (fun total (k, v) -> f k v total) start (items h)
  let iter f h = fold (fun k v () -> f k v) h ()
  let filter_map_inplace f h =
    fill h h.size (List.filter_map (fun (k, v) -> Option.map (fun v -> k, v) (f k v)) (items h))
  let stats h =
    let sizes = Array.map List.length h.buckets__ in
    let max_bucket_length = Array.fold_left max 0 sizes in
    let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
    Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) sizes;
    { num_bindings = h.size; num_buckets = Array.length sizes; max_bucket_length; bucket_histogram }
  let to_seq h = List.to_seq (items h)
  let to_seq_keys h = Seq.map fst (to_seq h)
  let to_seq_values h = Seq.map snd (to_seq h)
  let add_seq h pairs = Seq.iter (fun (k, v) -> add h k v) pairs
  let replace_seq h pairs = Seq.iter (fun (k, v) -> replace h k v) pairs
  let of_seq pairs = let h = create 0 in replace_seq h pairs; h
end

include Make (struct let equal a b = compare a b = 0 let hash = hash end)

let create _ size = create size
let rebuild _ = copy
let randomize () = ()
let is_randomized () = false
let seeded_hash seed x = hash (seed, x)
let hash_param _ _ x = hash x
let seeded_hash_param _ _ = seeded_hash
