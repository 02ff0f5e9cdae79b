"""Damas and Milner's Algorithm W as the books give it, with the value restriction.

usage: python examples/algorithm_w.py 'let id = proc (x) x in (id 1)'
"""

import sys

from pyrsistent import PMap, pmap

import hm
from hm import Scheme, Substitution, Type, compose, function, generalize, instantiate, tree, unify
from parser import parse

Context = PMap[str, Scheme]  # Γ
fresh = hm.fresh_variables()


def w(gamma: Context, e: tree.Phrase) -> tuple[Substitution, Type]:
    """The most general σ and T such that σΓ ⊢ e : T."""
    match e:
        case tree.Literal(_, t):
            return Substitution(), t

        case tree.Var(x):
            return Substitution(), instantiate(gamma[x], fresh)

        case tree.Lambda((tree.VarPattern(x),), body):
            alpha = next(fresh)
            s, t = w(gamma.set(x, Scheme((), alpha)), body)
            return s, function(s(alpha), t)

        case tree.Apply(operator, operands):
            s, f = w(gamma, operator)
            given: list[Type] = []
            for operand in operands:  # one, but for the likes of `setref(r, v)`
                s1, t = w(apply(s, gamma), operand)
                s, f, given = compose(s1, s), s1(f), [*map(s1, given), t]
            beta = next(fresh)
            s2 = unify(f, function(given, beta))
            return compose(s2, s), s2(beta)

        case tree.Let((tree.Binding(tree.VarPattern(x), value),), body, recursive=False):
            s1, t1 = w(gamma, value)
            gamma = apply(s1, gamma)
            scheme = generalize(t1, gamma) if is_value(value) else Scheme((), t1)
            s2, t2 = w(gamma.set(x, scheme), body)
            return compose(s2, s1), t2

        case tree.If(test, then, otherwise) if otherwise:
            s, t = w(gamma, test)
            s = compose(unify(t, hm.BOOL), s)
            s1, t1 = w(apply(s, gamma), then)
            s = compose(s1, s)
            s2, t2 = w(apply(s, gamma), otherwise)
            s3 = unify(s2(t1), t2)
            return compose(s3, compose(s2, s)), s3(t2)

    raise ValueError(f"this page has no rule for this {type(e).__name__}")


def is_value(e: tree.Expression) -> bool:
    """The value restriction. `newref(e)` is a call, so its cell never becomes polymorphic."""
    return isinstance(e, tree.Literal | tree.Var | tree.Lambda)


def apply(s: Substitution, gamma: Context) -> Context:
    """σΓ. Quantified variables are bound, so σ leaves them alone."""

    def on(scheme: Scheme) -> Scheme:
        free = Substitution({x: s(x) for x in hm.free_variables(scheme)})
        return Scheme(scheme.variables, free(scheme.body))

    return pmap({x: on(scheme) for x, scheme in gamma.items()})


def type_of(text: str) -> Type:
    program = parse(text, "eopl")
    return w(pmap(program.environment), program.phrases[0])[1]


if __name__ == "__main__":
    try:
        print(hm.EOPL.show(type_of(sys.argv[1])))
    except KeyError as name:
        sys.exit(f"{name} is not defined")
    except (hm.Error, ValueError, IndexError) as error:
        sys.exit(str(error) if sys.argv[1:] else __doc__)
