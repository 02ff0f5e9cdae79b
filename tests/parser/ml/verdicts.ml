module type S = sig type t val x : t end module F (X : S) = struct type u = U of X.t let y = U X.x end module A = struct type t = int let x = 1 end module B = F (A) module C = F (A) let same = (B.y = C.y)

module type S = sig type t val x : t end module F (X : S) = struct type u = U of X.t let y = U X.x end module B = F (struct type t = int let x = 1 end) module C = F (struct type t = int let x = 1 end) let same = (B.y = C.y)

module F () = struct type t = A let a = A end module B = F () module C = F () let same = (B.a = C.a)

module F (X : sig end) (Y : sig type t val y : t end) = struct let z = [Y.y] end module G = F (struct end) module H = G (struct type t = bool let y = true end) let z = H.z

module type FN = functor (X : sig type t end) -> sig val id : X.t -> X.t end module F : FN = functor (X : sig type t end) -> struct let id x = x end module A = F (Int) let n = A.id 1

module type FN = functor (X : sig type t end) -> sig val id : X.t -> X.t end module F : FN = functor (X : sig type t val v : t end) -> struct let id x = x end

module Apply (F : functor (X : Set.OrderedType) -> Set.S with type elt = X.t) = struct module S = F (Char) let one = S.cardinal (S.singleton 'a') end module A = Apply (Set.Make) let n = A.one

let r = ref [] module F (X : sig type t val v : t end) = struct let () = r := [X.v] end

let f () = let module M = struct type t = A end in M.A

let f x = let module M = struct let y = x type t = A of int end in (match M.A 1 with M.A n -> n), M.y

let sort (type a) (cmp : a -> a -> int) l = let module S = Set.Make (struct type t = a let compare = cmp end) in S.elements (S.of_list l)

let f x (type a) (y : a) = (x = y)

let rec size : type a. a list -> int = function [] -> 0 | _ :: t -> 1 + size (List.map (fun x -> [x]) t)

module M : sig val r : 'a list ref end = struct let r = ref [] end

module M : sig val r : int list ref end = struct let r = ref [] end let x = !M.r

module M = struct let r = ref [] let get () = !r let () = r := [1] end let x = M.get ()

module M : sig type t = A | B end = struct type t = B | A end

module M : sig type t = {mutable a : int} end = struct type t = {a : int} end

module M : sig type t = private A | B val a : t end = struct type t = A | B let a = A end let f = function M.A -> 1 | M.B -> 2

module M : sig type t = private A | B end = struct type t = A | B end let a = M.A

module M : sig type +'a t end = struct type 'a t = 'a ref end

module M : sig type 'a t end = struct type t = int end

module M : sig exception E of int end = struct exception E of bool end

module M : sig module N : sig type t val v : t end val w : N.t end = struct module N = struct type t = int let v = 1 end let w = 2 end let both = [M.N.v; M.w]

module type A = sig module N : sig type t end val w : N.t end module I = struct type t = int end module M : A with module N = I = struct module N = I let w = 1 end let n = M.w + 1

module type A = sig module N : sig type t end val w : N.t end module M : A with type N.t = int = struct module N = Int let w = 1 end let n = M.w + 1

module type A = sig type t = int end module type B = A with type t = bool

module type A = sig type 'a t val e : 'a t end module M : A with type 'a t := 'a list = struct let e = [] end let l = 1 :: M.e

module M : sig module type T = sig val a : int end end = struct module type T = sig val a : bool end end

module L : sig include module type of List val second : 'a list -> 'a end = struct include List let second l = nth l 1 end let n = L.second (L.rev [1])

module M = struct type t = A | B type r = {x : int} end let f (v : M.t) = match v with A -> 1 | B -> 2 let g (r : M.r) = r.x let h : M.r = {x = 1}

type a = Go | Stop type b = Go | Wait let f x = match x with Go -> 1 | Stop -> 0

type a = Go | Stop type b = Go | Wait let f c : a = if c then Go else Stop let l : a list = [Go; Go] let o : a option = Some Go let p : int * a = 1, Go

type a = {k : int} type b = {k : string} let f : a -> int = fun r -> let n = r.k in n let g (l : a list) = l |> List.map (fun r -> r.k)

type a = {k : int} type b = {k : string} let g (l : a list) = List.map (fun r -> r.k) l

type t = {a : int; b : int} let x = {a = 1}

type t = {a : int} type u = {b : int} let x = {a = 1; b = 2}

type t = A of {x : int; mutable y : int} | B of {x : string} let f = function A r -> r.y <- r.x; "" | B {x} -> x let a = A {x = 1; y = 2} let g = function A r -> A {r with x = 0} | b -> b

exception E of {code : int} let f g = try g () with E {code} -> code let r () = raise (E {code = 1})

type 'a t = {mutable v : 'a list; w : int} let make () = {v = []; w = 0} let a = make ()

