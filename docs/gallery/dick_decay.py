from sympy import Max, pi, sin

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, Formula, Positive, Prime, statement

BOUND = Formula("", lambda b, r, mu: (1 + 1 / b + 1 / (b * (b + 1))) ** Max(0, r - 2) / (2 * sin(pi / b)) ** r / b**mu)


@statement(cases=["b=2,3 r=1..4 digits=3", "b=5 r=1..3 digits=2"])
def dick_decay(case, *, b: Prime, r: Positive, digits: Positive):
    """The Walsh coefficients of B_r/r! decay with the positions of the r highest non-zero digits."""

    def decays(k):
        a = en.digit_positions(k, b=b)
        mu = sum(a[:r]) + max(0, r - len(a)) * a[-1]
        return Comparison(abs(en.bernoulli_walsh_coefficient(r, k, b=b)), "<=", BOUND(b=b, r=r, mu=mu))

    case.claim(ForAll("bound", "|b̂_r(k)| is within Dick's bound", range(1, b**digits), decays))
