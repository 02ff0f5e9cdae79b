let left x = Left x
let right x = Right x
let find_left = function Left x -> Some x | Right _ -> None
let find_right = function Right x -> Some x | Left _ -> None
let is_left e = Option.is_some (find_left e)
let is_right e = not (is_left e)
let map_left f = function Left x -> Left (f x) | Right x -> Right x
let map_right f = function Right x -> Right (f x) | Left x -> Left x
let fold left right = function Left x -> left x | Right y -> right y
let iter = fold and for_all = fold
let map left right = fold (fun x -> Left (left x)) (fun y -> Right (right y))
let equal left right a b =
  match a, b with Left a, Left b -> left a b | Right a, Right b -> right a b | _ -> false
let compare left right a b = match a, b with
  | Left a, Left b -> left a b | Right a, Right b -> right a b | Left _, _ -> -1 | _ -> 1
