(* These see a string only through `length`, `get` and `init`, so they serve `Bytes` too. *)
let chars s = List.init (length s) (get s)
let of_chars l = let a = Array.of_list l in init (Array.length a) (Array.get a)
let mapi f s = init (length s) (fun i -> f i (get s i))
let map f s = mapi (fun _ -> f) s
let iteri f s = for i = 0 to length s - 1 do f i (get s i) done
let iter f s = iteri (fun _ -> f) s
let fold_left f start s = List.fold_left f start (chars s)
let fold_right f s start = List.fold_right f (chars s) start
let exists p s = List.exists p (chars s)
let for_all p s = List.for_all p (chars s)
let to_seq s = List.to_seq (chars s)
let to_seqi s = List.to_seq (List.mapi (fun i c -> i, c) (chars s))
let of_seq s = of_chars (List.of_seq s)
let has_at s at part =
  at >= 0 && at + length part <= length s && part = init (length part) (fun i -> get s (at + i))
let starts_with prefix s = has_at s 0 prefix
let ends_with suffix s = has_at s (length s - length suffix) suffix
