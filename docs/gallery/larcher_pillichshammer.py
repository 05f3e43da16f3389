from fractions import Fraction

import exactnet as en
from proofs_check.toolkit import Comparison, statement


@statement(cases="b=2 s=2 m=1..3 t=0", nets=en.all_nets)
def larcher_pillichshammer(case, net):
    """A digital (0, m, 2)-net over F_2 has N·D* ≤ m/3 + 19/9."""
    bound = Fraction(net.m, 3) + Fraction(19, 9)
    case.claim(Comparison("bound", "N·D*", net.size * en.star_discrepancy(net).value, "<=", bound))


@statement(cases="b=2 m=2..8", nets=en.hammersley)
def hammersley_star(case, net):
    """For m ≥ 2, Hammersley's net has N·D* = m/3 + 13/9 - 4(-1)^m/(9N)."""
    value = Fraction(net.m, 3) + Fraction(13, 9) - Fraction(4 * (-1) ** net.m, 9 * net.size)
    case.claim(Comparison("value", "N·D*", net.size * en.star_discrepancy(net).value, "==", value))
