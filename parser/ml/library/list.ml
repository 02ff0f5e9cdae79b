let rec compare_lengths a b = match a, b with
  | [], [] -> 0 | [], _ -> -1 | _, [] -> 1 | _ :: a, _ :: b -> compare_lengths a b
let rec compare_length_with l n = match l with
  | [] -> Stdlib.compare 0 n | _ :: l -> if n <= 0 then 1 else compare_length_with l (n - 1)
let nth_opt l n =
  let rec at n = function [] -> None | x :: l -> if n = 0 then Some x else at (n - 1) l in
  if n < 0 then invalid_arg "List.nth" else at n l
let nth l n = match nth_opt l n with Some x -> x | None -> failwith "nth"
let rec equal eq a b = match a, b with
  | [], [] -> true | x :: a, y :: b -> eq x y && equal eq a b | _ -> false
let rec find_map f = function
  | [] -> None | x :: l -> (match f x with None -> find_map f l | found -> found)
let rec find_opt p = function [] -> None | x :: l -> if p x then Some x else find_opt p l
let found = function Some x -> x | None -> raise Not_found
let find p l = found (find_opt p l)
let rec exists p = function [] -> false | x :: l -> p x || exists p l
let rec for_all p = function [] -> true | x :: l -> p x && for_all p l
let rec exists2 p a b = match a, b with
  | [], [] -> false | x :: a, y :: b -> p x y || exists2 p a b | _ -> invalid_arg "List.exists2"
let rec for_all2 p a b = match a, b with
  | [], [] -> true | x :: a, y :: b -> p x y && for_all2 p a b | _ -> invalid_arg "List.for_all2"
let same a b = Stdlib.compare a b = 0
let mem x l = exists (same x) l
let memq x l = exists (( == ) x) l
let rec lookup eq key = function
  | [] -> None | (k, v) :: l -> if eq k key then Some v else lookup eq key l
let assoc_opt key l = lookup same key l
let assq_opt key l = lookup ( == ) key l
let assoc key l = found (assoc_opt key l)
let assq key l = found (assq_opt key l)
let mem_assoc key l = exists (fun (k, _) -> same k key) l
let mem_assq key l = exists (fun (k, _) -> k == key) l
let rec without eq key = function
  | [] -> [] | (k, _) as pair :: l -> if eq k key then l else pair :: without eq key l
let remove_assoc key l = without same key l
let remove_assq key l = without ( == ) key l
let rev_map2 f a b = rev (map2 f a b)
let fold_left_map f start l =
  let step (total, l) x = let total, y = f total x in total, y :: l in
  let total, l = fold_left step (start, []) l in
  total, rev l
let partition_map f l =
  let sides = map f l in filter_map Either.find_left sides, filter_map Either.find_right sides
let rec to_seq l () = match l with [] -> Seq.Nil | x :: l -> Seq.Cons (x, to_seq l)
let of_seq s = rev (Seq.fold_left (fun l x -> x :: l) [] s)
let rec compare order a b = match a, b with
  | [], [] -> 0 | [], _ -> -1 | _, [] -> 1
  | x :: a, y :: b -> let c = order x y in if c <> 0 then c else compare order a b
let is_empty = function [] -> true | _ -> false
let find_mapi f l = Seq.find_mapi f (to_seq l)
let find_index p l = Seq.find_index p (to_seq l)
let take n l = of_seq (Seq.take (max 0 n) (to_seq l))
let drop n l = of_seq (Seq.drop (max 0 n) (to_seq l))
let take_while p l = of_seq (Seq.take_while p (to_seq l))
let drop_while p l = of_seq (Seq.drop_while p (to_seq l))
