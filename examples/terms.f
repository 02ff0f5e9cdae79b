/* Phrases in the style of TAPL's chapter 22. */
twice = lambda f. lambda a. f (f a);
twice (lambda n:Nat. succ n) 0;
Cell = Ref Nat;
lambda c:Cell. (c := succ (!c); {was=pred (!c), cell=c});
letrec even = lambda n. if iszero n then true else not (even (pred n)) in even;
