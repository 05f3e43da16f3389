from sympy import ff

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, Formula, Positive, statement

BOUND = Formula("", lambda r, v, mu: ff(r, v) / 2 ** (mu + v))  # The v-th derivative of x^r is largest at 1.


@statement(cases="r=1..5 digits=5")
def yoshiki_bound(case, *, r: Positive, digits: Positive):
    """In base 2, |f̂(k)| ≤ 2^-Σ(a_i + 1) sup |f^(v)|, here for f = x^r."""

    def decays(k):
        a = en.digit_positions(k, b=2)
        return Comparison(abs(en.walsh_coefficient({(r,): 1}, k, b=2)), "<=", BOUND(r=r, v=len(a), mu=sum(a)))

    case.claim(ForAll("bound", "|f̂(k)| is within Yoshiki's bound", range(1, 2**digits), decays))
