let ok x = Ok x
let error e = Error e
let get_ok = function Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_error = function Error e -> e | Ok _ -> invalid_arg "result is Ok _"
let bind r f = match r with Ok x -> f x | Error e -> Error e
let join r = bind r Fun.id
let map f r = bind r (fun x -> Ok (f x))
let map_error f = function Ok x -> Ok x | Error e -> Error (f e)
let to_option = function Ok x -> Some x | Error _ -> None
let iter f r = Option.iter f (to_option r)
let iter_error f = function Ok _ -> () | Error e -> f e
let is_ok r = Option.is_some (to_option r)
let is_error r = not (is_ok r)
let to_list r = Option.to_list (to_option r)
let to_seq r = Option.to_seq (to_option r)
let fold ok error = function Ok x -> ok x | Error e -> error e
let value r default = fold Fun.id (Fun.const default) r
let equal ok error a b =
  match a, b with Ok a, Ok b -> ok a b | Error a, Error b -> error a b | _ -> false
let compare ok error a b = match a, b with
  | Ok a, Ok b -> ok a b | Error a, Error b -> error a b | Ok _, _ -> -1 | _ -> 1