type p = {id : 'a. 'a -> 'a} let p = {id = (fun x -> x) (fun x -> x)}

type 'b p = {fold : 'a. ('b -> 'a -> 'a) -> 'a -> 'a; n : int} let none = {fold = (fun _ a -> a); n = 0} let bump p = {p with n = 1}

let x = 1 module M = struct let x = "a" end let f x = M.(x ^ "") let g x = let open M in x

module M : sig val a : int end = struct let a = 1 let b = "x" end let b = 2 open M let c = a + b

let rec ones = 1 :: ones and twos = lazy (2 :: Lazy.force twos)

let rec x = if true then 1 :: x else []

let rec f = let y = 1 in fun x -> f (x + y)

let rec x = let y = x in 1 :: y

let rec x = 1 :: List.rev x

let rec x = (ignore x; [1])

type t = {next : t} let rec loop = {next = loop}

let f = function (None | Some _) as o -> o let g = function (Error _ as e) -> e | Ok n -> Ok (n + 1 > 0)

let f = function (Some _ as o), ([] as l) -> o, l | _ -> None, []

let ( let* ) = Option.bind let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None let f a b = let* x = a and* y = b in Some (x + y)

let a = Printf.sprintf @@ "%d" let b k = Printf.ksprintf k "%s %ld" let c = Scanf.sscanf "1" "%d %[a-z] %_d" (fun a b -> a, b) let d : (_, _, _) format = "%a"

let f g = match g () with Some x -> x | None | exception Not_found -> 0

exception A exception B = A let f () = try raise B with A -> 1

type t = A | B type u = t = B | A

type t = int module M = struct type nonrec t = t list let e : t = [1] end let e = M.e

module Make (O : Map.OrderedType) = struct module S = Set.Make (O) let of_two a b = S.add a (S.singleton b) end module A = Make (Int) module B = Make (String) let n = A.S.cardinal (B.of_two "" "")

module Make (O : Map.OrderedType) = struct module S = Set.Make (Int) let one = S.singleton 1 end module A = Make (Int) module S = Set.Make (Int) let n = S.cardinal A.one

module H = Hashtbl.Make (struct type t = int let equal = ( = ) let hash = Hashtbl.hash end) let h = H.create 1 let () = H.add h 1 "a"

module M = struct let f (x : 'a) = x + 1 let g (y : 'a) = y end let s = M.g ""

let f : 'a. 'a -> 'a = fun x -> x external id : 'a -> 'a = "%identity" let n = id 1

let l = lazy [] let m = lazy (ref []) let e = List.(fun x -> x)

module A = struct type t = K | L end module B = struct end let f (v : A.t) = match v with B.K -> 0 | _ -> 1

module A = struct type t = {a : int; b : int} end module B = struct type t = {b : int} end let v = {A.a = 1; B.b = 2}

module A = struct type t = {a : int; b : int} end module B = A let v = {A.a = 1; B.b = 2}

module A = struct type t = {a : int} end module B = struct end let f ({B.a} : A.t) = a

module Outer = struct module In = struct type t = {a : int} end let f (r : In.t) = r.a end let n = Outer.f {a = 1}

let r = ref [] module M = struct type t let f () = (r : t list ref) end

let r = ref [] type t = A let s = ref [] let () = r := [s] let () = s := [A]

type t = A let r = ref [] let () = r := [A]

let r = ref None open Queue type q = int t let () = r := Some (create () : q)

let r = ref None module S = Set.Make (Int) let () = r := Some S.empty

module M = struct open struct type t = T end let x = T end

module M = struct open struct type t = T let n = 1 end let x = ignore T; n end let x = M.x

module S = Set.Make (struct type t = A | B let compare = compare end) let n = S.cardinal S.empty

module F (X : sig type t end) = struct type 'a t = (X.t * 'a) list let none : 'a t = [] let size (l : 'a t) = List.length l end module M = F (struct type t = A end) let n = M.size (M.none : int M.t)

module type P = sig type t val p : t -> unit end module type Q = sig include P include P with type t := t end let n = 1

module type P = sig type t val p : t -> unit end module type Q = sig type t val q : t end module type R = sig include P include Q with type t = t end

module A = struct type t = X let x = X end module B = struct include A type t = int end let x = B.x

type c = C of {mutable n : int; m : int} let f (C r) = r.n <- r.m; C {r with m = 0} let g (C r as c) = (C r, c) let h = function C ({n} as r) -> n + r.m

type c = C of {n : int} let f v = match v with C r -> let s = r in s.n

type c = C of {n : int} | D of int let f (C r | C r) = ignore r

exception E of {n : int} let f = function E r -> [r] | _ -> []

type c = C of {n : int} let f g = C (g ())

type p = {all : 'a. 'a list} let f {all} = (1 :: all, true :: all) let {all} = {all = []}

type 'b p = {get : 'a. 'a -> 'b} let f r = let {get} = r in (get 1 + 1, get true ^ "")

module M : sig type t = private int end = struct type s = private int type t = s end let n = 1

