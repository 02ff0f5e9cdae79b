type ('a, 'b) t = Left of 'a | Right of 'b
val left : 'a -> ('a, 'b) t
val right : 'b -> ('a, 'b) t
val is_left, is_right : ('a, 'b) t -> bool
val find_left : ('a, 'b) t -> 'a option
val find_right : ('a, 'b) t -> 'b option
val map_left : ('a1 -> 'a2) -> ('a1, 'b) t -> ('a2, 'b) t
val map_right : ('b1 -> 'b2) -> ('a, 'b1) t -> ('a, 'b2) t
val compare : left:('a -> 'a -> int) -> right:('b -> 'b -> int) -> ('a, 'b) t -> ('a, 'b) t -> int
val equal : left:('a -> 'a -> bool) -> right:('b -> 'b -> bool) -> ('a, 'b) t -> ('a, 'b) t -> bool
val fold : left:('a -> 'b) -> right:('c -> 'b) -> ('a, 'c) t -> 'b
val for_all : left:('a -> bool) -> right:('b -> bool) -> ('a, 'b) t -> bool
val iter : left:('a -> unit) -> right:('b -> unit) -> ('a, 'b) t -> unit
val map : left:('a -> 'b) -> right:('c -> 'd) -> ('a, 'c) t -> ('b, 'd) t
