from math import prod

from sympy import Poly, Symbol

import exactnet as en
from proofs_check.toolkit import Comparison, statement


@statement(cases=["b=2 s=2 m=2 n=2", "b=3,4 s=1 m=1,2 n=2"], nets=en.all_nets)
def macwilliams(case, net):
    """The NRT enumerator of the dual is the mean over the points of a product of polynomials."""
    b, n, z = net.b, net.n, Poly(Symbol("z"))

    def p(x):
        h = min(en.digit_positions(x, b=b), default=n + 1)
        return 1 + sum((b - 1) * b ** (a - 1) * z**a for a in range(1, h)) - (b ** (h - 1) * z**h if x else 0)

    mean = sum(prod(map(p, x)) for x in net.points()) / net.size
    case.claim(Comparison("identity", "Σ z^μ_1(k)", en.dick_enumerator(net, 1, "definition"), "==", mean))
