type expr =
  | Num of int
  | Name of string
  | Add of expr * expr
  | Mul of expr * expr

let rec map f = function
  | [] -> []
  | x :: rest -> f x :: map f rest

let rec lookup name = function
  | [] -> failwith ("unbound " ^ name)
  | (key, value) :: rest -> if key = name then value else lookup name rest

let rec eval env = function
  | Num n -> n
  | Name x -> lookup x env
  | Add (a, b) -> eval env a + eval env b
  | Mul (a, b) -> eval env a * eval env b

let seen = ref []
let remember e = seen := e :: !seen; e

let square e = Mul (e, e)
let answers = map (eval [("x", 3)]) [remember (Name "x"); square (Add (Name "x", Num 1))]
