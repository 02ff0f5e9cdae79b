#lang plait
; An interpreter for arithmetic, as in the first weeks of PLAI.

(define-type Exp
  (num [n : Number])
  (plus [l : Exp] [r : Exp]))

(define (interp e)
  (type-case Exp e
    [(num n) n]
    [(plus l r) (+ (interp l) (interp r))]))

(define-syntax-rule (operand s i) (parse (list-ref (s-exp->list s) i)))

(define (parse s)
  (cond
    [(s-exp-number? s) (num (s-exp->number s))]
    [(s-exp-match? `(+ ANY ANY) s) (plus (operand s 1) (operand s 2))]
    [else (error 'parse "invalid input")]))

(module+ test
  (test (interp (parse `(+ 1 (+ 2 3)))) 6)
  (test/exn (parse `(* 1 2)) "invalid"))
