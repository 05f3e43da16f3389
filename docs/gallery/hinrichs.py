from fractions import Fraction
from itertools import product

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, statement


@statement(cases="m=2", nets=lambda m: en.all_digital_shifts(en.hammersley(b=2, m=m)))
def hinrichs(case, net):
    """The Haar coefficients of shifted Hammersley points have known sizes on coarse and on fine boxes."""
    levels = [j for j in product(range(net.m + 1), repeat=2) if sum(j) < net.m - 1 or max(j) >= net.m]
    boxes = [{"j": j, "a": a} for j in levels for a in product(range(2 ** j[0]), range(2 ** j[1]))]

    def size(j, a):
        exponent = net.m + 1 if max(j) < net.m else sum(j) + 2
        return Comparison(abs(en.haar_coefficient(net, j, a)), "==", Fraction(1, 4**exponent))

    case.claim(ForAll("size", "the coefficient is ±2^(-2m-2) or ±2^(-2(j1+j2+2))", boxes, size))