module M : sig type t = private int end = struct type t = bool end

module Fresh () = struct type t end module F () = Fresh () module G (X : sig end) = struct let n = let module L = Fresh () in 1 end let n = 1

module type S = sig module K : Map.OrderedType val m : int Map.Make(K).t end module M : S = struct module K = Char module D = Map.Make (K) let m = D.empty end module D = Map.Make (M.K) let n = D.cardinal M.m

module F (E : Set.OrderedType) = struct module O = struct type t = int let compare = compare end module S = Set.Make (O) end module A = F (Int) module B = F (Char) let same = (A.S.empty = B.S.empty)

module Over (E : Set.OrderedType) = struct module S = Set.Make (E) end module A = Over (Int) module B = Set.Make (Char) let same = (A.S.empty = B.empty)

module Q : module type of Queue = Queue let q : int Queue.t = Q.create ()

type t = T of t array let rec a = T [|b|] and b = T [||]

let rec a = [|b|] and b = 1.

let f ref = let rec a = ref b and b = 1 :: b in a

let rec a = lazy (1 + Lazy.force a)

let rec f = let module M = struct let g = f end in fun () -> M.g (); ()

let rec f = let module M = struct let g = f () end in fun () -> ()

type p = P of int * bool let f (P (a, b : int * _)) = b

type p = P of int * bool let f (P (a, b : _ * int)) = b

let f = function None -> 0 | Some _ -> .

type never = | let f (x : never option) = match x with None -> 0 | Some _ -> .

module M : sig module type S = sig val a : int val b : int end end = struct module type S = sig val b : int val a : int end end

module type S = sig type 'a t end module type T = S with type -'a t = 'a list

module type S = sig module A : sig module B : sig type t end end val x : A.B.t end
module I = struct type t = int end
module F (X : S with module A.B = I) (Y : S with type A.B.t = int) = struct let n = X.x + Y.x end

type a = K | L type b = K let f : 'c. 'c -> a -> int = fun c -> function K -> 1 | L -> 2

type a = K | L type b = K let f ?(k : a = K) () = k

type a = K | L type b = K let rec f n = match g ~n with K -> 1 | L -> 2 and g ~n : a = L

type a = K | L type b = K let rec f n = match g n with K, _ -> 1 | _ -> 2 and g n = if n then ((L : a), 1) else (L, 2)

type a = K | L type b = K let rec f n = match g n with K -> 1 | L -> 2 and g n = L

type a = K type b = K module M = struct type a = b end let rec f n = match g n with K -> 1 and g n = let open M in (K : a)

let f n = Printf.printf (match n with 0 -> "a%d" | 1 -> "b%d" | _ -> assert false) 1

let f n = Printf.printf (if n then "a%d" else "b%s")

let n = let pick g = Printf.sprintf (if true then "b" else g) in pick "c"

let texts = List.map (fun f -> Printf.sprintf f 1) ["%d"; "b%d"]

let n = let f : bool -> (int -> string, unit, string) format * int = function true -> "%d", 1 | false -> "x%d", 2 in Printf.sprintf (fst (f true)) 1

let n = let text = "%d" in Printf.printf text 1

let f : (?k:int -> int -> int) -> int = fun g -> g 1

let f : (k:bool -> int -> int) -> k:bool -> int = fun g -> g 1

let f : (k:bool -> int -> int) -> int = fun g -> g 1

let f : (x:int -> y:int -> int) * int -> int = fun (g, _) -> g 1 2

type f = (int -> string, unit, string) format let x = (Some "%d" : f option)

type f = (int -> string, unit, string) format let x = (Some "%s" : f option)

type f = (int -> string, unit, string) format let rec v (x : f) : int = v "%d"

type t = {contents : bool} let r = {Stdlib.contents = 1} let f {Stdlib.contents} = contents + r.Stdlib.contents

type t = {contents : bool} open Stdlib let f r = r.contents <- 1

type t = {contents : bool} let f (r : t) = r.Stdlib.contents

type 'a m = {mutable x : 'a; y : int} type 'a i = {x : 'a; z : int} let v = (fun () -> {x = 1; y = 2}), {x = (fun a -> a); z = 1}

type 'a m = {mutable x : 'a; y : int} type 'a i = {x : 'a; z : int} let v = {x = (fun a -> a); z = 1}, {x = []; y = 2}

let size (table : _ Hashtbl.t) = Hashtbl.length table let keep (r : _ result) = r

type ('a, 'b) both = Both of 'a * 'b let mixed : _ both = Both (1, true)

module M : sig val size : _ Hashtbl.t -> int end = struct let size = Hashtbl.length end

module M : sig val get : _ result -> unit end = struct let get = function Ok x | Error x -> ignore x end

let keep (r : 'a result) = r

let keep (n : _ int) = n

type ('a, 'b, 'c) three = Three let keep (t : (_, _) three) = t

type table = _ Hashtbl.t
