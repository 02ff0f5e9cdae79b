let to_seq b = String.to_seq (contents b)
let to_seqi b = String.to_seqi (contents b)
let add_seq b chars = Seq.iter (add_char b) chars
let of_seq chars = let b = create 0 in add_seq b chars; b
