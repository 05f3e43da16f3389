from fractions import Fraction

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, Positive, statement


@statement(cases=["m=1,2 n=2..4", "m=3 n=4"])
def pan_owen(case, *, m: Positive, n: Positive):
    """Under a linear scramble of I, k is in the dual with probability 0 if 0 < k < 2^m, and 2^-m beyond."""
    duals = [en.DualNet(net) for net in en.all_linear_scrambles(en.sobol(s=1, m=m), n=n)]

    def probability(k):
        share = Fraction(sum(k in dual for dual in duals), len(duals))
        return Comparison(share, "==", 0 if k < 2**m else Fraction(1, 2**m))

    case.claim(ForAll("probability", "the probability is 0 or 2^-m", range(1, 2**n), probability))
