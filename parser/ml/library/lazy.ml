let force = function lazy x -> x
let from_fun f = lazy (f ())
let from_val x = let made = lazy x in ignore (force made); made
let map f l = lazy (f (force l))
let map_val f l = if is_val l then from_val (f (force l)) else map f l
let force_val = force and lazy_from_fun = from_fun and lazy_from_val = from_val
