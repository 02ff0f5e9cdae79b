(* Sorting with a binary search tree. *)
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) when x < y -> Node (insert x left, y, right)
  | Node (left, y, right) -> Node (left, y, insert x right)

let rec fold f tree total =
  match tree with
  | Leaf -> total
  | Node (left, x, right) -> fold f left (f x (fold f right total))

let sort items = fold List.cons (List.fold_right insert items Leaf) [];;

sort ["unify"; "generalize"; "instantiate"]
