(* Each phrase is one exercise of `hm sheet`. *)
let twice f x = f (f x)

let pick b = if b then b + 1 else 0

let cell = ref []

let both = let id = fun x -> x in (id 1, id true)
